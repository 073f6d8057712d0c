# Every replica reads it, and whoever prepares the map writes it.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: arctour-networks
  labels: {app.kubernetes.io/name: arctour}
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 10Gi}
