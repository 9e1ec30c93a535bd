# A worker that is removed hands its jobs back with their best plans, so scaling down loses no work.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: lastleg-worker
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: lastleg, app.kubernetes.io/component: worker}
  template:
    metadata:
      labels: {app.kubernetes.io/name: lastleg, app.kubernetes.io/component: worker}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 30
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: server
          image: lastleg
          env:
            - name: LASTLEG_DATABASE_URL
              valueFrom: {secretKeyRef: {name: lastleg, key: database-url}}
            - {name: LASTLEG_WORKERS, value: "2"}
            - {name: LASTLEG_SOLVER_MEMORY, value: 2GiB}
          ports: [{name: http, containerPort: 8080}]
          # Migrations come before the first answer.
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 150}
          livenessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 5, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /readyz, port: http}, timeoutSeconds: 3, periodSeconds: 5}
          # A core for each worker, and every solver's cap with room for the server.
          resources:
            requests: {cpu: "2", memory: 1Gi}
            limits: {memory: 6Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: cache, mountPath: /data}]
      volumes: [{name: cache, emptyDir: {}}]
---
# Needs KEDA, and a Prometheus that scrapes the pods.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: lastleg-worker
spec:
  scaleTargetRef: {name: lastleg-worker}
  minReplicaCount: 1
  maxReplicaCount: 8
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus.monitoring.svc:9090
        query: max(lastleg_queue_depth) + max(lastleg_jobs_running)
        threshold: "2" # jobs a pod: keep it at LASTLEG_WORKERS
