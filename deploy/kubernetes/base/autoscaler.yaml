apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: arctour
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: arctour}
  minReplicas: 2
  maxReplicas: 10
  # A busy worker fills one core, so this is the share of workers in use.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
  behavior:
    # A pod that goes away interrupts its long solves, so shrink slowly.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - {type: Pods, value: 1, periodSeconds: 120}
