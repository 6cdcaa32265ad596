apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "rookery.metadata" (list .) | nindent 2 }}
data:
  {{- include "rookery.configData" . | nindent 2 }}
