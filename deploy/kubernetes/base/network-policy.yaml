# In: labelled pods of this namespace, and Prometheus. Out: nothing.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: arctour
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: arctour}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {arctour-client: "true"}
      ports:
        - port: grpc
        - port: http
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports:
        - port: admin
