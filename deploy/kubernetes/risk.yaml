# No more replicas than cluster.shards can be busy. The second core is for refits.
apiVersion: apps/v1
kind: Deployment
metadata: { name: tailwatch-risk }
spec:
  replicas: 3
  selector:
    matchLabels: { app: tailwatch, role: risk }
  template:
    metadata:
      labels: { app: tailwatch, role: risk }
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, seccompProfile: { type: RuntimeDefault } }
      volumes: [{ name: config, configMap: { name: tailwatch } }]
      containers:
        - name: tailwatch
          image: tailwatch
          args: [run, /etc/tailwatch/tailwatch.yaml, --role, risk]
          envFrom: [{ secretRef: { name: tailwatch } }]
          volumeMounts: [{ name: config, mountPath: /etc/tailwatch, readOnly: true }]
          securityContext:
            { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          ports: [{ name: http, containerPort: 9464 }]
          resources:
            requests: { cpu: "2", memory: 2Gi }
            limits: { memory: 2Gi }
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 2, failureThreshold: 60 }
          livenessProbe: { httpGet: { path: /healthz, port: http }, timeoutSeconds: 5, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, timeoutSeconds: 5, periodSeconds: 5 }
