{{/* Short enough to take the longest suffix, "-worker-coding", within 63 characters. */}}
{{- define "rookery.fullname" -}}
{{- $name := ternary .Release.Name (printf "%s-rookery" .Release.Name) (contains "rookery" .Release.Name) -}}
{{- .Values.fullnameOverride | default $name | trunc 48 | trimSuffix "-" -}}
{{- end }}

{{/* Takes (list ROOT COMPONENT). Without a component, it selects the whole release. */}}
{{- define "rookery.selector" -}}
app.kubernetes.io/name: rookery
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
{{- range rest . }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}

{{- define "rookery.labels" -}}
{{- $root := first . -}}
{{ include "rookery.selector" . }}
app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ $root.Release.Service }}
helm.sh/chart: {{ printf "rookery-%s" $root.Chart.Version | replace "+" "_" }}
{{- end }}

{{/* The name, namespace and labels of a component's resource. Takes (list ROOT COMPONENT). */}}
{{- define "rookery.metadata" -}}
{{- $root := first . -}}
name: {{ prepend (rest .) (include "rookery.fullname" $root) | join "-" }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "rookery.labels" . | nindent 2 }}
{{- end }}

{{- define "rookery.serviceAccountName" -}}
{{- .Values.serviceAccount.name | default (ternary (include "rookery.fullname" .) "default" .Values.serviceAccount.create) -}}
{{- end }}
