apiVersion: 1
providers:
  - name: arctour
    type: file
    options:
      path: /etc/grafana/dashboards
