{{- /* What the master needs to evict pods, mark killed ones and close nodes, and the policies that narrow its patches. */ -}}
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: gleaner-master-protection
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
rules:
  - { apiGroups: [""], resources: [pods/eviction], verbs: [create] }
  - { apiGroups: [""], resources: [nodes, pods/status], verbs: [patch] }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: gleaner-master-protection
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: gleaner-master-protection }
subjects:
  - { kind: ServiceAccount, name: gleaner-master, namespace: {{ .Release.Namespace | quote }} }
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: gleaner-master-nodes
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
spec:
  failurePolicy: Fail
  matchConstraints:
    resourceRules:
      # A write to the status can change labels and annotations too.
      - { apiGroups: [""], apiVersions: [v1], resources: [nodes, nodes/status], operations: [UPDATE] }
  matchConditions:
    - name: by-the-master
      expression: request.userInfo.username == 'system:serviceaccount:{{ .Release.Namespace }}:gleaner-master'
  variables:
    {{- range $name, $object := dict "after" "object" "before" "oldObject" }}
    - name: {{ $name }}Labels
      expression: "has({{ $object }}.metadata.labels) ? dyn({{ $object }}.metadata.labels) : dyn({})"
    - name: {{ $name }}Taints
      expression: >-
        (has({{ $object }}.spec) && has({{ $object }}.spec.taints) ? dyn({{ $object }}.spec.taints) : dyn([]))
        .filter(t, !(t.key.startsWith('gleaner.dev/') && has(t.value) && t.value == 'pressure' && t.effect != 'NoExecute'))
    {{- end }}
  validations:
    - message: Gleaner's master may change no label of a Node but gleaner.dev/closed and gleaner.dev/load
      expression: >-
        variables.afterLabels.all(key, key in ['gleaner.dev/closed', 'gleaner.dev/load'] ||
        (key in variables.beforeLabels && variables.beforeLabels[key] == variables.afterLabels[key])) &&
        variables.beforeLabels.all(key, key in ['gleaner.dev/closed', 'gleaner.dev/load'] || key in variables.afterLabels)
    - message: Gleaner's master may change no taints of a Node but its own
      expression: variables.afterTaints == variables.beforeTaints
    {{- range list "metadata.?annotations" "metadata.?finalizers" "metadata.?ownerReferences" "?spec.?unschedulable" "?spec.?podCIDR" "?spec.?podCIDRs" "?spec.?providerID" }}
    - message: Gleaner's master may not change {{ replace "?" "" . }} of a Node
      expression: object.{{ . }} == oldObject.{{ . }}
    {{- end }}
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: gleaner-master-nodes
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
spec:
  policyName: gleaner-master-nodes
  validationActions: [Deny]
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: gleaner-master-pods
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
spec:
  failurePolicy: Fail
  matchConstraints:
    resourceRules:
      - { apiGroups: [""], apiVersions: [v1], resources: [pods/status], operations: [UPDATE] }
  matchConditions:
    - name: by-the-master
      expression: request.userInfo.username == 'system:serviceaccount:{{ .Release.Namespace }}:gleaner-master'
    # gleaner-master-queue has that write.
    - name: not-ending-an-overdue-pod
      expression: object.status.?reason.orValue('') != 'MaxWaitExceeded'
  variables:
    {{- range $name, $object := dict "after" "object" "before" "oldObject" }}
    - name: {{ $name }}Conditions
      expression: "has({{ $object }}.status.conditions) ? dyn({{ $object }}.status.conditions) : dyn([])"
    {{- end }}
  validations:
    {{- /* Every field is compared, so that those of later Kubernetes versions are covered too. */}}
    {{- range $part, $free := dict "metadata" "managedFields" "status" "conditions" }}
    - message: Gleaner's master may change nothing in a pod's {{ $part }} but the condition DisruptionTarget
      expression: >-
        dyn(object.{{ $part }}).all(key, key == '{{ $free }}' ||
        (key in dyn(oldObject.{{ $part }}) && dyn(oldObject.{{ $part }})[key] == dyn(object.{{ $part }})[key])) &&
        dyn(oldObject.{{ $part }}).all(key, key == '{{ $free }}' || key in dyn(object.{{ $part }}))
    {{- end }}
    - message: Gleaner's master may change no condition of a pod but DisruptionTarget
      expression: >-
        variables.afterConditions.filter(c, c.type != 'DisruptionTarget') ==
        variables.beforeConditions.filter(c, c.type != 'DisruptionTarget')
    - message: Gleaner's master may only set DisruptionTarget to True, with the reason TerminatedByGleaner
      expression: >-
        variables.afterConditions.filter(c, c.type == 'DisruptionTarget')
        .map(c, c.status == 'True' && has(c.reason) && c.reason == 'TerminatedByGleaner') == [true]
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: gleaner-master-pods
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
spec:
  policyName: gleaner-master-pods
  validationActions: [Deny]
