{{- /* What the master needs to replace overdue pods and to keep Kueue's quota, and the policy that narrows it. */ -}}

{{- /* CEL: whether this part of the object is as it was, but for these keys. */ -}}
{{- define "gleaner.masterQueue.unchanged" -}}
{{- $part := first . -}}
{{- $free := last . -}}
(dyn(object.{{ $part }}).all(key, key in {{ $free }} ||
(key in dyn(oldObject.{{ $part }}) && dyn(oldObject.{{ $part }})[key] == dyn(object.{{ $part }})[key])) &&
dyn(oldObject.{{ $part }}).all(key, key in {{ $free }} || key in dyn(object.{{ $part }})))
{{- end -}}

apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: gleaner-master-queue
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
rules:
  - { apiGroups: [""], resources: [pods], verbs: [delete] }
  {{- if .Values.kueue }}
  - { apiGroups: [kueue.x-k8s.io], resources: [clusterqueues, cohorts], verbs: [list, patch] }
  {{- end }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: gleaner-master-queue
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: gleaner-master-queue }
subjects:
  - { kind: ServiceAccount, name: gleaner-master, namespace: {{ .Release.Namespace | quote }} }
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: gleaner-master-queue
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
spec:
  failurePolicy: Fail
  matchConstraints:
    resourceRules:
      - { apiGroups: [""], apiVersions: [v1], resources: [pods], operations: [DELETE] }
      - { apiGroups: [""], apiVersions: [v1], resources: [pods/status], operations: [UPDATE] }
      - { apiGroups: [kueue.x-k8s.io], apiVersions: ["*"], resources: [clusterqueues, cohorts], operations: [UPDATE] }
  matchConditions:
    - name: by-the-master
      expression: request.userInfo.username == 'system:serviceaccount:{{ .Release.Namespace }}:gleaner-master'
    # gleaner-master-pods has the other writes to a pod's status.
    - name: not-another-status
      expression: >-
        request.operation == 'DELETE' || request.resource.resource != 'pods' ||
        object.status.?reason.orValue('') == 'MaxWaitExceeded'
  variables:
    - name: endsPod
      expression: request.operation == 'UPDATE' && request.resource.resource == 'pods'
    {{- range $name, $object := dict "after" "object" "before" "oldObject" }}
    - name: {{ $name }}OtherFlavors
      expression: >-
        dyn({{ $object }}.spec).resourceGroups.map(each,
        each.flavors.filter(flavor, flavor.name != oldObject.metadata.labels['gleaner.dev/quota-flavor']))
    {{- end }}
  validations:
    - message: Gleaner's master may delete only a pod that it has ended for its max-wait
      expression: >-
        request.operation != 'DELETE' ||
        (oldObject.status.phase == 'Failed' && oldObject.status.?reason.orValue('') == 'MaxWaitExceeded')
    - message: Gleaner's master may end only a pod that has a deadline and no node
      expression: >-
        !variables.endsPod ||
        (oldObject.metadata.?labels[?'gleaner.dev/deadline'].orValue('') == 'pending' &&
        oldObject.spec.?nodeName.orValue('') == '' && object.status.phase == 'Failed')
    {{- range $part, $free := dict "metadata" "['managedFields', 'finalizers']" "status" "['phase', 'reason', 'message']" }}
    - message: Gleaner's master may change nothing else in the {{ $part }} of a pod that it ends
      expression: >-
        !variables.endsPod ||
        {{- include "gleaner.masterQueue.unchanged" (list $part $free) | nindent 8 }}
    {{- end }}
    - message: Gleaner's master may remove only the Job's finalizer from a pod
      expression: >-
        !variables.endsPod || object.metadata.?finalizers.orValue([]) ==
        oldObject.metadata.?finalizers.orValue([]).filter(each, each != 'batch.kubernetes.io/job-tracking')
    - message: Gleaner's master may change only a ClusterQueue or Cohort that has the label gleaner.dev/quota-flavor
      expression: >-
        request.resource.resource == 'pods' || oldObject.metadata.?labels[?'gleaner.dev/quota-flavor'].hasValue()
    - message: Gleaner's master may change only the flavor that the label gleaner.dev/quota-flavor names
      expression: >-
        request.resource.resource == 'pods' || variables.afterOtherFlavors == variables.beforeOtherFlavors
    {{- range $part, $free := dict "metadata" "['managedFields', 'generation']" "spec" "['resourceGroups']" }}
    - message: Gleaner's master may change nothing else in the {{ $part }} of a ClusterQueue or Cohort
      expression: >-
        request.resource.resource == 'pods' ||
        {{- include "gleaner.masterQueue.unchanged" (list $part $free) | nindent 8 }}
    {{- end }}
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: gleaner-master-queue
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
spec:
  policyName: gleaner-master-queue
  validationActions: [Deny]
