{{- define "flexsum.name" -}}
{{- ternary .Release.Name (printf "%s-flexsum" .Release.Name) (contains "flexsum" .Release.Name) | trunc 55 | trimSuffix "-" -}}
{{- end }}

{{- define "flexsum.selector" -}}
app.kubernetes.io/name: flexsum
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "flexsum.labels" -}}
{{ include "flexsum.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{- define "flexsum.metadata" -}}
name: {{ include "flexsum.name" . }}
namespace: {{ .Release.Namespace | quote }}
labels:
  {{- include "flexsum.labels" . | nindent 2 }}
{{- end }}
