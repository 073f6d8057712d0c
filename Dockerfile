# The server and the command line. See docs/deploy.md.

FROM debian:bookworm-slim AS build
WORKDIR /src
# The packages get a layer of their own, which a change to the source leaves in the cache.
COPY scripts/install.sh scripts/packages-build.txt scripts/packages-deb.txt scripts/
RUN bash -ec 'source scripts/install.sh; install_packages scripts/packages-*.txt'
COPY . .
RUN ./run deb

FROM debian:bookworm-slim
LABEL org.opencontainers.image.title="arctour" \
      org.opencontainers.image.description="The cheapest tour of a large, sparse, directed graph" \
      org.opencontainers.image.licenses="Apache-2.0"
COPY --from=build /src/build/*.deb /tmp/
# Debian keeps only the newest version of a package, so a pin would break with each security fix.
# hadolint ignore=DL3008
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
       ca-certificates /tmp/*.deb \
    && apt-get clean \
    && rm -rf /var/lib/apt/lists/* /tmp/*.deb \
    && useradd --uid 10001 --user-group --home-dir /var/lib/arctour --shell /usr/sbin/nologin arctour \
    && install -d -o arctour -g arctour /var/lib/arctour

# The server writes nowhere but in this volume, so the root file system may be read-only.
VOLUME /var/lib/arctour
ENV ARCTOUR_STORE=sqlite:/var/lib/arctour/jobs.db \
    ARCTOUR_LISTEN=0.0.0.0:50051 \
    ARCTOUR_HTTP_LISTEN=0.0.0.0:8080 \
    ARCTOUR_ADMIN_LISTEN=0.0.0.0:9464
USER 10001:10001
EXPOSE 50051 8080 9464
HEALTHCHECK --interval=10s --timeout=6s --start-period=5s CMD ["arctour", "health"]
ENTRYPOINT ["arctour-server"]
