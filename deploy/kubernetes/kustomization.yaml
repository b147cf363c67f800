# kubectl create secret generic tailwatch --from-literal=TAILWATCH_READ_TOKEN="$(uuidgen)"
# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [setup.yaml, bars.yaml, risk.yaml, service.yaml]
configMapGenerator:
  - { name: tailwatch, files: [tailwatch.yaml] }
images:
  # Where you have pushed the image of deploy/Dockerfile.
  - { name: tailwatch, newName: tailwatch, newTag: latest }
