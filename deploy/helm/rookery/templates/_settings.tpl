{{- define "rookery.temporalTls" -}}
{{- with .Values.temporal -}}
{{- if or .tls.enabled .tls.serverName .tls.ca.secretName .tls.clientCertificate.secretName .apiKey.secretName }}true{{ end -}}
{{- end -}}
{{- end }}

{{/* Files that come from Secrets, as YAML, by the variable that holds each one's path. */}}
{{- define "rookery.certificates" -}}
{{- with .Values.database.ca }}{{ if .secretName }}
DATABASE_CA_CERT_PATH: { file: database-ca.crt, secret: {{ quote .secretName }}, key: {{ quote .key }} }
{{- end }}{{ end }}
{{- with .Values.temporal.tls.ca }}{{ if .secretName }}
TEMPORAL_TLS_SERVER_CA_CERT_PATH: { file: temporal-ca.crt, secret: {{ quote .secretName }}, key: {{ quote .key }} }
{{- end }}{{ end }}
{{- with .Values.temporal.tls.clientCertificate }}{{ if .secretName }}
TEMPORAL_TLS_CLIENT_CERT_PATH: { file: temporal.crt, secret: {{ quote .secretName }}, key: {{ quote .certKey }} }
TEMPORAL_TLS_CLIENT_KEY_PATH: { file: temporal.key, secret: {{ quote .secretName }}, key: {{ quote .keyKey }} }
{{- end }}{{ end }}
{{- end }}

{{/* A container's `env` and `envFrom`. Takes (list ROOT OWN_VARIABLES). */}}
{{- define "rookery.environment" -}}
{{- $root := first . -}}
{{- $values := $root.Values -}}
{{- $console := $values.ingress.console -}}
{{- $env := dict
  "ROOKERY_CONFIG" "/etc/rookery/config/rookery.yaml"
  "ROOKERY_PUBLIC_URL" ($values.publicUrl | default (ternary (printf "https://%s" $console.host) "" $console.enabled))
  "LOG_LEVEL" $values.logLevel
  "TEMPORAL_ADDRESS" $values.temporal.address
  "TEMPORAL_NAMESPACE" $values.temporal.namespace
  "TEMPORAL_UI_URL" $values.temporal.uiUrl
  "TEMPORAL_TLS" (include "rookery.temporalTls" $root)
  "TEMPORAL_TLS_SERVER_NAME" $values.temporal.tls.serverName
-}}
{{- range $name, $source := include "rookery.certificates" $root | fromYaml }}
{{- $_ := set $env $name (printf "/etc/rookery/tls/%s" $source.file) }}
{{- end }}
{{- range $more := list $values.env (last .) }}
{{- range $name, $value := $more }}{{ $_ := set $env $name $value }}{{ end }}
{{- end -}}
env:
  {{- range $name, $value := $env }}
  {{- /* To Rookery an empty variable is a mistake. And `quote` alone would write 1e+06. */}}
  {{- $text := kindIs "string" $value | ternary $value (toJson $value) }}
  {{- if $text }}
  - name: {{ quote $name }}
    value: {{ quote $text }}
  {{- end }}
  {{- end }}
  {{- with $values.temporal.apiKey }}{{ if .secretName }}
  - name: TEMPORAL_API_KEY
    valueFrom:
      secretKeyRef: { name: {{ quote .secretName }}, key: {{ quote .key }} }
  {{- end }}{{ end }}
  {{- with $values.extraEnv }}
  {{- toYaml . | nindent 2 }}
  {{- end }}
{{- with $values.existingSecrets }}
envFrom:
  {{- range . }}
  - secretRef: { name: {{ quote . }} }
  {{- end }}
{{- end }}
{{- end }}

{{- define "rookery.volumeMounts" -}}
- { name: config, mountPath: /etc/rookery/config, readOnly: true }
- { name: tmp, mountPath: /tmp }
{{- if include "rookery.certificates" . }}
- { name: tls, mountPath: /etc/rookery/tls, readOnly: true }
{{- end }}
{{- with .Values.extraVolumeMounts }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{/* Takes (list ROOT CONFIG_MAP_NAME). */}}
{{- define "rookery.volumes" -}}
{{- $root := first . -}}
- name: config
  configMap: { name: {{ last . }} }
- name: tmp
  emptyDir: {}
{{- with include "rookery.certificates" $root | fromYaml }}
- name: tls
  projected:
    defaultMode: 288 # 0440, read through fsGroup
    sources:
      {{- range . }}
      - secret:
          name: {{ quote .secret }}
          items: [{ key: {{ quote .key }}, path: {{ .file }} }]
      {{- end }}
{{- end }}
{{- with $root.Values.extraVolumes }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{- define "rookery.configData" -}}
rookery.yaml: |
  {{- toYaml .Values.config | nindent 2 }}
{{- end }}
