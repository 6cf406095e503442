{{- $this := list . "master" -}}
{{- $ports := include "gleaner.ports.master" . | fromJson -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "gleaner.metadata" $this | nindent 2 }}
spec:
  # The one that holds the Lease leads. Published amounts stay in force while none does.
  replicas: {{ .Values.master.replicas }}
  strategy:
    type: RollingUpdate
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
      containers:
        - name: master
          {{- include "gleaner.containerSettings" $this | nindent 10 }}
          args:
            - oss-master
            - --log-level={{ .Values.logLevel }}
            - --health-port={{ $ports.health }}
            - --namespace={{ .Release.Namespace }}
            - --dialects={{ include "gleaner.dialects" . }}
            - --port=9444
            - --console-port={{ $ports.console }}
            {{- with include "gleaner.metricsApis" . }}
            - --metrics-api={{ . }}
            - --metrics-api-port={{ $ports.metricsApi }}
            {{- end }}
            {{- if .Values.observe }}
            - --observe
            {{- end }}
            {{- if .Values.kueue }}
            - --kueue
            {{- end }}
          env:
            - { name: POD_NAME, valueFrom: { fieldRef: { fieldPath: metadata.name } } }
          ports:
            - { name: health, containerPort: {{ $ports.health }} }
            - { name: grpc, containerPort: 9444 }
            - { name: console, containerPort: {{ $ports.console }} }
            {{- if include "gleaner.metricsApis" . }}
            - { name: metrics-api, containerPort: {{ $ports.metricsApi }} }
            {{- end }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "gleaner.metadata" $this | nindent 2 }}
spec:
  # Only the leader listens, so an agent gets every replica's address and tries each. A replica is listed from
  # its start, so that DNS caches know it by the time that it leads.
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "gleaner.selector" $this | nindent 4 }}
  ports:
    - { name: grpc, port: 9444, targetPort: grpc }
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
---
# This and the ConfigMap have no content here, so an upgrade keeps what the master wrote.
apiVersion: coordination.k8s.io/v1
kind: Lease
metadata:
  {{- include "gleaner.metadata" $this | nindent 2 }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: gleaner-master-learnt
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "gleaner.componentLabels" $this | nindent 4 }}
---
# Each connection to 9444 costs the master a token review, so only the agents may make one.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "gleaner.metadata" $this | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "gleaner.selector" $this | nindent 6 }}
  ingress:
    # By name too, so that the old pods are still reached while an upgrade moves a port.
    - ports: [{ port: {{ $ports.health }} }, { port: {{ $ports.console }} }, { port: health }, { port: console }]
    - ports: [{ port: 9444 }]
      from:
        - podSelector:
            matchLabels:
              {{- include "gleaner.selector" (list . "node") | nindent 14 }}
