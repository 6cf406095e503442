# Needs the chart's value metricsApi.external. Has pods ready for the CPU that the next ten minutes usually need.
apiVersion: gleaner.dev/v1alpha1
kind: WorkloadProfile
metadata:
  name: web
spec:
  targetRef: { kind: Deployment, name: web }
  forecast: { leadSeconds: 600 }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: web
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: web }
  minReplicas: 1
  maxReplicas: 50
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: AverageValue, averageValue: 500m }
    - type: External
      external:
        metric: { name: workload.cpu-forecast, selector: { matchLabels: { profile: web } } }
        target: { type: AverageValue, averageValue: 500m }
