apiVersion: apps/v1
kind: Deployment
metadata:
  name: arctour
spec:
  # The autoscaler sets the number of replicas.
  strategy:
    type: RollingUpdate
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app.kubernetes.io/name: arctour}
  template:
    metadata:
      labels: {app.kubernetes.io/name: arctour}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      automountServiceAccountToken: false
      # Kubernetes would add variables named ARCTOUR_... for the Services, among the settings.
      enableServiceLinks: false
      # The drain delay, the grace period, and time for the last answers to leave.
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: arctour}
      containers:
        - name: server
          image: arctour:0.1.0
          envFrom:
            - configMapRef: {name: arctour}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: http, containerPort: 8080}
            - {name: admin, containerPort: 9464}
          # The server takes its number of workers and its memory budget from the limits.
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {cpu: "2", memory: 4Gi}
          startupProbe:
            httpGet: {path: /healthz, port: admin}
            periodSeconds: 1
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: admin}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: admin}
            periodSeconds: 2
            timeoutSeconds: 2
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          # Whole folders: Kubernetes never updates a file that is mounted by subPath.
          volumeMounts:
            - {name: tls, mountPath: /etc/arctour/tls, readOnly: true}
            - {name: tokens, mountPath: /etc/arctour/tokens, readOnly: true}
      volumes:
        - name: tls
          secret: {secretName: arctour-tls, defaultMode: 0440}
        - name: tokens
          secret: {secretName: arctour-tokens, defaultMode: 0440}
