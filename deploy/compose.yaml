# arctour with Prometheus and Grafana, on this machine's loopback only. See docs/deploy.md.
name: arctour

services:
  arctour:
    build: ..
    image: arctour:0.1.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:8080:8080
    volumes:
      - jobs:/var/lib/arctour
    # The server takes its number of workers and its memory budget from these limits.
    cpus: 2
    mem_limit: 4g
    # Docker's default of 10 s is shorter than the drain delay and the grace period.
    stop_grace_period: 35s
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - metrics:/prometheus

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:3000:3000
    environment:
      # Anybody on this machine may look, and nobody may sign in.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/arctour.json
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/arctour.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/arctour.yaml:ro
      - ./grafana/dashboard.json:/etc/grafana/dashboards/arctour.json:ro

volumes:
  jobs:
  metrics:
