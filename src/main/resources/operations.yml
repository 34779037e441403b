server:
  shutdown: graceful
  request.header.forwarded:
    strategy: framework
    naming: x-forwarded
    use-prefix: true
  tomcat:
    # A client that is still sending reads its refusal only if the rest of its body is taken off the wire.
    max-swallow-size: 1GB

spring:
  lifecycle.timeout-per-shutdown-phase: 60s
  # These would read a body before the guard has weighed it.
  mvc.formcontent.filter.enabled: false
  servlet.multipart.enabled: false

management:
  endpoints.web.exposure.include: health, prometheus
  endpoint.health.probes.enabled: true
  observations.enable.spring.security: false
  metrics.distribution.slo:
    "[http.server.requests]": &latencies 5ms, 25ms, 100ms, 250ms, 1s, 2500ms, 10s, 30s, 120s
    "[flexsum.query]": *latencies

logging:
  pattern.correlation: "%replace([%X{requestId} %X{caller}] ){'^\\[ \\] $', ''}"
