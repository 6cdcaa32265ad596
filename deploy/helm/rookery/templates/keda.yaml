{{- $temporal := .Values.temporal }}
{{- $client := $temporal.tls.clientCertificate }}
{{- $secrets := list }}
{{- range $parameter, $source := dict
  "apiKey" (list $temporal.apiKey.secretName $temporal.apiKey.key)
  "ca" (list $temporal.tls.ca.secretName $temporal.tls.ca.key)
  "cert" (list $client.secretName $client.certKey)
  "key" (list $client.secretName $client.keyKey) }}
  {{- if first $source }}
    {{- $secrets = append $secrets (dict "parameter" $parameter "name" (first $source) "key" (last $source)) }}
  {{- end }}
{{- end }}

{{- $name := "worker-main" }}
{{- with .Values.workers.main }}
{{- if eq .autoscaling.mode "keda" }}
{{- $fullname := printf "%s-%s" (include "rookery.fullname" $) $name }}
{{- if $secrets }}
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  {{- include "rookery.metadata" (list $ $name) | nindent 2 }}
spec:
  secretTargetRef:
    {{- toYaml $secrets | nindent 4 }}
{{- end }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- include "rookery.metadata" (list $ $name) | nindent 2 }}
spec:
  scaleTargetRef:
    name: {{ $fullname }}
  minReplicaCount: {{ .autoscaling.minReplicas }}
  maxReplicaCount: {{ .autoscaling.maxReplicas }}
  advanced:
    horizontalPodAutoscalerConfig:
      # KEDA's own choice of name can be too long.
      name: {{ $fullname }}
      behavior:
        {{- include "rookery.scaleDown" . | nindent 8 }}
  triggers:
    - type: temporal
      metadata:
        endpoint: {{ quote $temporal.address }}
        namespace: {{ quote $temporal.namespace }}
        taskQueue: rookery
        queueTypes: workflow,activity
        targetQueueSize: {{ int .autoscaling.targetQueueSize | quote }}
        {{- with $temporal.tls.serverName }}
        tlsServerName: {{ quote . }}
        {{- end }}
      {{- if $secrets }}
      authenticationRef:
        name: {{ $fullname }}
      {{- end }}
{{- end }}
{{- end }}
