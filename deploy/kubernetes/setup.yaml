# Creates the topics and puts the config in force. It removes itself, so that the next apply runs it again.
apiVersion: batch/v1
kind: Job
metadata: { name: tailwatch-setup }
spec:
  ttlSecondsAfterFinished: 60
  template:
    spec:
      restartPolicy: OnFailure
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, seccompProfile: { type: RuntimeDefault } }
      volumes: [{ name: config, configMap: { name: tailwatch } }]
      containers:
        - name: tailwatch
          image: tailwatch
          args: [cluster, /etc/tailwatch/tailwatch.yaml]
          envFrom: [{ secretRef: { name: tailwatch } }]
          volumeMounts: [{ name: config, mountPath: /etc/tailwatch, readOnly: true }]
          securityContext:
            { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
