# Needs the Secret "lastleg" with a database-url, and an API key in that database. See docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [api.yaml, worker.yaml]
images:
  - {name: lastleg, newName: registry.example/lastleg, newTag: latest}
