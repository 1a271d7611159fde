apiVersion: v1
kind: Service
metadata:
  name: hfray
spec:
  selector: {app.kubernetes.io/name: hfray}
  # Keeps a client on the pod that holds its environment_id. Behind an ingress, set this to None
  # and use the ingress's own affinity.
  sessionAffinity: ClientIP
  ports:
    - {name: http, port: 80, targetPort: http}
