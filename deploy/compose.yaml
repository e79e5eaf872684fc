# docs/deployment.md has the steps. `goldenhour provision compose` writes ./provisioned.
name: goldenhour

x-hardened: &hardened
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  networks: [inside]
  logging: {driver: local}

x-service: &service
  <<: *hardened
  image: ${GOLDENHOUR_IMAGE:-goldenhour}
  pull_policy: ${GOLDENHOUR_PULL:-never}
  environment:
    OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4318
  volumes: ["./provisioned/mounts/trust:/etc/goldenhour/trust:ro"]
  mem_limit: 512m
  stop_grace_period: 25s
  # Only for a quiet first start: a service waits for its servers by itself.
  depends_on:
    nats: {condition: service_started}
    roles: {condition: service_completed_successfully}

services:
  web:
    <<: *service
    command: [run, --web]
    depends_on: {}
  admin:
    <<: *service
    command: [run, admin]
    env_file: provisioned/env/admin.env
    networks: [inside, outside] # for alerts and single sign-on
  triage:
    <<: *service
    command: [run, triage]
    env_file: provisioned/env/triage.env
  monitor-reader:
    <<: *service
    command: [run, monitor-reader]
    env_file: provisioned/env/monitor-reader.env
    networks: [inside, outside]
    # MLLP has no sign-in, so only the address that faces the monitors' network is opened.
    ports: ["${MONITORS_ADDRESS:-127.0.0.1}:${MONITORS_PORTS:-2575-2590}:${MONITORS_PORTS:-2575-2590}"]
  pdf-render:
    <<: *service
    command: [run, pdf-render]
    env_file: provisioned/env/pdf-render.env
  his-exporter:
    <<: *service
    command: [run, his-exporter]
    env_file: provisioned/env/his-exporter.env
    networks: [inside, outside]
  warehouse-exporter:
    <<: *service
    command: [run, warehouse-exporter]
    env_file: provisioned/env/warehouse-exporter.env
    networks: [inside, outside]
  dispatch:
    <<: *service
    command: [run, dispatch]
    env_file: provisioned/env/dispatch.env
    networks: [inside, outside] # for tiles and the geocoder
  ems-sync:
    <<: *service
    command: [run, ems-sync]
    env_file: provisioned/env/ems-sync.env
    networks: [inside, outside]
  heartbeat:
    <<: *service
    command: [run, heartbeat]
    env_file: provisioned/env/heartbeat.env
    networks: [inside, outside]
  bed-status:
    <<: *service
    command: [run, bed-status]
    env_file: provisioned/env/bed-status.env
    volumes:
      - ./provisioned/mounts/trust:/etc/goldenhour/trust:ro
      - ./adt-tls:/etc/goldenhour/monitor-tls:ro
    networks: [inside, outside] # a port cannot be published from an internal network
    # MLLP has no sign-in, so only the address that faces the hospital's own system is opened.
    ports: ["${ADT_ADDRESS:-127.0.0.1}:${ADT_PORTS:-2600-2603}:${ADT_PORTS:-2600-2603}"]
  hislive-sync:
    <<: *service
    command: [run, hislive-sync]
    env_file: provisioned/env/hislive-sync.env
    networks: [inside, outside]
  hospital-finder:
    <<: *service
    command: [run, hospital-finder]
    env_file: provisioned/env/hospital-finder.env
    networks: [inside, outside] # for travel times

  proxy:
    <<: *hardened
    image: caddy:2.11.2-alpine
    user: "10002:10002"
    cap_add: [NET_BIND_SERVICE] # the image's program carries it, and does not start without it
    command: [caddy, run, --config, /etc/caddy/Caddyfile]
    environment: {XDG_CONFIG_HOME: /tmp, XDG_DATA_HOME: /tmp}
    volumes:
      - ./compose/Caddyfile:/etc/caddy/Caddyfile:ro
      - ./provisioned/mounts/proxy:/provisioned:ro
    networks: [inside, outside]
    ports: ["${HTTPS_PORT:-443}:8443", "3000:3443"]

  nats:
    <<: *hardened
    image: nats:2.10.27-alpine
    command: [nats-server, --config, /etc/nats/nats.conf]
    volumes:
      - ./compose/nats.conf:/etc/nats/nats.conf:ro
      - ./provisioned/mounts/nats:/etc/nats/provisioned:ro
      - nats:/var/lib/nats

  postgres:
    <<: *hardened
    image: postgres:18-trixie
    user: postgres
    # PostgreSQL takes a key only from a file that is its own.
    entrypoint: [sh, -c, 'install -m 600 /provisioned/server.pem /tmp/server.pem && exec docker-entrypoint.sh "$$@"', sh]
    command:
      - postgres
      - --ssl=on
      - --ssl_cert_file=/tmp/server.pem
      - --ssl_key_file=/tmp/server.pem
      - --hba_file=/etc/postgresql/pg_hba.conf
      - --max_connections=200
      - --timezone=UTC
      # An error's text, detail and statement can all quote a patient's data.
      - --log_min_messages=log
      - --log_error_verbosity=terse
      - --log_min_error_statement=panic
    env_file: provisioned/env/postgres.env
    environment:
      POSTGRES_USER: goldenhour
      POSTGRES_DB: goldenhour
      POSTGRES_INITDB_ARGS: -E UTF8 --locale=C --locale-provider=builtin --builtin-locale=C.UTF-8
    volumes:
      - ./compose/pg_hba.conf:/etc/postgresql/pg_hba.conf:ro
      - ./provisioned/mounts/postgres:/provisioned:ro
      - postgres:/var/lib/postgresql
    tmpfs: [/tmp, "/run/postgresql:mode=1777"]
    shm_size: 256m
    stop_grace_period: 60s
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, goldenhour]
      interval: 5s
      start_period: 120s

  # Runs at every `up`, so a service of a later release gets its role.
  roles:
    <<: *hardened
    image: postgres:18-trixie
    user: postgres
    restart: "no"
    entrypoint: [psql]
    command: [--quiet, --single-transaction, --set, ON_ERROR_STOP=1, --file, /provisioned/roles.sql]
    env_file: provisioned/env/roles.env
    environment:
      PGHOST: postgres
      PGPORT: "5432"
      PGUSER: goldenhour
      PGSSLMODE: verify-full
      PGSSLROOTCERT: /etc/goldenhour/trust/ca.crt
    volumes:
      - ./provisioned/mounts/roles:/provisioned:ro
      - ./provisioned/mounts/trust:/etc/goldenhour/trust:ro
    depends_on:
      postgres: {condition: service_healthy}

  collector:
    <<: *hardened
    image: otel/opentelemetry-collector:0.135.0
    command: [--config, /etc/otelcol/config.yaml]
    volumes: ["./compose/collector.yaml:/etc/otelcol/config.yaml:ro"]
    mem_limit: 256m

  tempo:
    <<: *hardened
    image: grafana/tempo:2.8.2
    command: [-config.file=/etc/tempo.yaml]
    volumes: ["./compose/tempo.yaml:/etc/tempo.yaml:ro", "tempo:/var/tempo"]
    mem_limit: 1g

  prometheus:
    <<: *hardened
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=30d
      - --storage.tsdb.retention.size=5GB
    volumes:
      - ./compose/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./monitoring/rules.yml:/etc/prometheus/rules.yml:ro
      - prometheus:/prometheus
    mem_limit: 1g

  grafana:
    <<: *hardened
    image: grafana/grafana:12.2.0
    env_file: provisioned/env/grafana.env
    environment:
      GF_SECURITY_COOKIE_SECURE: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_PLUGINS_PREINSTALL_DISABLED: "true"
    volumes:
      - ./compose/grafana-datasources.yaml:/etc/grafana/provisioning/datasources/goldenhour.yaml:ro
      - ./compose/grafana-dashboards.yaml:/etc/grafana/provisioning/dashboards/goldenhour.yaml:ro
      - ./monitoring/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    mem_limit: 512m

networks:
  inside: {internal: true}
  outside: {}

volumes:
  postgres: {}
  nats: {}
  tempo: {}
  prometheus: {}
  grafana: {}
