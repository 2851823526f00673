# Build from the project's root: docker build -f deploy/Dockerfile -t curvebot .
FROM python:3.13.7-slim-bookworm AS build
WORKDIR /source
COPY deploy/requirements-postgres.txt deploy/requirements-pictures.txt ./
RUN python -m venv /opt/curvebot \
    && /opt/curvebot/bin/pip install --no-cache-dir -r requirements-postgres.txt -r requirements-pictures.txt
COPY pyproject.toml README.md ./
COPY bot bot
COPY engine engine
RUN /opt/curvebot/bin/pip install --no-cache-dir --no-deps .

FROM python:3.13.7-slim-bookworm
RUN useradd --uid 10001 --no-create-home curvebot && install -d -o curvebot -m 700 /data
COPY --from=build /opt/curvebot /opt/curvebot
ENV PATH=/opt/curvebot/bin:$PATH \
    CURVEBOT_DATA_DIR=/data \
    CURVEBOT_HEALTH_PORT=8080 \
    MPLCONFIGDIR=/tmp/matplotlib
USER 10001
WORKDIR /data
VOLUME /data
HEALTHCHECK --interval=60s --timeout=15s --start-period=60s CMD ["curvebot", "health"]
ENTRYPOINT ["curvebot"]
CMD ["serve"]
