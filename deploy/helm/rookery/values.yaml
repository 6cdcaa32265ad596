# The chart runs Rookery only. Bring PostgreSQL, a Temporal namespace, an image and a Secret.
# values-minimal.yaml and values-production.yaml are worked examples.

fullnameOverride: ''

image:
  # No image is published. Build the Dockerfile, push it, and name it here.
  repository: localhost/rookery
  # Default: the chart's appVersion. A digest wins over a tag.
  tag: ''
  digest: ''
  pullPolicy: IfNotPresent
  pullSecrets: []

# Every key of these Secrets becomes a variable: DATABASE_URL, ROOKERY_ENCRYPTION_KEYS, and the
# credentials of each service. They must exist before the install.
existingSecrets: [rookery]
# Helm cannot see a Secret change. Change this with it, and every pod restarts.
secretsRevision: ''

# The contents of rookery.yaml. A change restarts every pod.
config: {}
# Variables that are not secret, by name.
env: {}
# Variables in Kubernetes' own form, for `valueFrom`.
extraEnv: []
logLevel: info
# Where browsers reach the API. Default: the console's Ingress, if there is one.
publicUrl: ''

temporal:
  address: temporal-frontend.temporal.svc:7233
  namespace: default
  uiUrl: ''
  # An API key, a CA, a client certificate or a server name each turn TLS on.
  apiKey: { secretName: '', key: api-key }
  tls:
    enabled: false
    serverName: ''
    ca: { secretName: '', key: ca.crt }
    clientCertificate: { secretName: '', certKey: tls.crt, keyKey: tls.key }

database:
  # Turns on TLS, verified against this CA. For a public CA, put sslmode in DATABASE_URL instead.
  ca: { secretName: '', key: ca.crt }

api:
  port: 3978
  # Addresses or ranges of the ingress controller, so that rate limits see the real client.
  trustedProxies: []
  # How long a pod goes on serving once it is told to stop, while load balancers forget it.
  preStopSeconds: 5
  replicas: 2
  autoscaling:
    # none or cpu.
    mode: none
    minReplicas: 2
    maxReplicas: 6
    targetCpuPercent: 70
  terminationGracePeriodSeconds: 45
  resources:
    requests: { cpu: 250m, memory: 384Mi }
    limits: { memory: 768Mi }
  env: {}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

workers:
  # Workflows, and calls to chat, Graph and GitHub.
  main:
    replicas: 2
    autoscaling:
      # none, cpu, or keda for the task queue's backlog (KEDA 2.17 or newer).
      mode: none
      minReplicas: 2
      maxReplicas: 8
      targetCpuPercent: 70
      targetQueueSize: 20
    terminationGracePeriodSeconds: 45
    resources:
      requests: { cpu: 500m, memory: 768Mi }
      limits: { memory: 1536Mi }
    env: {}
    podAnnotations: {}
    nodeSelector: {}
    tolerations: []
    affinity: {}

  # Coding agents and their checks. This pool exists when `config` has a `coding` section.
  coding:
    # Any of repository, tag and digest, for an image with your repositories' toolchains,
    # and with Claude Code or OpenCode if a repository names one as its agent.
    image: {}
    tasksPerPod: 2
    scratch:
      size: 20Gi
      # With a class, each pod gets a volume of its own. Without, it uses the node's disk.
      storageClassName: ''
    sandbox:
      # Lets bubblewrap work, by giving the pod a user namespace and the profiles below. Without it,
      # most runtimes block bubblewrap, and Rookery refuses coding tasks.
      userNamespaces: false
      seccompProfile: { type: Unconfined }
      appArmorProfile: { type: Unconfined }
    runtimeClassName: ''
    replicas: 1
    autoscaling:
      # none or cpu. A task that waits for room is a retry, which KEDA does not see as backlog.
      mode: none
      minReplicas: 1
      maxReplicas: 4
      targetCpuPercent: 70
    # The step in hand gets all but 10 seconds of this. Then its task moves to another pod.
    terminationGracePeriodSeconds: 600
    resources:
      requests: { cpu: '1', memory: 2Gi }
      limits: { memory: 6Gi }
    env: {}
    podAnnotations: {}
    nodeSelector: {}
    tolerations: []
    affinity: {}

# Runs `rookery migrate` before each install and upgrade. Bad settings stop the release here.
migration:
  enabled: true
  activeDeadlineSeconds: 600
  resources:
    requests: { cpu: 250m, memory: 384Mi }
    limits: { memory: 768Mi }
  podAnnotations: {}

service:
  type: ClusterIP
  port: 80
  annotations: {}

ingress:
  # The webhooks of Slack, Teams, Telegram and GitHub, and nothing else.
  enabled: false
  host: ''
  className: ''
  annotations: {}
  tlsSecretName: ''
  # Every route: the console, the REST API, sign-in and account linking. It is an Ingress of its
  # own, so that it can be on a private controller.
  console:
    enabled: false
    host: ''
    className: ''
    annotations: {}
    tlsSecretName: ''

networkPolicy:
  enabled: true
  # Who may reach the API's port, and the metrics port. Empty means anyone.
  apiFrom: []
  metricsFrom: []
  egress:
    # Allows only DNS, HTTPS to public addresses, and `rules`.
    enabled: false
    # Must cover PostgreSQL and Temporal.
    rules: []

metrics:
  port: 9464
  serviceMonitor: { enabled: false, interval: 30s, labels: {} }
  prometheusRule: { enabled: false, labels: {} }
  # A ConfigMap for Grafana's dashboard sidecar.
  dashboard: { enabled: false, labels: { grafana_dashboard: '1' } }

# For each Deployment that has more than one replica.
disruptionBudget: { enabled: true, maxUnavailable: 1 }

# Each gets its Deployment's labelSelector.
topologySpreadConstraints:
  - { topologyKey: topology.kubernetes.io/zone, maxSkew: 1, whenUnsatisfiable: ScheduleAnyway }
  - { topologyKey: kubernetes.io/hostname, maxSkew: 1, whenUnsatisfiable: ScheduleAnyway }

# Rookery never calls Kubernetes, so no token is mounted.
serviceAccount: { create: true, name: '', annotations: {} }

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1000
  runAsGroup: 1000
  fsGroup: 1000
  seccompProfile: { type: RuntimeDefault }

securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }

priorityClassName: ''
podLabels: {}
deploymentAnnotations: {}
extraVolumes: []
extraVolumeMounts: []
