{{- if .Values.migration.enabled }}
{{- $id := list . "migrate" }}
{{- /* A hook runs before the release's own resources exist or change, so it brings what it needs. */}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "rookery.metadata" $id | nindent 2 }}
  annotations:
    {{- include "rookery.migrationHook" -1 | nindent 4 }}
data:
  {{- include "rookery.configData" . | nindent 2 }}
{{- if .Values.networkPolicy.egress.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "rookery.metadata" $id | nindent 2 }}
  annotations:
    {{- include "rookery.migrationHook" -1 | nindent 4 }}
spec:
  podSelector:
    matchLabels:
      {{- include "rookery.selector" $id | nindent 6 }}
  policyTypes: [Ingress, Egress]
  egress:
    {{- include "rookery.egress" . | nindent 4 }}
{{- end }}
---
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "rookery.metadata" $id | nindent 2 }}
  annotations:
    {{- include "rookery.migrationHook" 0 | nindent 4 }}
spec:
  backoffLimit: 3
  activeDeadlineSeconds: {{ .Values.migration.activeDeadlineSeconds }}
  # Status 2 means bad settings, which another attempt cannot mend.
  podFailurePolicy:
    rules:
      - action: FailJob
        onExitCodes: { operator: In, values: [2] }
  template:
    metadata:
      labels:
        {{- merge (include "rookery.labels" $id | fromYaml) .Values.podLabels | toYaml | nindent 8 }}
      {{- with .Values.migration.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      {{- include "rookery.podBasics" . | nindent 6 }}
      {{- with include "rookery.placement" .Values.api | trim }}{{ nindent 6 . }}{{ end }}
      {{- if not .Values.serviceAccount.create }}
      serviceAccountName: {{ include "rookery.serviceAccountName" . }}
      {{- end }}
      restartPolicy: Never
      securityContext:
        {{- toYaml (.Values.podSecurityContext | default dict) | nindent 8 }}
      containers:
        - name: rookery
          image: {{ include "rookery.image" (list . dict) | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args: [migrate]
          {{- include "rookery.environment" (list . dict) | nindent 10 }}
          resources:
            {{- toYaml (.Values.migration.resources | default dict) | nindent 12 }}
          securityContext:
            {{- toYaml (.Values.securityContext | default dict) | nindent 12 }}
          volumeMounts:
            {{- include "rookery.volumeMounts" . | nindent 12 }}
      volumes:
        {{- include "rookery.volumes" (list . (printf "%s-migrate" (include "rookery.fullname" .))) | nindent 8 }}
{{- end }}
