# flexsum and PostgreSQL for one machine: docker compose up
services:
  flexsum:
    build: .
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres:5432/flexsum
      SPRING_DATASOURCE_USERNAME: flexsum
      SPRING_DATASOURCE_PASSWORD: ${POSTGRES_PASSWORD:-flexsum}
      # The port above is published on loopback only, and that stands in for a gateway.
      # Set up API keys or tokens before you publish it more widely.
      FLEXSUM_ACCESS_GATEWAY: "true"
      FLEXSUM_ACCESS_ALLOWEDHOSTS: localhost
      FLEXSUM_DEMO: ${FLEXSUM_DEMO:-false}
    depends_on:
      postgres:
        condition: service_healthy
    mem_limit: 3g
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    stop_grace_period: 70s
    restart: unless-stopped

  postgres:
    image: postgres:17
    environment:
      POSTGRES_DB: flexsum
      POSTGRES_USER: flexsum
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-flexsum}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that first sets the database up listens on its socket only.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=flexsum"]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  postgres:
