# SQLite needs a block device's file system, not a network share.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: arctour-jobs
  labels: {app.kubernetes.io/name: arctour}
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 20Gi}
