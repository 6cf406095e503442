{{- $this := list . "webhook" -}}
{{- $ports := include "gleaner.ports.webhook" . | fromJson -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "gleaner.metadata" $this | nindent 2 }}
spec:
  replicas: {{ .Values.webhook.replicas }}
  strategy:
    rollingUpdate: {{ include "gleaner.rollingUpdate" $this }}
  selector:
    matchLabels:
      {{- include "gleaner.selector" $this | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "gleaner.componentLabels" $this | nindent 8 }}
    spec:
      {{- include "gleaner.podSettings" $this | nindent 6 }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "gleaner.selector" $this | nindent 14 }}
      containers:
        - name: webhook
          {{- include "gleaner.containerSettings" $this | nindent 10 }}
          args:
            - webhook
            - --log-level={{ .Values.logLevel }}
            - --health-port={{ $ports.health }}
            - --namespace={{ .Release.Namespace }}
            - --port={{ $ports.https }}
            - --dialects={{ include "gleaner.dialects" . }}
            {{- with include "gleaner.oversoldScheduler" . }}
            - --scheduler-name={{ . }}
            {{- end }}
            {{- range .Values.priorityBands }}
            - --priority-band={{ int64 . }}
            {{- end }}
            {{- if .Values.kueue }}
            - --kueue
            {{- end }}
          ports:
            - { name: health, containerPort: {{ $ports.health }} }
            - { name: https, containerPort: {{ $ports.https }} }
---
apiVersion: v1
kind: Service
metadata:
  {{- include "gleaner.metadata" $this | nindent 2 }}
spec:
  selector:
    {{- include "gleaner.selector" $this | nindent 4 }}
  ports:
    # By name, so that old and new pods both answer while an upgrade changes the number.
    - { name: https, port: 443, targetPort: https }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "gleaner.metadata" $this | nindent 2 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "gleaner.selector" $this | nindent 6 }}
