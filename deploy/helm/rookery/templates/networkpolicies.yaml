{{- $policy := .Values.networkPolicy }}
{{- if $policy.enabled }}
{{- range $name, $component := include "rookery.components" . | fromYaml }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "rookery.metadata" (list $ $name) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "rookery.selector" (list $ $name) | nindent 6 }}
  policyTypes: [Ingress{{ if $policy.egress.enabled }}, Egress{{ end }}]
  ingress:
    - ports: [{ port: {{ $.Values.metrics.port }} }]
      {{- with $policy.metricsFrom }}
      from:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    {{- if eq $name "api" }}
    - ports: [{ port: {{ .port }} }]
      {{- with $policy.apiFrom }}
      from:
        {{- toYaml . | nindent 8 }}
        - podSelector:
            matchLabels:
              {{- include "rookery.selector" (list $ "test") | nindent 14 }}
      {{- end }}
    {{- end }}
  {{- if $policy.egress.enabled }}
  egress:
    {{- include "rookery.egress" $ | nindent 4 }}
  {{- end }}
{{- end }}
{{- end }}
