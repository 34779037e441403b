{{- if .Values.networkPolicy.enabled }}
{{- if and (or .Values.ingress.enabled .Values.access.gateway) (not .Values.networkPolicy.apiFrom) }}
{{- fail "networkPolicy.apiFrom must name the ingress controller or gateway that calls the API" }}
{{- end }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "flexsum.metadata" . | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "flexsum.selector" . | nindent 6 }}
  policyTypes: ["Ingress", "Egress"]
  ingress:
    - ports:
        - port: http
      from:
        {{- .Values.networkPolicy.apiFrom | default (list (dict "podSelector" dict)) | toYaml | nindent 8 }}
    {{- with .Values.networkPolicy.metricsFrom }}
    - ports:
        - port: management
      from:
        {{- toYaml . | nindent 8 }}
    {{- end }}
  egress:
    - ports:
        - port: 53
          protocol: UDP
        - port: 53
          protocol: TCP
    {{- with .Values.networkPolicy.egress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
{{- end }}
