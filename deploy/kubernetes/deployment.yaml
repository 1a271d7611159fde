apiVersion: apps/v1
kind: Deployment
metadata:
  name: hfray
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: hfray}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    metadata:
      labels: {app.kubernetes.io/name: hfray}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      automountServiceAccountToken: false
      # Otherwise the Service's own HFRAY_* variables appear among the settings.
      enableServiceLinks: false
      # The shutdown delay, and then time for a request that has only just been queued.
      terminationGracePeriodSeconds: 135
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: hfray
          image: hfray:0.2.0
          ports:
            - {name: http, containerPort: 8080}
          env:
            # Time for the cluster to stop sending requests to a pod that is going.
            - {name: HFRAY_SHUTDOWN_DELAY, value: "10"}
            # To look up today's space weather:
            # - {name: HFRAY_LIVE, value: "true"}
          envFrom:
            # kubectl create secret generic hfray --from-literal=HFRAY_API_KEYS=…
            - secretRef: {name: hfray, optional: true}
          resources:
            requests: {cpu: "1", memory: 512Mi}
            # hfray takes its number of threads from the CPU limit.
            limits: {cpu: "2", memory: 1Gi}
          # The port opens before any URL is read, so an outage of a feed cannot fail this.
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          # This fails until every feed has been read once. With maxUnavailable at 0, a rollout
          # during an outage therefore waits, and the pods that have data stay.
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 3
            timeoutSeconds: 2
            failureThreshold: 2
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 3
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
