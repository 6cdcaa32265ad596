{{/* The Deployments, as YAML by name: each one's values, with where they are and what it runs. */}}
{{- define "rookery.components" -}}
api:
  path: api
  args: [api]
  {{- toYaml .Values.api | nindent 2 }}
worker-main:
  path: workers.main
  args: [worker, --queues, main]
  {{- toYaml .Values.workers.main | nindent 2 }}
{{- if hasKey .Values.config "coding" }}
worker-coding:
  path: workers.coding
  args: [worker, --queues, coding]
  {{- toYaml .Values.workers.coding | nindent 2 }}
{{- end }}
{{- end }}

{{/* Takes (list ROOT OVERRIDES). With any override, the shared digest no longer applies. */}}
{{- define "rookery.image" -}}
{{- $root := first . -}}
{{- $own := last . | default dict -}}
{{- $image := empty $own | ternary $root.Values.image $own -}}
{{- $repository := $image.repository | default $root.Values.image.repository -}}
{{- if $image.digest -}}
{{ $repository }}@{{ $image.digest }}
{{- else -}}
{{ $repository }}:{{ $image.tag | default $root.Values.image.tag | default $root.Chart.AppVersion }}
{{- end -}}
{{- end }}

{{/* What every pod's spec starts with. */}}
{{- define "rookery.podBasics" -}}
automountServiceAccountToken: false
# Service links would set variables such as METRICS_PORT from the names of other Services.
enableServiceLinks: false
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- with .Values.priorityClassName }}
priorityClassName: {{ quote . }}
{{- end }}
{{- end }}

{{/* Takes a component. */}}
{{- define "rookery.placement" -}}
{{- range $key, $value := pick . "nodeSelector" "tolerations" "affinity" "runtimeClassName" }}
{{- if $value }}
{{ toYaml (dict $key $value) }}
{{- end }}
{{- end }}
{{- end }}

{{/* Takes the hook's weight. */}}
{{- define "rookery.migrationHook" -}}
helm.sh/hook: pre-install,pre-upgrade
helm.sh/hook-weight: {{ quote . }}
helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
{{- end }}

{{/* Slow, because neither CPU nor a backlog shows the tasks that a pod still holds. Takes a component. */}}
{{- define "rookery.scaleDown" -}}
scaleDown:
  stabilizationWindowSeconds: {{ ternary 1800 300 (hasKey . "scratch") }}
  policies: [{ type: Pods, value: 1, periodSeconds: 120 }]
{{- end }}
