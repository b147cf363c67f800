# From the repository's root: docker build -f deploy/Dockerfile -t tailwatch .
FROM node:20-bookworm-slim AS build
WORKDIR /opt/tailwatch
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts && chmod +x dist/cli/main.js

FROM node:20-bookworm-slim
ENV NODE_ENV=production
WORKDIR /opt/tailwatch
COPY --from=build /opt/tailwatch/package.json /opt/tailwatch/LICENSE /opt/tailwatch/NOTICE ./
COPY --from=build /opt/tailwatch/node_modules node_modules
COPY --from=build /opt/tailwatch/dist dist
COPY --from=build /opt/tailwatch/examples examples
# A new volume takes its owner from the folder on which it is mounted.
RUN ln -s /opt/tailwatch/dist/cli/main.js /usr/local/bin/tailwatch \
  && install -d -o node -g node /var/lib/tailwatch /run/tailwatch
# The user "node", by number so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 9464
ENTRYPOINT ["tailwatch"]
CMD ["run", "/etc/tailwatch/tailwatch.yaml"]
