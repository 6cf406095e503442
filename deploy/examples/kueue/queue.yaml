# A queue that tries spare capacity first, and native capacity second. See docs/guides/run-a-queue.md#use-kueue.
apiVersion: kueue.x-k8s.io/v1beta2
kind: ResourceFlavor
metadata:
  name: spare
spec:
  # No node has this taint. Gleaner gives oversold work the toleration, so nothing else gets this flavor.
  nodeTaints:
    - { key: gleaner.dev/flavor, value: spare, effect: NoSchedule }
---
apiVersion: kueue.x-k8s.io/v1beta2
kind: ResourceFlavor
metadata:
  name: native
spec:
  # Kueue adds this to a Job's pods, and Gleaner then runs them as offline.
  tolerations:
    - { key: gleaner.dev/flavor, operator: Equal, value: native, effect: NoSchedule }
---
apiVersion: kueue.x-k8s.io/v1beta2
kind: ClusterQueue
metadata:
  name: batch
  labels:
    # Gleaner keeps this flavor's quota.
    gleaner.dev/quota-flavor: spare
spec:
  namespaceSelector: {}
  resourceGroups:
    - coveredResources: [cpu, memory, gleaner.dev/millicpu, gleaner.dev/memory]
      flavors:
        - name: spare
          resources:
            - { name: cpu, nominalQuota: 0 }
            - { name: memory, nominalQuota: 0 }
            - { name: gleaner.dev/millicpu, nominalQuota: 0 }
            - { name: gleaner.dev/memory, nominalQuota: 0 }
        - name: native
          resources:
            - { name: cpu, nominalQuota: 8 }
            - { name: memory, nominalQuota: 32Gi }
            # These stay 0, which keeps converted pods out.
            - { name: gleaner.dev/millicpu, nominalQuota: 0 }
            - { name: gleaner.dev/memory, nominalQuota: 0 }
---
apiVersion: kueue.x-k8s.io/v1beta2
kind: LocalQueue
metadata:
  name: batch
spec:
  clusterQueue: batch
