# One replica that keeps its jobs in SQLite, on a volume.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../../base
  - volume.yaml
components:
  - ../../components/one-replica
configMapGenerator:
  - name: arctour
    behavior: merge
    literals:
      - ARCTOUR_STORE=sqlite:/var/lib/arctour/jobs.db
patches:
  - target: {kind: Deployment}
    patch: |
      - op: add
        path: /spec/template/spec/volumes/-
        value: {name: jobs, persistentVolumeClaim: {claimName: arctour-jobs}}
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: {name: jobs, mountPath: /var/lib/arctour}
