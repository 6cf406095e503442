{{/* Objects have fixed names: a cluster has room for one Gleaner. */}}

{{- define "gleaner.labels" -}}
app.kubernetes.io/name: gleaner
app.kubernetes.io/instance: {{ .Release.Name | quote }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* The scheduler that oversold pods are sent to. Empty for the cluster's own. */}}
{{- define "gleaner.oversoldScheduler" -}}
{{- with .Values.scheduler }}
{{- if and .enabled .existingProfile }}
{{- fail "set scheduler.enabled or scheduler.existingProfile, not both" }}
{{- end }}
{{- ternary (print "gleaner-" .profile) .existingProfile .enabled }}
{{- end }}
{{- end }}

{{/* Empty when the node pods keep out of the node's PID namespace. The values of an earlier release do not say. */}}
{{- define "gleaner.hostPID" -}}
{{- if ne (toString .Values.node.hostPID) "false" }}true{{ end }}
{{- end }}

{{/*
The rest take a list of the root context and a component: node, master, webhook, scheduler or uninstall. A component
with no values of its own is followed by the one whose values it uses.
*/}}

{{- define "gleaner.selector" -}}
app.kubernetes.io/name: gleaner
app.kubernetes.io/component: {{ index . 1 }}
{{- end }}

{{- define "gleaner.componentLabels" -}}
{{ include "gleaner.labels" (first .) }}
app.kubernetes.io/component: {{ index . 1 }}
{{- end }}

{{- define "gleaner.metadata" -}}
name: gleaner-{{ index . 1 }}
namespace: {{ (first .).Release.Namespace | quote }}
labels:
  {{- include "gleaner.componentLabels" . | nindent 2 }}
{{- end }}

{{- define "gleaner.defaultAffinity" -}}
{{- if eq (index . 1) "node" }}
# No DaemonSet's pod can start on these, and a rollout would wait for it for ever.
nodeAffinity:
  requiredDuringSchedulingIgnoredDuringExecution:
    nodeSelectorTerms:
      - matchExpressions:
          - { key: eks.amazonaws.com/compute-type, operator: NotIn, values: [fargate] }
          - { key: type, operator: NotIn, values: [virtual-kubelet] }
{{- else if eq (index . 1) "master" }}
podAntiAffinity:
  preferredDuringSchedulingIgnoredDuringExecution:
    - weight: 100
      podAffinityTerm:
        topologyKey: kubernetes.io/hostname
        labelSelector:
          matchLabels:
            {{- include "gleaner.selector" . | nindent 12 }}
{{- end }}
{{- end }}

{{/* In the node's network a new pod may find no node with its ports free, until an old one has gone. */}}
{{- define "gleaner.rollingUpdate" -}}
{ maxSurge: 1, maxUnavailable: {{ if (get (first .).Values (last .)).hostNetwork }}1{{ else }}0{{ end }} }
{{- end }}

{{- define "gleaner.securityContext" -}}
{{- $context := dict "allowPrivilegeEscalation" false "readOnlyRootFilesystem" true "capabilities" (dict "drop" (list "ALL")) "seccompProfile" (dict "type" "RuntimeDefault") }}
{{- if eq (index . 1) "node" }}
{{- /* Root owns the NRI socket and the cgroup files. It needs no capability to use them. */}}
{{- $_ := set $context "runAsUser" 0 }}
{{- if include "gleaner.hostPID" (first .) }}{{ $_ := set $context.capabilities "add" (list "SYS_NICE") }}{{ end }}
{{- else }}
{{- $context = merge $context (dict "runAsNonRoot" true "runAsUser" 65532 "runAsGroup" 65532) }}
{{- end }}
{{- $given := (get (first .).Values (last .)).securityContext | default dict }}
{{- /* The API server refuses a privileged container that may not escalate. */}}
{{- if $given.privileged }}{{ $_ := unset $context "allowPrivilegeEscalation" }}{{ end }}
{{- $context = mergeOverwrite $context $given }}
{{- range $field, $value := $given }}
{{- if kindIs "invalid" $value }}{{ $_ := unset $context $field }}{{ end }}
{{- end }}
{{- toJson $context }}
{{- end }}

{{- define "gleaner.podSettings" -}}
{{- $values := get (first .).Values (last .) -}}
serviceAccountName: gleaner-{{ index . 1 }}
enableServiceLinks: false
priorityClassName: {{ $values.priorityClassName | quote }}
nodeSelector: {{ toJson $values.nodeSelector }}
{{- $tolerations := $values.tolerations }}
{{- if eq (index . 1) "uninstall" }}
{{- /* The guard may have tainted every node. */}}
{{- range list "CPU" "Memory" "Disk" "Network" "Service" "Plugin" }}
{{- $tolerations = append ($tolerations | default list) (dict "key" (printf "gleaner.dev/%sPressure" .) "operator" "Exists") }}
{{- end }}
{{- end }}
tolerations: {{ toJson $tolerations }}
{{- with mergeOverwrite (include "gleaner.defaultAffinity" . | fromYaml) ($values.affinity | default dict) }}
affinity: {{ toJson . }}
{{- end }}
{{- with $values.podSecurityContext }}
securityContext: {{ toJson . }}
{{- end }}
{{- if and $values.hostNetwork (ne (index . 1) "uninstall") }}
hostNetwork: true
dnsPolicy: ClusterFirstWithHostNet
{{- end }}
{{- with (first .).Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- end }}

{{- define "gleaner.containerSettings" -}}
{{- $root := first . -}}
image: {{ printf "%s:%s" $root.Values.image.repository ($root.Values.image.tag | default $root.Chart.AppVersion) | quote }}
imagePullPolicy: {{ $root.Values.image.pullPolicy }}
resources: {{ toJson (get $root.Values (last .)).resources }}
terminationMessagePolicy: FallbackToLogsOnError
{{- if ne (index . 1) "uninstall" }}
startupProbe:
  httpGet: { path: /healthz, port: health }
  periodSeconds: 1
  timeoutSeconds: 5
  failureThreshold: 180
livenessProbe:
  httpGet: { path: /healthz, port: health }
  timeoutSeconds: 5
  failureThreshold: 6
readinessProbe:
  httpGet: { path: /readyz, port: health }
  periodSeconds: 3
  timeoutSeconds: 3
{{- end }}
securityContext: {{ include "gleaner.securityContext" . }}
{{- end }}

{{/* A service account, bound to the ClusterRole and the Role of the same name. */}}
{{- define "gleaner.account" -}}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "gleaner.metadata" . | nindent 2 }}
{{- $root := first . }}
{{- $name := printf "gleaner-%s" (index . 1) }}
{{- range list "ClusterRole" "Role" }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ . }}Binding
metadata:
  name: {{ $name }}
  {{- if eq . "Role" }}
  namespace: {{ $root.Release.Namespace | quote }}
  {{- end }}
  labels:
    {{- include "gleaner.labels" $root | nindent 4 }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: {{ . }}, name: {{ $name }} }
subjects:
  - { kind: ServiceAccount, name: {{ $name }}, namespace: {{ $root.Release.Namespace | quote }} }
{{- end }}
{{- end }}
