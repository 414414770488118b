FROM python:3.12-slim AS build
ARG EXTRAS=postgres,mysql,duckdb
COPY . /source
RUN python -m venv /opt/nlprov \
    && /opt/nlprov/bin/pip install --no-cache-dir \
        --constraint /source/constraints.txt "/source[${EXTRAS}]"
# With the word model inside, the container needs no host but Telegram and the database.
RUN CI=true HF_HOME=/opt/models /opt/nlprov/bin/python /source/scripts/fetch_model.py \
    && chmod -R a+rX /opt/models

FROM python:3.12-slim
RUN useradd --uid 10001 --create-home --home-dir /var/lib/nlprov nlprov
COPY --from=build /opt /opt
ENV PATH=/opt/nlprov/bin:$PATH \
    HF_HOME=/opt/models \
    HF_HUB_OFFLINE=1 \
    NLPROV_STATE_DIR=/var/lib/nlprov \
    NLPROV_LISTEN_HOST=0.0.0.0 \
    NLPROV_LISTEN_PORT=8080 \
    NLPROV_LOG_FORMAT=json
USER nlprov
WORKDIR /var/lib/nlprov
VOLUME /var/lib/nlprov
EXPOSE 8080
HEALTHCHECK --start-period=5m CMD ["python", "-c", \
    "import urllib.request as web; web.urlopen('http://127.0.0.1:8080/health', timeout=10)"]
ENTRYPOINT ["nlprov"]
CMD ["bot"]
