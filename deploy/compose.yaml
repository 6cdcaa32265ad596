# Rookery on one host, with .env and rookery.yaml from the checkout's root. From there:
#   docker compose --env-file .env --file deploy/compose.yaml --profile temporal up --detach
name: rookery

x-rookery: &rookery
  image: localhost/rookery
  pull_policy: never
  env_file: ../.env
  environment: &environment
    DATABASE_URL: postgres://rookery:${POSTGRES_PASSWORD:?set it in .env}@postgres/rookery
    TEMPORAL_ADDRESS: ${TEMPORAL_ADDRESS:-temporal:7233}
    ROOKERY_CONFIG: /etc/rookery/rookery.yaml
    ROOKERY_WORK_DIR: /var/lib/rookery/work
    HOST: 0.0.0.0
    PORT: '3978'
    METRICS_PORT: '9464'
  configs:
    - { source: policy, target: /etc/rookery/rookery.yaml }
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

x-service: &service
  <<: *rookery
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    migrate: { condition: service_completed_successfully }
  healthcheck:
    test:
      - CMD
      - node
      - --eval
      - "fetch('http://127.0.0.1:9464/health/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"
    interval: 15s
    timeout: 10s
    start_period: 60s

services:
  migrate:
    <<: *rookery
    build: ..
    pull_policy: build
    command: [migrate]
    depends_on:
      postgres: { condition: service_healthy }
      temporal: { condition: service_healthy, required: false }

  api:
    <<: *service
    command: [api]
    # Put a proxy with TLS in front of it.
    ports: ['127.0.0.1:3978:3978']

  worker:
    <<: *service
    command: [worker, --queues, main]

  coding:
    <<: *service
    profiles: [coding]
    command: [worker, --queues, coding]
    environment:
      <<: *environment
      ROOKERY_DRAIN_SECONDS: '590'
    stop_grace_period: 600s
    volumes: ['work:/var/lib/rookery']
    # Bubblewrap makes namespaces and mounts, which Docker's default profiles forbid.
    security_opt:
      - no-new-privileges:true
      - seccomp=unconfined
      - apparmor=unconfined
      - systempaths=unconfined
    mem_limit: 6g
    pids_limit: 4096

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: rookery
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      # Over TCP, since the server that runs during the first set-up listens on a socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=rookery]
      interval: 3s
      retries: 20

  # The development server, for a trial. For production, set TEMPORAL_ADDRESS and leave this off.
  temporal:
    image: temporalio/temporal:1.9.1
    profiles: [temporal]
    restart: unless-stopped
    command:
      - server
      - start-dev
      - --ip=0.0.0.0
      - --headless
      - --db-filename=/home/temporal/temporal.db
      - --sqlite-pragma=journal_mode=WAL
    volumes: ['temporal:/home/temporal']
    healthcheck:
      test: [CMD, temporal, operator, cluster, health]
      interval: 3s
      retries: 20

configs:
  policy: { file: ../rookery.yaml }

volumes:
  postgres:
  temporal:
  work:
