flexsum:
  data-dir: ./data

server:
  address: 127.0.0.1

spring:
  application:
    name: flexsum
  config:
    import: optional:classpath:operations.yml
  autoconfigure:
    # Errors outside the routes become problems in ContainerProblems.
    exclude: org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration
  main:
    banner-mode: "off"
  datasource:
    # H2 would otherwise hold a commit back for half a second, and keep dead pages for 45; see H2Durability.
    # It takes a relative path only with a "./" somewhere in it.
    url: jdbc:h2:file:${flexsum.data-dir}/./flexsum;WRITE_DELAY=0;RETENTION_TIME=1000;MAX_COMPACT_TIME=0;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0
    hikari:
      connection-timeout: 3000
      validation-timeout: 1000
      # In milliseconds. A writer can wait twice for one row, and both waits must end before the socket's timeout.
      connection-init-sql: SET lock_timeout = 10000
      # PostgreSQL's driver would wait for ever on a server that has gone silent.
      data-source-properties:
        socketTimeout: 30
        loginTimeout: 5

management:
  endpoint:
    health:
      group:
        readiness:
          include: readinessState,db

springdoc:
  api-docs:
    enabled: true
    version: openapi_3_0
  swagger-ui:
    enabled: true
  paths-to-match: /api/**
  default-produces-media-type: application/json
  override-with-generic-response: false
  writer-with-order-by-keys: true

logging:
  level:
    root: warn
    dev.flexsum: info
    org.springframework.boot.tomcat.TomcatWebServer: info
    org.flywaydb.core.internal.database.base.Database: error
    org.springframework.web.servlet.PageNotFound: error
