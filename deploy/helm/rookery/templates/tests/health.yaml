apiVersion: v1
kind: Pod
metadata:
  {{- include "rookery.metadata" (list . "test") | nindent 2 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "rookery.podBasics" . | nindent 2 }}
  {{- with include "rookery.placement" .Values.api | trim }}{{ nindent 2 . }}{{ end }}
  serviceAccountName: {{ include "rookery.serviceAccountName" . }}
  restartPolicy: Never
  securityContext:
    {{- toYaml (.Values.podSecurityContext | default dict) | nindent 4 }}
  containers:
    - name: health
      image: {{ include "rookery.image" (list . dict) | quote }}
      imagePullPolicy: {{ .Values.image.pullPolicy }}
      command: [node, --input-type=module, --eval]
      args:
        - |
          const response = await fetch(process.env.HEALTH_URL, { signal: AbortSignal.timeout(30000) });
          const health = await response.json();
          console.log(JSON.stringify(health));
          process.exitCode = health.database === 'up' && health.temporal === 'up' ? 0 : 1;
      env:
        - name: HEALTH_URL
          value: http://{{ include "rookery.fullname" . }}-api:{{ .Values.service.port }}/health
      resources:
        requests: { cpu: 50m, memory: 64Mi }
        limits: { memory: 128Mi }
      securityContext:
        {{- toYaml (.Values.securityContext | default dict) | nindent 8 }}
