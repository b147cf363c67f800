# No more replicas than the sources have partitions can be busy.
apiVersion: apps/v1
kind: Deployment
metadata: { name: tailwatch-bars }
spec:
  replicas: 2
  selector:
    matchLabels: { app: tailwatch, role: bars }
  template:
    metadata:
      labels: { app: tailwatch, role: bars }
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, seccompProfile: { type: RuntimeDefault } }
      volumes: [{ name: config, configMap: { name: tailwatch } }]
      containers:
        - name: tailwatch
          image: tailwatch
          args: [run, /etc/tailwatch/tailwatch.yaml, --role, bars]
          envFrom: [{ secretRef: { name: tailwatch } }]
          volumeMounts: [{ name: config, mountPath: /etc/tailwatch, readOnly: true }]
          securityContext:
            { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          ports: [{ name: http, containerPort: 9464 }]
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { memory: 512Mi }
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 2, failureThreshold: 60 }
          livenessProbe: { httpGet: { path: /healthz, port: http }, timeoutSeconds: 5, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, timeoutSeconds: 5, periodSeconds: 5 }
