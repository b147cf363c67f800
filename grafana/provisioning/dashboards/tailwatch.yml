apiVersion: 1
providers:
  - name: tailwatch
    type: file
    folder: Tailwatch
    options: { path: /etc/grafana/dashboards }
