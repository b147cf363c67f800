# Any instance serves the console and the API. Add the name that people use for it to server.allowedHosts.
apiVersion: v1
kind: Service
metadata: { name: tailwatch }
spec:
  selector: { app: tailwatch }
  ports: [{ name: http, port: 9464, targetPort: http }]
---
# Prometheus must scrape every instance, ready or not: give this name to its dns_sd_configs, with type A.
apiVersion: v1
kind: Service
metadata: { name: tailwatch-instances }
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app: tailwatch }
  ports: [{ name: http, port: 9464, targetPort: http }]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: tailwatch }
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: tailwatch }
