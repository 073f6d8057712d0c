apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: arctour
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: arctour}
