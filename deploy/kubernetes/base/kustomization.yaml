# Several replicas that serve Solve and Stream, with TLS and tokens. It stores no jobs.
# It needs the Secrets arctour-tls (tls.crt, tls.key) and arctour-tokens (tokens).
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
labels:
  - pairs: {app.kubernetes.io/name: arctour}
resources:
  - autoscaler.yaml
  - deployment.yaml
  - disruption-budget.yaml
  - network-policy.yaml
  - services.yaml
configMapGenerator:
  - name: arctour
    literals:
      - ARCTOUR_TLS_CERT_FILE=/etc/arctour/tls/tls.crt
      - ARCTOUR_TLS_KEY_FILE=/etc/arctour/tls/tls.key
      - ARCTOUR_TOKEN_FILE=/etc/arctour/tokens/tokens
      - ARCTOUR_STORE=off
      - ARCTOUR_DRAIN_DELAY=5
      - ARCTOUR_GRACE_PERIOD=20
