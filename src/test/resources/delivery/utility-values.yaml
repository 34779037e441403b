image:
  pullSecrets: [registry]
access:
  apiKeys:
    - {name: operator, scopes: [read, write], existingSecret: keys, secretKey: operator}
    - {name: north, scopes: [read], fleets: [north, north-east], existingSecret: keys, secretKey: north}
  jwt:
    jwkSetUri: https://login.example/keys
    audiences: [flexsum]
    fleetsClaim: grids
ingress:
  enabled: true
  className: nginx
  annotations:
    nginx.ingress.kubernetes.io/proxy-body-size: 256m
  host: grid.example
  path: /flex
  tlsSecret: grid-tls
networkPolicy:
  apiFrom:
    - namespaceSelector:
        matchLabels:
          kubernetes.io/metadata.name: ingress
serviceMonitor:
  enabled: true
  labels:
    release: prometheus
extraEnv:
  - {name: FLEXSUM_LIMITS_BODYSIZE, value: 1MB}
extraVolumes:
  - {name: ca, secret: {secretName: database-ca}}
extraVolumeMounts:
  - {name: ca, mountPath: /ca}
nodeSelector:
  pool: compute
