{{- define "flexsum.env" -}}
# With no CPU limit the JVM would count all the node's cores, so it is told of the request.
- name: CORES
  valueFrom:
    resourceFieldRef:
      resource: {{ ternary "requests.cpu" "limits.cpu" (empty .Values.resources.limits.cpu) }}
- name: JDK_JAVA_OPTIONS
  value: -XX:MaxRAMPercentage={{ .Values.heapPercent }} -XX:ActiveProcessorCount=$(CORES) -XX:+UseG1GC -XX:+ExitOnOutOfMemoryError
- name: SERVER_PORT
  value: "8080"
- name: MANAGEMENT_SERVER_PORT
  value: "8081"
- name: SPRING_LIFECYCLE_TIMEOUTPERSHUTDOWNPHASE
  value: {{ .Values.shutdownSeconds }}s
{{- with .Values.logFormat }}
- name: LOGGING_STRUCTURED_FORMAT_CONSOLE
  value: {{ . }}
{{- end }}
{{- if and .Values.ingress.enabled (ne .Values.ingress.path "/") }}
- name: SERVER_SERVLET_CONTEXTPATH
  value: {{ .Values.ingress.path | quote }}
{{- end }}
{{- with .Values.database }}
- name: SPRING_DATASOURCE_URL
  value: {{ .url | quote }}
- name: SPRING_DATASOURCE_USERNAME
  {{- include "flexsum.fromSecret" (list .existingSecret .usernameKey) | nindent 2 }}
- name: SPRING_DATASOURCE_PASSWORD
  {{- include "flexsum.fromSecret" (list .existingSecret .passwordKey) | nindent 2 }}
{{- end }}
{{- include "flexsum.accessEnv" .Values.access }}
{{- with .Values.extraEnv }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{- define "flexsum.accessEnv" }}
{{- $tokens := or .jwt.issuerUri .jwt.jwkSetUri }}
{{- $keys := .apiKeys }}
{{- if not (or $keys $tokens .gateway) }}
{{- $keys = list (dict "name" "default" "scopes" (list "read" "write") "existingSecret" .defaultKeySecret "secretKey" "sha256") }}
{{- end }}
{{- range $index, $key := $keys }}
- name: FLEXSUM_ACCESS_APIKEYS_{{ $index }}_NAME
  value: {{ $key.name | quote }}
- name: FLEXSUM_ACCESS_APIKEYS_{{ $index }}_SHA256
  {{- include "flexsum.fromSecret" (list $key.existingSecret $key.secretKey) | nindent 2 }}
- name: FLEXSUM_ACCESS_APIKEYS_{{ $index }}_SCOPES
  value: {{ join "," $key.scopes | quote }}
{{- with $key.fleets }}
- name: FLEXSUM_ACCESS_APIKEYS_{{ $index }}_FLEETS
  value: {{ join "," . | quote }}
{{- end }}
{{- end }}
{{- if $tokens }}
{{- with .jwt.issuerUri }}
- name: SPRING_SECURITY_OAUTH2_RESOURCESERVER_JWT_ISSUERURI
  value: {{ . | quote }}
{{- end }}
{{- with .jwt.jwkSetUri }}
- name: SPRING_SECURITY_OAUTH2_RESOURCESERVER_JWT_JWKSETURI
  value: {{ . | quote }}
{{- end }}
- name: SPRING_SECURITY_OAUTH2_RESOURCESERVER_JWT_AUDIENCES
  value: {{ join "," .jwt.audiences | required "access.jwt.audiences must name this service's audience" | quote }}
- name: FLEXSUM_ACCESS_FLEETSCLAIM
  value: {{ .jwt.fleetsClaim | quote }}
{{- end }}
{{- if .gateway }}
- name: FLEXSUM_ACCESS_GATEWAY
  value: "true"
- name: FLEXSUM_ACCESS_CALLERHEADER
  value: {{ .callerHeader | quote }}
{{- end }}
{{- end }}

{{- define "flexsum.fromSecret" -}}
valueFrom:
  secretKeyRef:
    name: {{ first . | quote }}
    key: {{ last . | quote }}
{{- end }}
