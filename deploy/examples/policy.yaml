# Settings for the nodes that the selector matches. Every field is optional, and so is the policy itself.
#   gleaner check -f policy.yaml
apiVersion: gleaner.dev/v1alpha1
kind: ColocationPolicy
metadata:
  name: example
spec:
  nodeSelector:
    matchLabels:
      kubernetes.io/os: linux
  # Of the policies that select a node, the one with the highest priority applies whole.
  priority: 10
  # Headroom that is never sold: a quantity, or a percentage of allocatable.
  reserve:
    cpu: 10%
    memory: 1Gi
  forecast:
    # The share of hours in which the services' real peak may exceed the forecast.
    risk:
      cpu: 0.02
      memory: 0.001
  protection:
    watermarks:
      # Keep a fifth of the node's CPU free. By default batch pods may fill the node.
      - { name: cpu-throttle, above: 80%, restoreAt: 70% }
  placement:
    # shared: all pods share the CPUs that are not exclusive.
    # fenced: batch pods are kept off the cores that online pods need.
    # strict: online and batch pods have disjoint CPUs.
    strength: fenced
    # Never given to a pin. Pods of the class system run there.
    reservedCpus: 1
    systemNamespaces: [kube-system, monitoring]
    # An online pod joins a pool with the annotation gleaner.dev/pool: frontend.
    pools:
      - name: frontend
        minCpus: 1
        maxCpus: 8
