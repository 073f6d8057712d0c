# One address. It balances connections, not calls.
apiVersion: v1
kind: Service
metadata:
  name: arctour
spec:
  selector: {app.kubernetes.io/name: arctour}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc, appProtocol: tcp}
    - {name: http, port: 8080, targetPort: http, appProtocol: tcp}
---
# One address for each ready pod, for clients that balance calls themselves, and for Prometheus.
apiVersion: v1
kind: Service
metadata:
  name: arctour-headless
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: arctour}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc, appProtocol: tcp}
    - {name: admin, port: 9464, targetPort: admin}
