# One small pod with no TLS and no tokens, to try through `kubectl port-forward`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
components:
  - ../../components/one-replica
configMapGenerator:
  - name: arctour
    behavior: replace
    literals:
      - ARCTOUR_STORE=off
      - ARCTOUR_DRAIN_DELAY=0
      - ARCTOUR_GRACE_PERIOD=20
patches:
  - target: {kind: Deployment}
    patch: |
      - {op: remove, path: /spec/template/spec/volumes}
      - {op: remove, path: /spec/template/spec/containers/0/volumeMounts}
      - op: replace
        path: /spec/template/spec/containers/0/resources/requests
        value: {cpu: 100m, memory: 256Mi}
