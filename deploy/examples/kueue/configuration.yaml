# Add this to Kueue's Configuration. It charges a converted pod in cpu and memory, as it does a Job.
resources:
  excludeResourcePrefixes: [gleaner.dev/batch-slots]
  transformations:
    - { input: gleaner.dev/millicpu, strategy: Retain, outputs: { cpu: 1m } }
    - { input: gleaner.dev/memory, strategy: Retain, outputs: { memory: "1" } }
    # Without these two, Kueue may overwrite the results above with the pod's native 0.
    - { input: cpu, strategy: Replace, outputs: { cpu: "1" } }
    - { input: memory, strategy: Replace, outputs: { memory: "1" } }
