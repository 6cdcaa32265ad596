{{- $webhooks := list "/api/messages" "/api/slack/events" "/api/slack/interactions" "/api/github/events"
  "/webhook/telegram" }}
{{- range $name, $ingress := dict "webhooks" .Values.ingress "console" .Values.ingress.console }}
{{- if .enabled }}
{{- $everything := eq $name "console" }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "rookery.metadata" (list $ $name) | nindent 2 }}
  {{- with .annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with .className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- if .tlsSecretName }}
  tls:
    - hosts: [{{ quote .host }}]
      secretName: {{ quote .tlsSecretName }}
  {{- end }}
  rules:
    - host: {{ quote .host }}
      http:
        paths:
          {{- range ternary (list "/") $webhooks $everything }}
          - path: {{ . }}
            pathType: {{ ternary "Prefix" "Exact" $everything }}
            backend:
              service:
                name: {{ include "rookery.fullname" $ }}-api
                port: { name: http }
          {{- end }}
{{- end }}
{{- end }}
