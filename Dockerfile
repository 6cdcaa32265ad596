# Debian, because Temporal's native module needs glibc.
FROM node:24.21.0-bookworm-slim AS base

# What the next two stages run is in steps.sh, where deploy/image/rehearse.sh can run it too.
FROM base AS build
WORKDIR /src
COPY package.json package-lock.json .npmrc ./
COPY deploy/image/steps.sh deploy/image/
RUN deploy/image/steps.sh install
COPY . .
RUN deploy/image/steps.sh build

FROM base AS dependencies
WORKDIR /src
COPY package.json package-lock.json .npmrc ./
COPY deploy/image/steps.sh deploy/image/
RUN deploy/image/steps.sh install-production

FROM base
# Debian drops a package's old versions, so a pinned one would soon fail to install.
# hadolint ignore=DL3008
RUN apt-get update \
  && apt-get install --yes --no-install-recommends bubblewrap ca-certificates git openssh-client tini \
  && rm -rf /var/lib/apt/lists/* \
  && install --directory --owner=1000 --group=1000 /var/lib/rookery \
  && ln -s /opt/rookery/dist/rookery.js /usr/local/bin/rookery
WORKDIR /opt/rookery
COPY --from=dependencies /src/node_modules node_modules
COPY --from=build /src/package.json /src/LICENSE /src/rookery.schema.json ./
COPY --from=build /src/dist dist
COPY --from=build /src/examples examples
ENV NODE_ENV=production \
  ROOKERY_CONFIG=/etc/rookery/rookery.yaml \
  ROOKERY_WORK_DIR=/var/lib/rookery/work
# By number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 3978
# tini reaps the processes that an agent's commands leave behind.
ENTRYPOINT ["tini", "--", "rookery"]
CMD ["api"]
