# docs/runbook.md says what to do for each.
groups:
  - name: rookery
    rules:
      - alert: RookeryDatabaseDown
        expr: min(rookery_database_up) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: An API cannot reach PostgreSQL, and refuses webhooks.
      - alert: RookeryWebhooksFailing
        expr: |
          sum(rate(rookery_webhook_duration_seconds_count{status="5xx"}[5m]))
            / sum(rate(rookery_webhook_duration_seconds_count[5m])) > 0.01
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: More than 1% of webhooks are not being stored.
      - alert: RookeryWebhooksSlow
        expr: |
          histogram_quantile(0.99, sum by (le) (rate(rookery_webhook_duration_seconds_bucket[5m]))) > 2
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Webhooks are close to the 3 seconds that Slack allows.
      - alert: RookerySocketDown
        expr: min(rookery_sockets_down) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Every API has lost Slack's socket or Discord's gateway.
      - alert: RookeryInboxLagging
        expr: max(rookery_inbox_lag_seconds) > 120
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Stored events are not reaching Temporal.
      - alert: RookeryEventsParked
        expr: max(rookery_inbox_parked) > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: An event could not be dispatched, and waits for an operator.
      - alert: RookeryWorkersMissing
        expr: |
          absent(temporal_worker_task_slots_available{task_queue="rookery"})
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No worker is running workflows.
      - alert: RookeryWorkersBehind
        expr: |
          histogram_quantile(0.95, sum by (le)
            (rate(temporal_activity_schedule_to_start_latency_bucket{task_queue="rookery"}[5m]))) > 5000
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Activities wait more than 5 seconds for a worker.
      - alert: RookeryEffectsFailing
        expr: |
          sum by (kind) (rate(rookery_effects_total{outcome!~"done|found-done"}[15m]))
            / sum by (kind) (rate(rookery_effects_total[15m])) > 0.5
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Most attempts at {{ $labels.kind }} fail.
      - alert: RookeryRequestsBlocked
        expr: max(rookery_requests_blocked) > 0
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: An approved change waits for an operator.
      - alert: RookeryBudgetNearlySpent
        expr: max(rookery_budget_used_ratio) > 0.9
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Over 90% of the weekly token budget is spent.
