# promtool test rules alerts.test.yml. Each alert must be quiet first, and then fire.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - interval: 1m
    input_series:
      - {series: 'lastleg_build_info{instance="a"}', values: 1x10 stale}
    alert_rule_test:
      - {alertname: LastlegDown, eval_time: 9m}
      - alertname: LastlegDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No node answers Prometheus.}

  - interval: 1m
    input_series:
      - {series: 'lastleg_database_up{instance="a"}', values: 1 0 1 1 1 0x10}
      - {series: 'lastleg_database_up{instance="b"}', values: 1x15}
    alert_rule_test:
      - {alertname: LastlegDatabaseUnreachable, eval_time: 3m}
      - alertname: LastlegDatabaseUnreachable
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations: {summary: a can't reach its database.}

  - interval: 1m
    input_series:
      - {series: 'lastleg_storage_full{instance="a"}', values: 0 1 0 0 0 1x10}
    alert_rule_test:
      - {alertname: LastlegDiskFull, eval_time: 3m}
      - alertname: LastlegDiskFull
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations: {summary: "a refuses new jobs, because its database's disk is full."}

  - interval: 1m
    input_series:
      - {series: 'lastleg_queue_depth{instance="api"}', values: 3x30}
      - {series: 'lastleg_workers{instance="api"}', values: 0x30}
      - {series: 'lastleg_workers{instance="worker"}', values: 2x10 stale}
    alert_rule_test:
      - {alertname: LastlegNoWorkers, eval_time: 9m}
      - alertname: LastlegNoWorkers
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: Jobs are queued and no node has workers.}

  - interval: 1m
    input_series:
      - {series: 'lastleg_queue_oldest_seconds{instance="a"}', values: 0+60x20}
    alert_rule_test:
      - {alertname: LastlegQueueSlow, eval_time: 9m}
      - alertname: LastlegQueueSlow
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: A job has been queued for over five minutes. Add workers.}

  - interval: 1m
    input_series:
      - {series: 'lastleg_failed_checks_total{instance="a"}', values: 0x10 1x10}
    alert_rule_test:
      - {alertname: LastlegPlanFailedCheck, eval_time: 9m}
      - alertname: LastlegPlanFailedCheck
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: A plan broke a rule and was withheld. Report it with the job's problem.}

  - interval: 1m
    input_series:
      - {series: 'lastleg_jobs_total{outcome="succeeded"}', values: 0+100x60}
      - {series: 'lastleg_jobs_total{outcome="failed"}', values: 0+1x29 30+20x30}
    alert_rule_test:
      - {alertname: LastlegJobsFailing, eval_time: 29m}
      - alertname: LastlegJobsFailing
        eval_time: 55m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Over 5% of jobs fail. The log gives each one's cause.}

  - interval: 1m
    input_series:
      - {series: 'lastleg_job_retries_total{cause="solver"}', values: 0x9 1x9 2+1x20}
      - {series: 'lastleg_job_retries_total{cause="node"}', values: 0x40}
    alert_rule_test:
      - {alertname: LastlegAttemptsLost, eval_time: 19m}
      - alertname: LastlegAttemptsLost
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning, cause: solver}
            exp_annotations: {summary: Jobs keep losing their solver. Check memory.}

  - interval: 1m
    input_series:
      - {series: 'lastleg_http_requests_total{code="202", route="/v1/jobs"}', values: 0+100x40}
      - {series: 'lastleg_http_requests_total{code="503", route="/readyz"}', values: 0+50x40}
      - {series: 'lastleg_http_requests_total{code="503", route="/v1/jobs"}', values: 0x19 0+10x20}
    alert_rule_test:
      - {alertname: LastlegServerErrors, eval_time: 19m}
      - alertname: LastlegServerErrors
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: Over 1% of requests get a server error. Check the database and its disk.}

  - interval: 1m
    input_series:
      - {series: 'lastleg_webhook_deliveries_total{outcome="failed"}', values: 0+1x20}
      - {series: 'lastleg_webhook_deliveries_total{outcome="abandoned"}', values: 0x10 1x10}
    alert_rule_test:
      - {alertname: LastlegWebhooksAbandoned, eval_time: 9m}
      - alertname: LastlegWebhooksAbandoned
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: A webhook failed for the last time.}
