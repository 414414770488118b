# Put TELEGRAM_BOT_TOKEN and NLPROV_DB in .env, then run: docker compose up --detach
services:
  bot:
    build: .
    env_file: .env
    restart: unless-stopped
    stop_grace_period: 90s # for the replies that are under way
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: [/tmp]
    volumes:
      - state:/var/lib/nlprov
      - ./databases:/databases:ro # NLPROV_DB=/databases/shop.sqlite
    ports:
      - 127.0.0.1:8080:8080 # the health check, and the webhook for a proxy that ends TLS

volumes:
  state:
