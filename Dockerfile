FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
# This installs the locked packages first.
RUN npm run build

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates chromium curl fonts-liberation tini \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 vibium
COPY --from=build /source/dist/clicker /usr/local/bin/clicker
COPY --from=build /source/LICENSE /source/dist/THIRD_PARTY_NOTICES.txt /usr/share/doc/vibium/

USER 10001
WORKDIR /home/vibium
# Docker's default seccomp profile denies what Chromium's sandbox needs. docs/deployment.md says how to turn it on.
ENV VIBIUM_SKIP_BROWSER_DOWNLOAD=1 \
    VIBIUM_CHROME_ARGS=--no-sandbox
EXPOSE 9515
HEALTHCHECK --interval=15s --timeout=5s --start-period=10s \
    CMD ["curl", "--fail", "--silent", "--noproxy", "*", "http://127.0.0.1:9515/health"]
# tini reaps the processes that a browser leaves behind, and passes SIGTERM on.
ENTRYPOINT ["tini", "--", "clicker"]
CMD ["serve", "--host", "0.0.0.0", "--headless"]
