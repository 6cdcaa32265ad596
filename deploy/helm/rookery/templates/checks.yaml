{{- /* Refuses what values.schema.json cannot explain well. Renders nothing. */}}
{{- $secret := list "DATABASE_URL" "ROOKERY_ENCRYPTION_KEYS" "TEMPORAL_API_KEY" "PLANE_API_KEY" "SLACK_BOT_TOKEN"
  "SLACK_SIGNING_SECRET" "SLACK_APP_TOKEN" "BOT_PASSWORD" "TEAMS_WEBHOOK_SECRETS" "MS_CLIENT_SECRET"
  "OIDC_CLIENT_SECRET" "ANTHROPIC_API_KEY" "GITHUB_TOKEN" "GITHUB_APP_PRIVATE_KEY"
  "GITHUB_WEBHOOK_SECRET" "DAYTONA_API_KEY" "SMTP_URL" "DISCORD_BOT_TOKEN" "TELEGRAM_BOT_TOKEN"
  "TELEGRAM_WEBHOOK_SECRET" }}
{{- $setBy := dict "PORT" "api.port" "METRICS_PORT" "metrics.port" "ROOKERY_CONFIG" "config"
  "TEMPORAL_ADDRESS" "temporal.address" "TEMPORAL_NAMESPACE" "temporal.namespace"
  "ROOKERY_TRUSTED_PROXIES" "api.trustedProxies" "ROOKERY_WORK_DIR" "workers.coding.scratch"
  "ROOKERY_DRAIN_SECONDS" "the pool's terminationGracePeriodSeconds"
  "ROOKERY_CODING_TASKS" "workers.coding.tasksPerPod" }}
{{- $temporal := .Values.temporal }}
{{- $variables := dict "env" .Values.env }}

{{- range include "rookery.components" . | fromYaml }}
  {{- $_ := set $variables (printf "%s.env" .path) .env }}
  {{- $mode := .autoscaling.mode }}
  {{- if and (ne $mode "none") (gt (int .autoscaling.minReplicas) (int .autoscaling.maxReplicas)) }}
    {{- fail (printf "%s.autoscaling.minReplicas is above maxReplicas" .path) }}
  {{- end }}
  {{- if and (eq $mode "cpu") (not (dig "resources" "requests" "cpu" "" .)) }}
    {{- fail (printf "%s.resources.requests.cpu is needed to scale on CPU" .path) }}
  {{- end }}
  {{- if and (eq $mode "keda") (include "rookery.temporalTls" $) (not $temporal.apiKey.secretName) (not $temporal.tls.clientCertificate.secretName) }}
    {{- fail (printf "%s.autoscaling.mode: KEDA speaks TLS to Temporal only with temporal.apiKey or temporal.tls.clientCertificate" .path) }}
  {{- end }}
{{- end }}

{{- range $path, $env := $variables }}
  {{- range $name, $_ := $env }}
    {{- if has $name $secret }}
      {{- fail (printf "%s.%s is a secret: put it in one of existingSecrets" $path $name) }}
    {{- else if hasKey $setBy $name }}
      {{- fail (printf "%s.%s is set by the chart: use %s" $path $name (get $setBy $name)) }}
    {{- end }}
  {{- end }}
{{- end }}

{{- if not (or .Values.existingSecrets .Values.extraEnv) }}
  {{- fail "existingSecrets must name a Secret with DATABASE_URL and ROOKERY_ENCRYPTION_KEYS" }}
{{- end }}
{{- if eq (int .Values.api.port) (int .Values.metrics.port) }}
  {{- fail "metrics.port must differ from api.port" }}
{{- end }}
{{- if lt (sub (int .Values.api.terminationGracePeriodSeconds) (int .Values.api.preStopSeconds)) 25 }}
  {{- fail "api.preStopSeconds must leave 25 seconds of api.terminationGracePeriodSeconds for requests to finish" }}
{{- end }}
{{- range $path, $ingress := dict "ingress" .Values.ingress "ingress.console" .Values.ingress.console }}
  {{- if and $ingress.enabled (not $ingress.host) }}
    {{- fail (printf "%s.host is needed with %s.enabled" $path $path) }}
  {{- end }}
{{- end }}
{{- with .Values.networkPolicy }}
  {{- if and .egress.enabled (not .enabled) }}
    {{- fail "networkPolicy.egress.enabled needs networkPolicy.enabled" }}
  {{- else if and .egress.enabled (not .egress.rules) }}
    {{- fail "networkPolicy.egress.rules must allow PostgreSQL and Temporal" }}
  {{- end }}
{{- end }}
