apiVersion: v1
kind: Service
metadata:
  {{- include "flexsum.metadata" . | nindent 2 }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "flexsum.selector" . | nindent 4 }}
  ports:
    - name: http
      port: {{ .Values.service.port }}
      targetPort: http
---
# A service of its own, so that a load balancer in front of the API never exposes the management port.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "flexsum.name" . }}-metrics
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "flexsum.labels" . | nindent 4 }}
    app.kubernetes.io/component: metrics
spec:
  clusterIP: None
  selector:
    {{- include "flexsum.selector" . | nindent 4 }}
  ports:
    - name: management
      port: 8081
      targetPort: management
