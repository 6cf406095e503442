{{- /* A ColocationPause says who made it. The API server holds that to the caller's own name. */ -}}
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: gleaner-pauses
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
spec:
  failurePolicy: Fail
  matchConstraints:
    resourceRules:
      - { apiGroups: [gleaner.dev], apiVersions: ["*"], resources: [colocationpauses], operations: [CREATE, UPDATE] }
  validations:
    - expression: request.operation != 'CREATE' || object.spec.by == request.userInfo.username
      messageExpression: "'spec.by must be your own name, ' + request.userInfo.username"
    - message: only spec.except of a pause can change; make another with gleaner pause
      expression: >-
        request.operation != 'UPDATE' || (object.spec.by == oldObject.spec.by &&
        object.spec.?reason == oldObject.spec.?reason && object.spec.?nodes == oldObject.spec.?nodes &&
        object.spec.?selector == oldObject.spec.?selector)
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: gleaner-pauses
  labels:
    {{- include "gleaner.labels" . | nindent 4 }}
spec:
  policyName: gleaner-pauses
  validationActions: [Deny]
