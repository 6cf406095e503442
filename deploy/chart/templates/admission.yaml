{{- /*
With the webhook down, the entries that say Fail refuse new pods that ask to be oversold or system, and changes of
what Gleaner fixed on a pod. Everything else is admitted untouched, also what a rule would have matched.
The webhook writes caBundle itself, so an upgrade leaves it alone.
*/ -}}

{{- define "gleaner.admission.metadata" -}}
name: gleaner
labels:
  {{- include "gleaner.labels" . | nindent 2 }}
annotations:
  # Or AKS rewrites the namespace selectors, and the next server-side apply conflicts with it.
  admissions.enforcer/disabled: "true"
{{- end }}

{{- /* Takes the root context, the phase, the entry's name and its failure policy. */ -}}
{{- define "gleaner.admission.entry" -}}
{{- $root := first . -}}
name: {{ index . 2 }}.{{ index . 1 }}.gleaner.dev
failurePolicy: {{ index . 3 }}
admissionReviewVersions: [v1]
sideEffects: None
timeoutSeconds: {{ $root.Values.webhook.timeoutSeconds }}
clientConfig:
  service: { name: gleaner-webhook, namespace: {{ $root.Release.Namespace | quote }}, port: 443, path: /{{ index . 1 }} }
namespaceSelector:
  matchExpressions:
    - key: kubernetes.io/metadata.name
      operator: NotIn
      values: {{ prepend ($root.Values.webhook.excludedNamespaces | default list) $root.Release.Namespace | uniq | toJson }}
    {{- if $root.Values.observe }}
    # Every namespace has this label, so only policies, rules and pauses, which are in none, are still reviewed.
    - { key: kubernetes.io/metadata.name, operator: DoesNotExist }
    {{- end }}
{{- end }}

{{- /* CEL: whether the pod or template at this path has one of our keys or resources. */ -}}
{{- define "gleaner.admission.usesGleaner" -}}
{{ . }}.?metadata.?labels[?'gleaner.dev/class'].hasValue() ||
['qos.gocrane.io/cpu-manager', 'gleaner.dev/numa', 'gleaner.dev/pool', 'gleaner.dev/oversold-resources', 'gleaner.dev/priority', 'gleaner.dev/max-wait']
.exists(key, {{ . }}.?metadata.?annotations[?key].hasValue()) ||
[{{ . }}.?spec.?containers.orValue([]), {{ . }}.?spec.?initContainers.orValue([])]
.exists(containers, containers.exists(c,
['gleaner.dev/millicpu', 'gleaner.dev/memory', 'gleaner.dev/pinnable-cpus']
.exists(name, c.?resources.?requests[?name].hasValue() || c.?resources.?limits[?name].hasValue())))
{{- end }}

{{- /* CEL: whether a new pod must not get in unchecked. Takes the root context.
One with our PriorityClass and no class may be a copy of an oversold pod, whose native limits are 0. */ -}}
{{- define "gleaner.admission.needsWebhook" -}}
(object.metadata.?labels[?'gleaner.dev/class'].orValue('') in ['oversold', 'system'] ||
object.metadata.?annotations[?'gleaner.dev/priority'].hasValue() ||
object.spec.?priorityClassName.orValue('').matches('^gleaner-oversold(-[1-5])?$') && !object.metadata.?labels[?'gleaner.dev/class'].hasValue() ||
{{ include "gleaner.dialects.needsWebhook" . }})
{{- end -}}

{{- $namesRule := "object.metadata.?annotations[?'gleaner.dev/rule'].hasValue()" }}
{{- $newPods := `[{ apiGroups: [""], apiVersions: [v1], resources: [pods], operations: [CREATE] }]` -}}

apiVersion: admissionregistration.k8s.io/v1
kind: MutatingWebhookConfiguration
metadata:
  {{- include "gleaner.admission.metadata" . | nindent 2 }}
webhooks:
  # This one comes first and so sees the pod as it was sent: naming a rule does not get a pod past it.
  - {{ include "gleaner.admission.entry" (list . "mutate" "oversold-and-system-pods" "Fail") | indent 4 | trim }}
    # Called again when a later webhook injects a sidecar.
    reinvocationPolicy: IfNeeded
    rules: {{ $newPods }}
    matchConditions:
      - name: needs-the-webhook
        expression: >-
          {{- include "gleaner.admission.needsWebhook" . | nindent 10 }}

  - {{ include "gleaner.admission.entry" (list . "mutate" "other-pods" "Ignore") | indent 4 | trim }}
    reinvocationPolicy: IfNeeded
    rules: {{ $newPods }}
    matchConditions:
      # Only an entry that saw a pod the first time is called again, so this one keeps the pods that it classed.
      - name: not-converted-above
        expression: >-
          {{ $namesRule }} ||
          object.metadata.?labels[?'gleaner.dev/class'].orValue('') != 'oversold' ||
          !object.metadata.?annotations[?'gleaner.dev/oversold-resources'].hasValue()

  - {{ include "gleaner.admission.entry" (list . "mutate" "placement" "Ignore") | indent 4 | trim }}
    rules:
      - { apiGroups: [""], apiVersions: [v1], resources: [pods], operations: [UPDATE] }
    matchConditions:
      - name: placement-changes-in-a-dialect
        expression: >-
          {{- include "gleaner.dialects.placementChanges" . | nindent 10 }}
  {{- if .Values.kueue }}

  - {{ include "gleaner.admission.entry" (list . "mutate" "queued-jobs" "Ignore") | indent 4 | trim }}
    # Called again when Kueue gives a Job its namespace's default queue.
    reinvocationPolicy: IfNeeded
    rules:
      - { apiGroups: [batch], apiVersions: [v1], resources: [jobs], operations: [CREATE] }
  {{- end }}
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingWebhookConfiguration
metadata:
  {{- include "gleaner.admission.metadata" . | nindent 2 }}
webhooks:
  # By now a false record is gone. A pod that only a rule has classed must not depend on the webhook.
  - {{ include "gleaner.admission.entry" (list . "validate" "oversold-and-system-pods" "Fail") | indent 4 | trim }}
    rules: {{ $newPods }}
    matchConditions:
      - name: needs-the-webhook
        expression: >-
          !{{ $namesRule }} &&
          {{- include "gleaner.admission.needsWebhook" . | nindent 10 }}

  - {{ include "gleaner.admission.entry" (list . "validate" "other-pods" "Ignore") | indent 4 | trim }}
    rules: {{ $newPods }}
    matchConditions:
      - name: not-checked-above
        expression: >-
          {{ $namesRule }} ||
          !{{ include "gleaner.admission.needsWebhook" . | indent 10 | trim }}
      - name: uses-gleaner
        expression: >-
          {{- include "gleaner.admission.usesGleaner" "object" | nindent 10 }} ||
          {{- include "gleaner.dialects.used" (list . "object") | nindent 10 }}

  - {{ include "gleaner.admission.entry" (list . "validate" "class-and-stamp" "Fail") | indent 4 | trim }}
    # A write to the status can change labels and annotations too.
    rules:
      - { apiGroups: [""], apiVersions: [v1], resources: [pods, pods/status], operations: [UPDATE] }
    matchConditions:
      - name: class-or-stamp-changes
        expression: >-
          object.metadata.?labels[?'gleaner.dev/class'].orValue('online') !=
          oldObject.metadata.?labels[?'gleaner.dev/class'].orValue('online') ||
          ['gleaner.dev/oversold-resources', 'gleaner.dev/priority', 'gleaner.dev/priority-class']
          .exists(key, object.metadata.?annotations[?key] != oldObject.metadata.?annotations[?key]) ||
          oldObject.metadata.?annotations[?'gleaner.dev/oversold-resources'].hasValue() &&
          [object, oldObject].exists(pod, pod.metadata.?annotations.orValue({}).exists(key,
          key.startsWith('required-plugins.noderesource.dev') &&
          object.metadata.?annotations[?key] != oldObject.metadata.?annotations[?key])) ||
          {{- include "gleaner.dialects.classChanges" . | nindent 10 }}

  - {{ include "gleaner.admission.entry" (list . "validate" "placement" "Ignore") | indent 4 | trim }}
    rules:
      - { apiGroups: [""], apiVersions: [v1], resources: [pods, pods/status], operations: [UPDATE] }
    matchConditions:
      - name: placement-changes
        expression: >-
          ['qos.gocrane.io/cpu-manager', 'gleaner.dev/numa', 'gleaner.dev/pool', 'gleaner.dev/rule', 'gleaner.dev/max-wait',
          'kubernetes.io/ingress-bandwidth', 'kubernetes.io/egress-bandwidth']
          .exists(key, object.metadata.?annotations[?key] != oldObject.metadata.?annotations[?key]) ||
          {{- include "gleaner.dialects.placementChanges" . | nindent 10 }}

  {{- range list
    (list "workloads" ".?spec.?template" (dict "" "replicationcontrollers" "apps" "daemonsets, deployments, replicasets, statefulsets" "batch" "jobs"))
    (list "cronjobs" ".?spec.?jobTemplate.?spec.?template" (dict "batch" "cronjobs"))
    (list "podtemplates" ".?template" (dict "" "podtemplates"))
  }}
  {{- $template := index . 1 }}

  - {{ include "gleaner.admission.entry" (list $ "validate" (first .) "Ignore") | indent 4 | trim }}
    rules:
      {{- range $group, $resources := index . 2 }}
      - { apiGroups: [{{ quote $group }}], apiVersions: [v1], resources: [{{ $resources }}], operations: [CREATE, UPDATE] }
      {{- end }}
    matchConditions:
      - name: template-is-new
        expression: request.operation == 'CREATE' || object{{ $template }} != oldObject{{ $template }}
      # What has no owner comes from someone who can read a warning, such as that a rule cannot be applied.
      - name: has-no-owner-or-uses-gleaner
        expression: >-
          !has(object.metadata.ownerReferences) ||
          {{- include "gleaner.admission.usesGleaner" (print "object" $template) | nindent 10 }} ||
          {{- include "gleaner.dialects.used" (list $ (print "object" $template)) | nindent 10 }}
  {{- end }}

  - {{ include "gleaner.admission.entry" (list . "validate" "policies" "Ignore") | indent 4 | trim }}
    rules:
      - { apiGroups: [gleaner.dev], apiVersions: [v1alpha1], resources: [colocationpauses, colocationpolicies, colocationrules], operations: [CREATE, UPDATE] }

  # These get warnings only.
  - {{ include "gleaner.admission.entry" (list . "validate" "targets" "Ignore") | indent 4 | trim }}
    rules:
      - { apiGroups: [autoscaling], apiVersions: [v2], resources: [horizontalpodautoscalers], operations: [CREATE, UPDATE] }
      - { apiGroups: [autoscaling.k8s.io], apiVersions: [v1], resources: [verticalpodautoscalers], operations: [CREATE, UPDATE] }
      - { apiGroups: [gleaner.dev], apiVersions: [v1alpha1], resources: [workloadprofiles], operations: [CREATE, UPDATE] }
    matchConditions:
      - name: spec-is-new
        expression: request.operation == 'CREATE' || object.?spec != oldObject.?spec
