# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [deployment.yaml, service.yaml, scaling.yaml]
images:
  # Put the name that you pushed the image under here.
  - name: hfray
    newName: hfray
    newTag: 0.2.0
