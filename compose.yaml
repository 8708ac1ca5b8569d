# Untested: this has not been run. See docs/operating.md.
# POSTGRES_PASSWORD becomes part of an address, so keep it to letters and digits.
services:
  portrait:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 35s
    ports: ["127.0.0.1:8181:8181"]
    environment:
      DATABASE_URL: postgresql://portrait:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@database:5432/portrait
      PORTRAIT_ADMIN_PASSWORD: ${PORTRAIT_ADMIN_PASSWORD:-}
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:18
    restart: unless-stopped
    shm_size: 1gb
    command: postgres -c shared_buffers=512MB -c work_mem=32MB -c max_wal_size=4GB -c random_page_cost=1.1
    environment:
      POSTGRES_USER: portrait
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes: ["database:/var/lib/postgresql"]
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username portrait
      interval: 5s
      retries: 20

volumes:
  database:
