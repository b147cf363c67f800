apiVersion: 1
datasources:
  - name: Prometheus
    # The dashboards refer to it by this.
    uid: tailwatch-prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    isDefault: true
    jsonData: { timeInterval: 5s }
