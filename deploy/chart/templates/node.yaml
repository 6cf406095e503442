{{- $this := list . "node" -}}
apiVersion: apps/v1
kind: DaemonSet
metadata:
  {{- include "gleaner.metadata" $this | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "gleaner.selector" $this | nindent 6 }}
  updateStrategy:
    # Never surge: two copies of an NRI plugin on one node fail each other's containers.
    rollingUpdate: { maxSurge: 0, maxUnavailable: 10% }
  template:
    metadata:
      labels:
        {{- include "gleaner.componentLabels" $this | nindent 8 }}
    spec:
      {{- include "gleaner.podSettings" $this | nindent 6 }}
      {{- if include "gleaner.hostPID" . }}
      # The calls that make batch threads yield take thread ids of the caller's own namespace.
      hostPID: true
      {{- end }}
      containers:
        - name: node
          {{- include "gleaner.containerSettings" $this | nindent 10 }}
          args:
            - node
            - --log-level={{ .Values.logLevel }}
            - --health-port=8080
            - --namespace={{ .Release.Namespace }}
            - --dialects={{ include "gleaner.dialects" . }}
            - --master=gleaner-master.{{ .Release.Namespace }}.svc:9444
            - --token-file=/var/run/secrets/gleaner/token
            - --nri-socket=/host/nri/{{ base .Values.node.nriSocket }}
            - --cri-socket=/host/cri/{{ base .Values.node.criSocket }}
            - --cgroup-mount=/host/cgroup
            - --cpu-manager-state=/host/cpu_manager_state
            - --state-dir=/host/state
            - --journal-dir=/host/journal
            - --proc=/host/proc
            - --plugin-dir={{ .Values.node.pluginDir }}
            {{- if .Values.observe }}
            - --observe
            {{- end }}
          env:
            - name: NODE_NAME
              valueFrom: { fieldRef: { fieldPath: spec.nodeName } }
            # Without these, glibc holds on to what V8's threads have freed.
            - { name: MALLOC_ARENA_MAX, value: "1" }
            - { name: MALLOC_MMAP_THRESHOLD_, value: "16384" }
          ports:
            - { name: health, containerPort: 8080 }
          volumeMounts:
            - { name: nri, mountPath: /host/nri, readOnly: true }
            # The folder also holds containers' mounts. Propagation lets them go when the runtime unmounts them.
            - { name: cri, mountPath: /host/cri, readOnly: true, mountPropagation: HostToContainer }
            - { name: cgroup, mountPath: /host/cgroup }
            - { name: cpu-manager-state, mountPath: /host/cpu_manager_state, readOnly: true }
            - { name: state, mountPath: /host/state }
            - { name: journal, mountPath: /host/journal }
            # Or what is mounted below it, such as binfmt_misc, would stay writable.
            - { name: proc, mountPath: /host/proc, readOnly: true, recursiveReadOnly: IfPossible }
            # At the node's own path, because a plugin may name its socket by that.
            - { name: plugins, mountPath: {{ .Values.node.pluginDir | quote }}, readOnly: true }
            # To tell which batch pod fills the disk. Propagation lets pods' volumes go when the kubelet unmounts them.
            - { name: pods, mountPath: /var/lib/kubelet/pods, readOnly: true, mountPropagation: HostToContainer }
            - { name: pod-logs, mountPath: /var/log/pods, readOnly: true }
            - { name: master-token, mountPath: /var/run/secrets/gleaner, readOnly: true }
      volumes:
        # Folders, not sockets: the runtime makes new sockets each time it starts.
        - name: nri
          hostPath: { path: {{ dir .Values.node.nriSocket | quote }}, type: DirectoryOrCreate }
        - name: cri
          hostPath: { path: {{ dir .Values.node.criSocket | quote }}, type: Directory }
        - name: cgroup
          hostPath: { path: /sys/fs/cgroup, type: Directory }
        - name: cpu-manager-state
          hostPath: { path: {{ printf "%s/cpu_manager_state" .Values.node.kubeletRoot | quote }}, type: File }
        - name: state
          hostPath: { path: /run/gleaner, type: DirectoryOrCreate }
        - name: journal
          hostPath: { path: {{ .Values.node.journalDir | quote }}, type: DirectoryOrCreate }
        - name: proc
          hostPath: { path: /proc, type: Directory }
        - name: plugins
          hostPath: { path: {{ .Values.node.pluginDir | quote }}, type: DirectoryOrCreate }
        - name: pods
          hostPath: { path: {{ printf "%s/pods" .Values.node.kubeletRoot | quote }}, type: Directory }
        - name: pod-logs
          hostPath: { path: /var/log/pods, type: DirectoryOrCreate }
        - name: master-token
          projected:
            sources:
              - serviceAccountToken: { audience: gleaner-master, expirationSeconds: 3600, path: token }
