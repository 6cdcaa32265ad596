# One API and one worker, with nothing exposed: for a trial, or for Slack's Socket Mode.
image:
  repository: registry.example.com/rookery

temporal:
  address: temporal-frontend.temporal.svc:7233

config:
  admins: [ada@example.com]

api:
  replicas: 1

workers:
  main:
    replicas: 1

networkPolicy:
  enabled: false
