apiVersion: apps/v1
kind: Deployment
metadata:
  name: lastleg-api
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: lastleg, app.kubernetes.io/component: api}
  template:
    metadata:
      labels: {app.kubernetes.io/name: lastleg, app.kubernetes.io/component: api}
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
            - {name: LASTLEG_WORKERS, value: "0"}
            # With these the server and its checks fit the limit below: see Memory in docs/operations.md.
            - {name: LASTLEG_MAX_BODY, value: 256MiB}
            - {name: LASTLEG_MAX_UPLOADING, value: 512MiB}
            - {name: LASTLEG_MAX_WAITERS, value: "4000"}
            - {name: LASTLEG_CHECK_WORKERS, value: "2"}
            - {name: LASTLEG_CHECK_MEMORY, value: 1536MiB}
          ports: [{name: http, containerPort: 8080}]
          # Migrations come before the first answer.
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 150}
          livenessProbe: {httpGet: {path: /healthz, port: http}, timeoutSeconds: 5, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /readyz, port: http}, timeoutSeconds: 3, periodSeconds: 5}
          # Gives the Service time to stop sending requests here.
          lifecycle: {preStop: {sleep: {seconds: 5}}}
          resources:
            requests: {cpu: 250m, memory: 256Mi}
            limits: {memory: 6Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: cache, mountPath: /data}]
      volumes: [{name: cache, emptyDir: {}}]
---
apiVersion: v1
kind: Service
metadata:
  name: lastleg
spec:
  selector: {app.kubernetes.io/name: lastleg, app.kubernetes.io/component: api}
  ports: [{name: http, port: 80, targetPort: http}]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: lastleg-api
spec:
  minAvailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: lastleg, app.kubernetes.io/component: api}
