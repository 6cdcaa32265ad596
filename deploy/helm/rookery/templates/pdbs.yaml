{{- range $name, $component := include "rookery.components" . | fromYaml }}
{{- $most := ternary .replicas .autoscaling.maxReplicas (eq .autoscaling.mode "none") }}
{{- if and $.Values.disruptionBudget.enabled (gt (int $most) 1) }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "rookery.metadata" (list $ $name) | nindent 2 }}
spec:
  maxUnavailable: {{ $.Values.disruptionBudget.maxUnavailable }}
  # A pod that is not ready serves nobody, and must not hold up a node's drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "rookery.selector" (list $ $name) | nindent 6 }}
{{- end }}
{{- end }}
