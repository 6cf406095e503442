{{- $this := list . "webhook" -}}
{{ include "gleaner.account" $this }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: gleaner-webhook
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
rules:
  - { apiGroups: [""], resources: [limitranges], verbs: [list] }
  - { apiGroups: [""], resources: [namespaces], verbs: [get, list, watch] }
  - { apiGroups: [gleaner.dev], resources: [colocationpolicies, colocationrules, workloadprofiles], verbs: [list, watch] }
  - { apiGroups: [scheduling.k8s.io], resources: [priorityclasses], verbs: [list, watch] }
  # The labels and the age of a new pod's owners, for rules. One pod can own another, as Spark's driver does.
  - { apiGroups: [""], resources: [pods, replicationcontrollers], verbs: [get] }
  - { apiGroups: [apps], resources: [daemonsets, deployments, replicasets, statefulsets], verbs: [get] }
  - { apiGroups: [batch], resources: [cronjobs, jobs], verbs: [get] }
  {{- if .Values.priorityBands }}
  # Whether a band would take a pod out of a quota.
  - { apiGroups: [""], resources: [resourcequotas], verbs: [list] }
  {{- end }}
  # To warn of an autoscaler that cannot work once its workload is oversold.
  - { apiGroups: [autoscaling], resources: [horizontalpodautoscalers], verbs: [list] }
  - { apiGroups: [autoscaling.k8s.io], resources: [verticalpodautoscalers], verbs: [list] }
  # Whether the node of a DaemonSet's batch pod has a mode.
  - { apiGroups: [""], resources: [nodes], verbs: [get] }
  - apiGroups: [admissionregistration.k8s.io]
    resources: [mutatingwebhookconfigurations, validatingwebhookconfigurations]
    resourceNames: [gleaner]
    verbs: [get, patch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "gleaner.metadata" $this | nindent 2 }}
rules:
  # With a name, `create` allows no POST: only an apply of this name can make the Secret.
  - { apiGroups: [""], resources: [secrets], resourceNames: [gleaner-webhook-tls], verbs: [get, create, update, patch] }
  # The controllers whose pods have waited too long for spare capacity.
  - { apiGroups: [""], resources: [configmaps], resourceNames: [gleaner-overdue], verbs: [get] }
  # It owns the Secret if the webhook makes that again.
  - { apiGroups: [""], resources: [serviceaccounts], resourceNames: [gleaner-webhook], verbs: [get] }
