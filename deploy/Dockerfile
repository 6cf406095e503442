# From the repository's root, after `npm ci`:  docker build -f deploy/Dockerfile -t gleaner .
ARG BASE=node:24-slim
FROM ${BASE}

COPY --chmod=644 dist/gleaner.js /gleaner.mjs
# 755, because the mode also goes to the folder.
COPY --chmod=755 dist/console /console
COPY --chmod=755 dist/koffi /koffi
COPY --chmod=644 LICENSE /LICENSE

# The node's DaemonSet overrides this: it needs root for the NRI socket and the cgroup files.
USER 65532:65532
ENTRYPOINT ["node", "/gleaner.mjs"]
CMD ["--help"]
