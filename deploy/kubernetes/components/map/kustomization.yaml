# Serves city.network, from the volume arctour-networks, as the network "city".
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - volume.yaml
configMapGenerator:
  - name: arctour
    behavior: merge
    literals:
      - ARCTOUR_NETWORK=city=/networks/city.network
patches:
  # The whole folder, so that the server sees a file that is replaced.
  - patch: |
      apiVersion: apps/v1
      kind: Deployment
      metadata: {name: arctour}
      spec:
        template:
          spec:
            containers:
              - name: server
                volumeMounts:
                  - {name: networks, mountPath: /networks, readOnly: true}
            volumes:
              - name: networks
                persistentVolumeClaim: {claimName: arctour-networks, readOnly: true}
