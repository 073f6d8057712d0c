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
        expr: sum(increase(arctour_jobs_total{status="failed"}[15m])) > 0
        annotations:
          summary: Jobs have ended with an error in place of a result. The log names the cause.
