apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: hfray
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: hfray}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 80}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: hfray
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: hfray}
