{{- /* What `gleaner report` shows. The ConfigMaps have no content here, so an upgrade keeps what the master wrote. */ -}}
{{- range list "" "-namespaces" "-workloads" "-nodes" }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: gleaner-account{{ . }}
  namespace: {{ $.Release.Namespace | quote }}
  labels:
    {{- include "gleaner.componentLabels" (list $ "master") | nindent 4 }}
{{- end }}
---
# For users who may see only their own namespaces: `gleaner report` then asks the master, through the API server. The
# master checks their token as it does any other. The chart binds this to nobody.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: gleaner-report
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
rules:
  - { apiGroups: [""], resources: [services/proxy], resourceNames: ["https:gleaner-console:https"], verbs: [get] }
