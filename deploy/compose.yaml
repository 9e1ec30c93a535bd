# One API node, two workers, PostgreSQL, Prometheus and Grafana. See docs/operations.md.
#   POSTGRES_PASSWORD=… docker compose -f deploy/compose.yaml up --build
name: lastleg

x-node: &node
  build: ..
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    postgres: {condition: service_healthy}

x-environment: &environment
  LASTLEG_DATABASE_URL: postgres://lastleg@postgres/lastleg?sslmode=disable
  PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for PostgreSQL}
  # The ports below are on the host's loopback only. Before you publish one, make a key, which every node then asks for:
  #   docker compose -f deploy/compose.yaml run --rm api keys create NAME
  LASTLEG_ALLOW_UNAUTHENTICATED: "true"

services:
  api:
    <<: *node
    environment:
      <<: *environment
      LASTLEG_WORKERS: "0"
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *node
    environment:
      <<: *environment
      LASTLEG_WORKERS: "2"
    deploy:
      replicas: 2

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: lastleg
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for PostgreSQL}
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=lastleg]
      interval: 2s
      retries: 30
    volumes: ["postgres:/var/lib/postgresql/data"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/lastleg.json
    ports: ["127.0.0.1:3000:3000"]
    volumes: ["./grafana/provisioning:/etc/grafana/provisioning:ro", "./grafana/dashboards:/etc/grafana/dashboards:ro"]

volumes:
  postgres:
  prometheus:
