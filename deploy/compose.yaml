# Copy .env.example to .env in this folder, then: docker compose up -d --build
name: curvebot

services:
  bot:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    env_file: .env
    volumes:
      - data:/data
    # Docker cannot tell a bad setting from a crash, so it must give up. The bot also slows itself down after many starts.
    restart: on-failure:10
    stop_grace_period: 30s
    init: true
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    mem_limit: 2g
    depends_on:
      postgres:
        condition: service_healthy
        required: false

  # Set POSTGRES_PASSWORD and CURVEBOT_DATABASE_URL in .env, and add --profile postgres.
  postgres:
    profiles:
      - postgres
    image: postgres:17.6-bookworm
    environment:
      POSTGRES_USER: curvebot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    volumes:
      - postgres:/var/lib/postgresql/data
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "pg_isready", "-U", "curvebot"]
      interval: 10s

volumes:
  data:
  postgres:
