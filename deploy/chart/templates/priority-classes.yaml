{{- /* Under pressure the kubelet evicts by priority, not by QoS class. core/pod/priority.ts has the same defaults. */ -}}
{{- $priorities := mergeOverwrite (dict "offline" -1000000000 "oversold" -2000000000) (.Values.priorities | default dict) }}
{{- if ge (int64 $priorities.oversold) (int64 $priorities.offline) }}
{{- fail "priorities.oversold must be below priorities.offline, so that oversold pods give way first" }}
{{- end }}
{{- $bands := .Values.priorityBands | default list }}
{{- range $index, $least := $bands }}
{{- if and (gt $index 0) (le (int64 $least) (int64 (index $bands (sub $index 1)))) }}
{{- fail "priorityBands must rise from each number to the next" }}
{{- end }}
{{- end }}
{{- if or (ge (add $priorities.oversold (len $bands)) (int64 $priorities.offline)) (ge (add $priorities.offline (len $bands)) 0) }}
{{- fail (printf "priorityBands needs %d free values above priorities.oversold, and as many between priorities.offline and 0" (len $bands)) }}
{{- end }}
{{- range $class, $base := $priorities }}
{{- range $band := until (int (add1 (len $bands))) }}
{{- $name := print "gleaner-" $class (ternary "" (print "-" $band) (eq $band 0)) }}
{{- $value := add $base $band }}
{{- $existing := lookup "scheduling.k8s.io/v1" "PriorityClass" "" $name }}
{{- if and $existing (ne (int64 $existing.value) $value) }}
{{- fail (printf "priorities.%s is %d, but the PriorityClass has %d, which Kubernetes cannot change; first run: kubectl delete priorityclass %s" $class (int64 $base) (sub $existing.value $band) $name) }}
{{- end }}
---
apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata:
  name: {{ $name }}
  labels:
    {{- include "gleaner.labels" $ | nindent 4 }}
value: {{ $value }}
{{- /* Only oversold pods lie below an oversold pod, so only that may preempt. */}}
preemptionPolicy: {{ ternary "PreemptLowerPriority" "Never" (and (eq $class "oversold") (gt $band 0)) }}
{{- if eq $band 0 }}
description: Gleaner gives this class to every {{ $class }} pod, so that it makes way for ordinary pods.
{{- else }}
description: Gleaner gives this class to {{ $class }} pods that name a priority of {{ index $bands (sub $band 1) | int64 }} or more.
{{- end }}
{{- end }}
{{- end }}
