# Several replicas that share a queue in a PostgreSQL of yours.
# It also needs the Secret arctour-store (url), which holds a postgresql://... URL.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
patches:
  # This overrides the base's setting.
  - target: {kind: Deployment}
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env
        value:
          - name: ARCTOUR_STORE
            valueFrom:
              secretKeyRef: {name: arctour-store, key: url}
  # DNS and the database. Narrow these to your own addresses with `to`.
  - target: {kind: NetworkPolicy}
    patch: |
      - op: add
        path: /spec/egress
        value:
          - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
          - ports: [{port: 5432, protocol: TCP}]
