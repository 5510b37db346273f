# Vibium in front of a Selenium Grid. See docs/deployment.md.
#   VIBIUM_TOKEN=$(openssl rand -hex 32) docker compose up --build
services:
  vibium:
    build: .
    command:
      [serve, --host, 0.0.0.0, --allowed-hosts, vibium, --headless, --max-sessions, "4", --remote, "http://hub:4444"]
    environment:
      VIBIUM_TOKEN: ${VIBIUM_TOKEN:?Set VIBIUM_TOKEN to a long random text}
    # The grid has no token, so it publishes no port. Put a proxy with TLS in front of this one.
    ports: ["127.0.0.1:9515:9515"]
    # Longer than --drain-timeout.
    stop_grace_period: 30s
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    depends_on:
      hub:
        condition: service_healthy

  hub:
    image: selenium/hub:4
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:4444/status"]
      interval: 5s
      retries: 24

  node:
    image: selenium/node-chromium:4
    shm_size: 2gb
    environment:
      SE_EVENT_BUS_HOST: hub
      # The address in the BiDi URL that a session is given.
      SE_NODE_GRID_URL: http://hub:4444
      SE_NODE_MAX_SESSIONS: "2"
      SE_NODE_OVERRIDE_MAX_SESSIONS: "true"
      # Longer than --idle-timeout, so that it is Vibium that ends a session, and says why.
      SE_NODE_SESSION_TIMEOUT: "900"
      SE_START_VNC: "false"
    deploy:
      replicas: 2
    depends_on: [hub]
