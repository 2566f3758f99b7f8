# Two nodes on one PostgreSQL, at localhost:8081 and localhost:8082:
#   SPAREHAUL_API_KEY=… POSTGRES_PASSWORD=… docker compose up --build

x-node: &node
  build: .
  restart: unless-stopped
  depends_on:
    database:
      condition: service_healthy
  environment:
    SPAREHAUL_API_KEY: ${SPAREHAUL_API_KEY:?choose an API key}
    SPAREHAUL_DATABASE: postgres://sparehaul@database/sparehaul
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a database password}

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: sparehaul
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a database password}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=sparehaul]
      interval: 2s
      retries: 30

  node-1:
    <<: *node
    ports: ["127.0.0.1:8081:8080"]

  node-2:
    <<: *node
    ports: ["127.0.0.1:8082:8080"]

volumes:
  database:
