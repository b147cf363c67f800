# A demonstration on one machine: docker compose up --build. See docs/operations.md.
x-tailwatch: &tailwatch
  build: { context: ., dockerfile: deploy/Dockerfile }
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    kafka: { condition: service_healthy }

# docker compose --profile cluster up --build adds a cluster on the same feed. See docs/scaling.md.
x-cluster: &cluster
  <<: *tailwatch
  profiles: [cluster]
  restart: on-failure
  entrypoint: [sh, -ec, 'TAILWATCH_READ_TOKEN="$$(cat /run/tailwatch/token)" exec tailwatch "$$@"', tailwatch]
  volumes:
    - ./deploy/kubernetes/tailwatch.yaml:/etc/tailwatch/tailwatch.yaml:ro
    - token:/run/tailwatch:ro
  depends_on:
    cluster-setup: { condition: service_completed_successfully }

services:
  kafka:
    image: apache/kafka:4.4.0
    ports: ["127.0.0.1:9092:9094"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: INTERNAL://:9092,CONTROLLER://localhost:9093,HOST://:9094
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka:9092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT,HOST:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:9092", --list]
      interval: 10s
      timeout: 20s
      retries: 12

  # Real rates from 2 January 2015, a day every two seconds.
  feed:
    <<: *tailwatch
    command: [feed, examples/ecb-2015-2020.csv, --to, "kafka://kafka:9092/ticks", --partitions, "1", --speed, "43200"]

  tailwatch:
    <<: *tailwatch
    restart: unless-stopped
    ports: ["127.0.0.1:9464:9464"]
    # The first start makes a token, which Prometheus reads from the shared volume.
    entrypoint: [sh, -ec]
    command:
      - |
        [ -s /run/tailwatch/token ] || node -p 'crypto.randomUUID()' > /run/tailwatch/token
        export TAILWATCH_READ_TOKEN="$$(cat /run/tailwatch/token)"
        exec tailwatch run deploy/compose-desk.yaml
    volumes:
      - ./deploy/compose-desk.yaml:/opt/tailwatch/deploy/compose-desk.yaml:ro
      - state:/var/lib/tailwatch
      - token:/run/tailwatch
    tmpfs: [/tmp]
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:9464/healthz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
      interval: 15s
      start_period: 1m

  cluster-setup:
    <<: *cluster
    command: [cluster, /etc/tailwatch/tailwatch.yaml]
    # For its token. By then the feed has made its topic.
    depends_on:
      tailwatch: { condition: service_healthy }

  bars:
    <<: *cluster
    command: [run, /etc/tailwatch/tailwatch.yaml, --role, bars]
    deploy: { replicas: 2 }

  risk:
    <<: *cluster
    command: [run, /etc/tailwatch/tailwatch.yaml, --role, risk]
    deploy: { replicas: 3 }
    ports: ["127.0.0.1:9465-9467:9464"]

  prometheus:
    image: prom/prometheus:v2.42.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - token:/run/tailwatch:ro

  alertmanager:
    image: prom/alertmanager:v0.25.0
    restart: unless-stopped
    ports: ["127.0.0.1:9093:9093"]
    volumes:
      - ./deploy/alertmanager:/etc/alertmanager:ro

  grafana:
    image: grafana/grafana:11.3.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      # Anyone may look, and there is no account with a default password.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/desk.json
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro

volumes:
  state:
  token:
