{{- /* For the console's users. The chart binds them to nobody. */ -}}
{{- range list "viewer" "editor" }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: gleaner-{{ . }}
  labels:
    {{- include "gleaner.labels" $ | nindent 4 }}
rules:
  - { apiGroups: [""], resources: [nodes, namespaces, pods, events], verbs: [get, list, watch] }
  - { apiGroups: [apps], resources: [deployments, statefulsets], verbs: [get, list, watch] }
  # To name the Deployment of a pod.
  - { apiGroups: [apps], resources: [replicasets], verbs: [get] }
  - { apiGroups: [batch], resources: [jobs, cronjobs], verbs: [get, list, watch] }
  - apiGroups: [gleaner.dev]
    resources: [colocationpauses, colocationpolicies, colocationrules, nodeprofiles, workloadprofiles]
    verbs: [get, list, watch]
  # `gleaner console` reads these itself.
  - { apiGroups: [""], resources: [configmaps], resourceNames: [gleaner-console, gleaner-statistics], verbs: [get] }
  - apiGroups: [""]
    resources: [configmaps]
    resourceNames: [gleaner-account, gleaner-account-namespaces, gleaner-account-workloads, gleaner-account-nodes]
    verbs: [get]
  {{- if eq . "editor" }}
  - { apiGroups: [""], resources: [nodes], verbs: [patch] }
  - { apiGroups: [""], resources: [pods], verbs: [create, patch, delete] }
  # Before a bare pod or Job is made again: will what it mounts still be there?
  - { apiGroups: [""], resources: [configmaps, persistentvolumeclaims], verbs: [get] }
  # Will what selects its pods still find them?
  - { apiGroups: [""], resources: [services], verbs: [list] }
  - { apiGroups: [networking.k8s.io], resources: [networkpolicies], verbs: [list] }
  - { apiGroups: [""], resources: [pods/eviction], verbs: [create] }
  - { apiGroups: [apps], resources: [deployments, statefulsets], verbs: [patch] }
  - { apiGroups: [batch], resources: [cronjobs], verbs: [patch] }
  - { apiGroups: [batch], resources: [jobs], verbs: [create, patch, delete] }
  - { apiGroups: [gleaner.dev], resources: [colocationpauses, colocationrules], verbs: [create, update, patch, delete] }
  {{- end }}
{{- end }}
