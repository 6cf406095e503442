{{- $this := list . "master" -}}
{{ include "gleaner.account" $this }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: gleaner-master
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
rules:
  - { apiGroups: [""], resources: [nodes, pods], verbs: [list, watch] }
  # The service API shows the class that a rule gives a workload.
  - { apiGroups: [""], resources: [namespaces], verbs: [list] }
  - { apiGroups: [gleaner.dev], resources: [colocationrules], verbs: [list] }
  # Whether the target of a WorkloadProfile exists.
  - { apiGroups: [apps], resources: [daemonsets, deployments, replicasets, statefulsets], verbs: [get] }
  - { apiGroups: [batch], resources: [cronjobs, jobs], verbs: [get] }
  - { apiGroups: [""], resources: [nodes/status], verbs: [patch] }
  - { apiGroups: [""], resources: [events], verbs: [create] }
  - { apiGroups: [authentication.k8s.io], resources: [tokenreviews], verbs: [create] }
  - { apiGroups: [gleaner.dev], resources: [colocationpauses, colocationpolicies, workloadprofiles], verbs: [list, watch] }
  - { apiGroups: [gleaner.dev], resources: [nodeprofiles], verbs: [list, watch, create, delete] }
  - apiGroups: [gleaner.dev]
    resources: [colocationpolicies/status, nodeprofiles/status, workloadprofiles/status]
    verbs: [patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "gleaner.metadata" $this | nindent 2 }}
rules:
  # With names, `create` allows no POST: only a write to one of these names can make its object.
  - apiGroups: [""]
    resources: [secrets]
    resourceNames: [gleaner-master-tls{{ if include "gleaner.metricsApis" . }}, gleaner-metrics-api-tls{{ end }}]
    verbs: [get, create, update, patch]
  - apiGroups: [""]
    resources: [configmaps]
    resourceNames: [gleaner-master-ca, gleaner-master-learnt, gleaner-overdue, gleaner-statistics]
    verbs: [get, create, patch]
  - apiGroups: [""]
    resources: [configmaps]
    resourceNames: [gleaner-account, gleaner-account-namespaces, gleaner-account-workloads, gleaner-account-nodes]
    verbs: [get, create, patch]
  - { apiGroups: [""], resources: [configmaps], resourceNames: [gleaner-console], verbs: [get] }
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [gleaner-master]
    verbs: [get, create, update, patch]
  # It owns what the master makes again.
  - { apiGroups: [""], resources: [serviceaccounts], resourceNames: [gleaner-master], verbs: [get] }
