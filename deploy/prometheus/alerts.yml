groups:
  - name: lastleg
    rules:
      - alert: LastlegDown
        expr: absent(lastleg_build_info)
        for: 2m
        labels: {severity: critical}
        annotations: {summary: No node answers Prometheus.}

      - alert: LastlegDatabaseUnreachable
        expr: lastleg_database_up == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} can't reach its database."}

      - alert: LastlegDiskFull
        expr: lastleg_storage_full == 1
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} refuses new jobs, because its database's disk is full."}

      - alert: LastlegNoWorkers
        expr: max(lastleg_queue_depth) > 0 and sum(lastleg_workers) == 0
        for: 5m
        labels: {severity: critical}
        annotations: {summary: Jobs are queued and no node has workers.}

      - alert: LastlegQueueSlow
        expr: max(lastleg_queue_oldest_seconds) > 300
        for: 5m
        labels: {severity: warning}
        annotations: {summary: A job has been queued for over five minutes. Add workers.}

      - alert: LastlegPlanFailedCheck
        expr: sum(increase(lastleg_failed_checks_total[1h])) > 0
        labels: {severity: warning}
        annotations: {summary: A plan broke a rule and was withheld. Report it with the job's problem.}

      - alert: LastlegJobsFailing
        expr: sum(rate(lastleg_jobs_total{outcome="failed"}[15m])) / sum(rate(lastleg_jobs_total[15m])) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations: {summary: Over 5% of jobs fail. The log gives each one's cause.}

      - alert: LastlegAttemptsLost
        expr: sum by (cause) (increase(lastleg_job_retries_total[15m])) > 5
        labels: {severity: warning}
        annotations: {summary: "Jobs keep losing their {{ $labels.cause }}. Check memory."}

      - alert: LastlegServerErrors
        expr: >-
          sum(rate(lastleg_http_requests_total{code=~"5..", route=~"/v1/.*|/vroom"}[5m]))
          / sum(rate(lastleg_http_requests_total{route=~"/v1/.*|/vroom"}[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations: {summary: Over 1% of requests get a server error. Check the database and its disk.}

      - alert: LastlegWebhooksAbandoned
        expr: sum(increase(lastleg_webhook_deliveries_total{outcome="abandoned"}[1h])) > 0
        labels: {severity: warning}
        annotations: {summary: A webhook failed for the last time.}
