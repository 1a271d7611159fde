# The runtime image needs a glibc at least as new as the build image's, and nothing else.
ARG BUILD_IMAGE=rust:1.95-slim-bookworm
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
RUN cargo build --release --locked && install -D target/release/hfray /out/bin/hfray

# HLISM=false leaves the high-latitude database out. Its authors state no licence, so do that
# for an image that you will publish.
ARG HLISM=true
RUN mkdir -p /out/share && case "$HLISM" in \
      false|0|no|off) ;; \
      true|1|yes|on) \
        python3 -c 'import ensurepip' 2>/dev/null || \
          { apt-get update && apt-get install -y --no-install-recommends python3-venv; } && \
        XDG_DATA_HOME=/out/share scripts/fetch-hlism.sh /out/bin/hfray && \
        chmod -R a+rX /out/share ;; \
      *) echo "HLISM must be true or false" >&2; exit 1 ;; \
    esac

FROM ${RUNTIME_IMAGE}
COPY --from=build /out/ /opt/hfray/
COPY LICENSE data/CREDITS.md /opt/hfray/doc/
COPY data/licenses/ /opt/hfray/doc/licenses/
ENV PATH=/opt/hfray/bin:/usr/bin:/bin \
    XDG_DATA_HOME=/opt/hfray/share \
    HFRAY_LISTEN=0.0.0.0:8080
USER 10001:10001
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=5s CMD ["hfray", "health"]
ENTRYPOINT ["hfray"]
CMD ["serve"]
