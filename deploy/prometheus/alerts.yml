groups:
  - name: arctour
    rules:
      - alert: ArctourDown
        expr: (sum(arctour_ready) or vector(0)) == 0
        for: 2m
        annotations:
          summary: No arctour server is ready.
      - alert: ArctourRefusingCalls
        expr: >-
          sum(rate(arctour_calls_total{code="UNAVAILABLE"}[5m]))
          / sum(rate(arctour_calls_total[5m])) > 0.05
        for: 10m
        annotations:
          summary: Over 5% of calls are refused as busy. Add replicas, cores or memory.
      - alert: ArctourJobsFailing
        # A job may fail before its server's first scrape, and increase() would not see that.
        expr: >-
          sum(increase(arctour_jobs_total{status="failed"}[15m]) > 0
          or (arctour_jobs_total{status="failed"} > 0
          unless arctour_jobs_total{status="failed"} offset 15m))
        annotations:
          summary: Jobs have ended with an error in place of a result. The log names the cause.
      - alert: ArctourStoreDown
        expr: count(arctour_store_up == 0 and arctour_store_queue_limit > 0)
        for: 2m
        annotations:
          summary: A server cannot read the job store, so submitted jobs are on hold.
      - alert: ArctourStoreFailing
        expr: sum(increase(arctour_store_errors_total[5m])) > 0
        for: 10m
        annotations:
          summary: Operations of the job store keep failing. Its disk may be full.
      - alert: ArctourStoredJobsWaiting
        expr: max(arctour_store_oldest_queued_seconds) > 900
        for: 5m
        annotations:
          summary: >-
            A submitted job has waited for over 15 minutes. Add replicas, or see whether it needs more
            threads, a network or a newer server than any replica has.
      - alert: ArctourNetworkStale
        expr: max(arctour_networks_stale) > 0
        for: 5m
        annotations:
          summary: A network's new file cannot be used, so the old map is served. The log names the cause.
