{{- range $name, $component := include "rookery.components" . | fromYaml }}
{{- $id := list $ $name }}
{{- $isApi := eq $name "api" }}
{{- $env := merge (dict "METRICS_PORT" $.Values.metrics.port) (.env | default dict) }}
{{- $security := deepCopy ($.Values.securityContext | default dict) }}
{{- $nested := dig "sandbox" "userNamespaces" false . }}
{{- if $isApi }}
  {{- $_ := set $env "PORT" .port }}
  {{- $_ := set $env "ROOKERY_TRUSTED_PROXIES" (join "," .trustedProxies) }}
{{- else }}
  {{- /* A worker is gone 5 seconds after its drain, which leaves 5 before SIGKILL. */}}
  {{- $_ := set $env "ROOKERY_DRAIN_SECONDS" (sub (int .terminationGracePeriodSeconds) 10) }}
{{- end }}
{{- if .scratch }}
  {{- $_ := set $env "ROOKERY_WORK_DIR" "/var/lib/rookery/work" }}
  {{- $_ := set $env "ROOKERY_CODING_TASKS" .tasksPerPod }}
{{- end }}
{{- if $nested }}
  {{- /* Bubblewrap makes namespaces and mounts, and cannot mount a /proc beside a masked one. */}}
  {{- $_ := set $security "procMount" "Unmasked" }}
  {{- $_ := set $security "seccompProfile" .sandbox.seccompProfile }}
  {{- $_ := set $security "appArmorProfile" .sandbox.appArmorProfile }}
{{- end }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "rookery.metadata" $id | nindent 2 }}
  {{- with $.Values.deploymentAnnotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- if eq .autoscaling.mode "none" }}
  replicas: {{ .replicas }}
  {{- end }}
  strategy:
    type: RollingUpdate
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels:
      {{- include "rookery.selector" $id | nindent 6 }}
  template:
    metadata:
      labels:
        {{- merge (include "rookery.labels" $id | fromYaml) $.Values.podLabels | toYaml | nindent 8 }}
      annotations:
        checksum/settings: {{ list $.Values.config $.Values.secretsRevision | toJson | sha256sum | quote }}
        {{- with .podAnnotations }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
    spec:
      {{- include "rookery.podBasics" $ | nindent 6 }}
      {{- with include "rookery.placement" . | trim }}{{ nindent 6 . }}{{ end }}
      serviceAccountName: {{ include "rookery.serviceAccountName" $ }}
      terminationGracePeriodSeconds: {{ .terminationGracePeriodSeconds }}
      {{- if $nested }}
      hostUsers: false
      {{- end }}
      securityContext:
        {{- toYaml ($.Values.podSecurityContext | default dict) | nindent 8 }}
      {{- with $.Values.topologySpreadConstraints }}
      {{- $own := dict "labelSelector" (dict "matchLabels" (include "rookery.selector" $id | fromYaml)) }}
      topologySpreadConstraints:
        {{- range . }}
        - {{ merge (deepCopy .) $own | toYaml | indent 10 | trim }}
        {{- end }}
      {{- end }}
      containers:
        - name: rookery
          image: {{ include "rookery.image" (list $ .image) | quote }}
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          args: {{ toJson .args }}
          {{- include "rookery.environment" (list $ $env) | nindent 10 }}
          ports:
            {{- if $isApi }}
            - { name: http, containerPort: {{ .port }} }
            {{- end }}
            - { name: metrics, containerPort: {{ $.Values.metrics.port }} }
          {{- $port := ternary "http" "metrics" $isApi }}
          startupProbe:
            httpGet: { path: /health/live, port: {{ $port }} }
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: { path: /health/live, port: {{ $port }} }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /health/ready, port: {{ $port }} }
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 3
          {{- with .preStopSeconds }}
          lifecycle:
            preStop:
              sleep: { seconds: {{ . }} }
          {{- end }}
          resources:
            {{- toYaml (.resources | default dict) | nindent 12 }}
          securityContext:
            {{- toYaml $security | nindent 12 }}
          volumeMounts:
            {{- include "rookery.volumeMounts" $ | nindent 12 }}
            {{- if .scratch }}
            - { name: scratch, mountPath: /var/lib/rookery }
            {{- end }}
      volumes:
        {{- include "rookery.volumes" (list $ (include "rookery.fullname" $)) | nindent 8 }}
        {{- with .scratch }}
        - name: scratch
          {{- if .storageClassName }}
          ephemeral:
            volumeClaimTemplate:
              spec:
                accessModes: [ReadWriteOnce]
                storageClassName: {{ quote .storageClassName }}
                resources:
                  requests: { storage: {{ .size }} }
          {{- else }}
          emptyDir: { sizeLimit: {{ .size }} }
          {{- end }}
        {{- end }}
{{- end }}
