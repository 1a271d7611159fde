# docker compose -f deploy/compose.yaml up --build

x-replica: &replica
  build: ..
  environment:
    # nginx.conf sets this header, and only nginx can reach the replicas.
    HFRAY_CLIENT_ADDRESS_HEADER: X-Real-IP
    # The rest are passed on only if they are set where you run Compose.
    HFRAY_API_KEYS:
    HFRAY_CORS_ORIGINS:
    HFRAY_LIVE:
    HFRAY_SPACE_WEATHER:
    HFRAY_IONOSONDES:
    HFRAY_SPACE_WEATHER_REFRESH_S:
    HTTP_PROXY:
    HTTPS_PROXY:
    NO_PROXY:
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 1g
  restart: unless-stopped
  # Long enough for a request that has only just been queued.
  stop_grace_period: 130s

services:
  hfray-1: *replica
  hfray-2: *replica
  nginx:
    image: nginx:1.28-alpine
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
    restart: unless-stopped
    # nginx looks the replicas up once, so it restarts when Compose replaces one.
    depends_on:
      hfray-1: {condition: service_healthy, restart: true}
      hfray-2: {condition: service_healthy, restart: true}
