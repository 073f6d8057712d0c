# For `promtool test rules`. Each value is a minute after the one before.
rule_files: [alerts.yml]
tests:
  - name: a failure before the first scrape, and one after it
    interval: 1m
    input_series:
      - {series: 'arctour_jobs_total{status="failed",instance="a"}', values: _x19 1x30 2x30}
    promql_expr_test:
      - &jobs
        expr: count(ALERTS{alertname="ArctourJobsFailing",alertstate="firing"})
        eval_time: 21m
        exp_samples: [{value: 1}]
      - {<<: *jobs, eval_time: 45m, exp_samples: []}
      - {<<: *jobs, eval_time: 52m}
  - name: a healthy server, and one that has no store
    interval: 1m
    input_series:
      - {series: arctour_ready, values: 1x40}
      - {series: 'arctour_jobs_total{status="failed"}', values: 0x40}
      - {series: arctour_store_up, values: 0x40}
      - {series: arctour_store_queue_limit, values: 0x40}
      - {series: arctour_store_errors_total, values: 0x40}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 5m, exp_samples: []}
      - {expr: ALERTS, eval_time: 30m, exp_samples: []}
  - name: a store that is down, with a job that waits
    interval: 1m
    input_series:
      - {series: arctour_store_up, values: 0x40}
      - {series: arctour_store_queue_limit, values: 100x40}
      - {series: arctour_store_errors_total, values: 0+5x40}
      - {series: arctour_store_oldest_queued_seconds, values: 0+60x40}
    promql_expr_test:
      - expr: count(ALERTS{alertname=~"ArctourStore.*",alertstate="firing"})
        eval_time: 30m
        exp_samples: [{value: 3}]
  - name: a damaged map that is put right
    interval: 1m
    input_series:
      - {series: arctour_networks_stale, values: 0x5 1x10 0x10}
    promql_expr_test:
      - &stale
        expr: count(ALERTS{alertname="ArctourNetworkStale",alertstate="firing"})
        eval_time: 15m
        exp_samples: [{value: 1}]
      - {<<: *stale, eval_time: 20m, exp_samples: []}
