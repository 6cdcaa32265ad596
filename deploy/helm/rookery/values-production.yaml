# Temporal Cloud with an API key, PostgreSQL with a private CA, KEDA and the Prometheus Operator.
# The names and ids are made up.
image:
  repository: registry.example.com/rookery

existingSecrets: [rookery]

env:
  MS_TENANT_ID: 00000000-0000-4000-8000-000000000000
  SLACK_ADMIN_CHANNEL_ID: C0ADMINS

config:
  timezone: Europe/London
  admins: [ada@example.com]
  membership:
    teams:
      - name: Engineering
        groupId: c0000000-0000-4000-8000-000000000001
        approvers: { slackGroups: [S0APPROVERS] }
  analytics:
    teams:
      - name: Engineering
        owners: [ada@example.com]
        workingHours: { start: '09:00', end: '17:30' }
  coding:
    allow: { slackGroups: [S0ENGINEERS] }
    budget: { weeklyTokens: 50000000 }
    repositories:
      - name: api
        github: example/api
        setup: npm ci
        test: npm test
        allowHosts: [registry.npmjs.org]

temporal:
  address: rookery.example.tmprl.cloud:7233
  namespace: rookery.example
  apiKey: { secretName: rookery-temporal }

database:
  ca: { secretName: rookery-postgres-ca }

api:
  trustedProxies: [10.0.0.0/16]
  autoscaling: { mode: cpu }

workers:
  main:
    autoscaling: { mode: keda }
  coding:
    replicas: 2
    scratch: { size: 50Gi, storageClassName: fast }
    sandbox: { userNamespaces: true }
    # These pods run code that a model wrote, so they get nodes of their own.
    nodeSelector: { pool: agents }
    tolerations:
      - { key: pool, value: agents, effect: NoSchedule }

ingress:
  enabled: true
  host: hooks.example.com
  className: public
  tlsSecretName: rookery-hooks-tls
  console:
    enabled: true
    host: rookery.internal.example.com
    className: internal
    tlsSecretName: rookery-console-tls

networkPolicy:
  apiFrom:
    - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: ingress } }
  metricsFrom:
    - namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } }
  egress:
    enabled: true
    rules:
      - to: [{ ipBlock: { cidr: 10.20.0.0/24 } }]
        ports: [{ port: 5432 }]
      # Temporal Cloud's addresses are not fixed.
      - ports: [{ port: 7233 }]

metrics:
  serviceMonitor: { enabled: true, labels: { release: prometheus } }
  prometheusRule: { enabled: true, labels: { release: prometheus } }
  dashboard: { enabled: true }
