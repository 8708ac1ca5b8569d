# Untested: this has not been built or run. See docs/operating.md.

FROM node:22-bookworm-slim AS package
WORKDIR /source
COPY . .
RUN npm pack --silent && mv portrait-*.tgz /portrait.tgz

FROM node:22-bookworm-slim
WORKDIR /opt/portrait
# The embedded PostgreSQL makes its library links in an install script, and its user cannot make them later.
RUN --mount=from=package,source=/portrait.tgz,target=/tmp/portrait.tgz \
    npm install --no-audit --no-fund --ignore-scripts=false /tmp/portrait.tgz && npm cache clean --force \
    && install -d -o node -g node /data
ENV PATH=/opt/portrait/node_modules/.bin:$PATH HOST=0.0.0.0 PORTRAIT_DATA_DIR=/data PORTRAIT_LOG_ONLY=true
USER node
WORKDIR /data
VOLUME /data
EXPOSE 8181
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 8181}/api/health`).then((r) => process.exit(r.ok ? 0 : 1))"]
CMD ["portrait", "start"]
