global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: arctour
    static_configs:
      - targets: ["arctour:9464"]
