ARG BUILD_IMAGE=rust:1.95-bookworm
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
RUN cargo build --release --locked --bin sparehaul \
    && install -s target/release/sparehaul /sparehaul \
    && rm -rf target \
    && install -d /image/data

FROM ${RUNTIME_IMAGE}
# For TLS to PostgreSQL, OSRM and webhook receivers.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/ca-certificates.crt
COPY --from=build /sparehaul /usr/local/bin/sparehaul
COPY --from=build --chown=10001:10001 /image/data /data
USER 10001:10001
WORKDIR /data
VOLUME /data
# This address is beyond loopback, so the service starts only with SPAREHAUL_API_KEY or SPAREHAUL_NO_AUTH.
ENV SPAREHAUL_LISTEN=0.0.0.0:8080 SPAREHAUL_DATABASE=sqlite:///data/sparehaul.db
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=10s CMD ["sparehaul", "probe"]
ENTRYPOINT ["sparehaul"]
CMD ["serve"]
