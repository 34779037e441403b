image:
  # Build the Dockerfile and push it to your own registry.
  repository: flexsum
  # The chart's appVersion if empty.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of existing secrets.
  pullSecrets: []

# Used while autoscaling is off.
replicas: 2

# The PostgreSQL database that the replicas share. The chart does not install one.
database:
  url: jdbc:postgresql://postgres:5432/flexsum
  existingSecret: flexsum-database
  usernameKey: username
  passwordKey: password

# Set apiKeys, jwt or gateway. With none of them, callers need the key whose hash is in the secret below.
access:
  # Each has a name, scopes, optionally fleets, and the existingSecret and secretKey that hold the key's SHA-256.
  apiKeys: []
  defaultKeySecret: flexsum-api-key
  jwt:
    issuerUri: ""
    jwkSetUri: ""
    audiences: []
    fleetsClaim: fleets
  # True if a gateway checks every caller. Then let only the gateway in, with networkPolicy.apiFrom.
  gateway: false
  # The header in which the gateway names the caller, for the log.
  callerHeader: ""

resources:
  requests:
    cpu: "2"
    memory: 3Gi
  limits:
    memory: 3Gi
# The heap, as a share of the memory limit. The service sizes its budgets by the heap.
heapPercent: 70

# How long running requests may take to finish when a pod stops.
shutdownSeconds: 60
# ecs, logstash, gelf, or "" for plain text.
logFormat: ecs
# More environment, in a container's own form: any setting in docs/operations.md.
extraEnv: []
# For a CA certificate or a public key, say.
extraVolumes: []
extraVolumeMounts: []

service:
  type: ClusterIP
  port: 80

ingress:
  enabled: false
  className: ""
  annotations: {}
  host: ""
  # The service answers under this path too, so nothing needs rewriting.
  path: /
  # The name of an existing secret; no TLS if empty.
  tlsSecret: ""

autoscaling:
  enabled: true
  minReplicas: 2
  maxReplicas: 6
  cpuPercent: 70

disruptionBudget:
  enabled: true
  maxUnavailable: 1

networkPolicy:
  enabled: true
  # Peers that may call the API. If empty: the pods of this namespace. Add your ingress controller or gateway.
  apiFrom: []
  # Peers that may read the metrics.
  metricsFrom:
    - namespaceSelector:
        matchLabels:
          kubernetes.io/metadata.name: monitoring
  # Besides DNS: the database and the token issuer.
  egress:
    - ports:
        - port: 5432
        - port: 443

# Needs the Prometheus Operator.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}

podAnnotations: {}
nodeSelector: {}
tolerations: []
affinity: {}
