apiVersion: 1
providers:
  - {name: Lastleg, type: file, options: {path: /etc/grafana/dashboards}}
