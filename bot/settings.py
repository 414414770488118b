"""Every setting, with its default and its help. Flags and docs are checked against this table."""

from __future__ import annotations

import difflib
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

import platformdirs
from pydantic import BaseModel, Field, SecretStr, ValidationError, field_validator, model_validator
from pydantic_settings import (
    BaseSettings,
    DotEnvSettingsSource,
    EnvSettingsSource,
    NoDecode,
    SettingsConfigDict,
    SettingsError,
)

from bot.errors import StartupError

PREFIX = "NLPROV_"
CONFIG_VARIABLE = "NLPROV_CONFIG"
DEFAULT_CONFIG = Path("nlprov.toml")
BUILT_IN = ("demo", "paper")
WEBHOOK_PORT = 8080
_PASSWORDS = (r"://[^/:]*:(.+)@", r"[?&;](?:password|passwd|token)=([^&;]+)")


class DatabaseSettings(BaseModel, frozen=True, extra="forbid", hide_input_in_errors=True):
    db: str = Field(min_length=1)
    vocabulary: Path | None = None
    users: frozenset[int] | None = None  # and groups; None for everyone who may use the bot


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=PREFIX, env_ignore_empty=True, extra="ignore", hide_input_in_errors=True
    )

    db: str = Field(
        "demo", min_length=1, description="the database: a file, a folder, a URL, demo or paper"
    )
    vocabulary: Path | None = Field(None, description="a vocabulary file for the database")
    databases: dict[Annotated[str, Field(pattern=r"^[\w-]{1,32}$")], DatabaseSettings] = Field(
        {}, description="several databases by name, each with its db, vocabulary and users"
    )
    date_order: Literal["day-first", "month-first"] | None = Field(
        None, description="how to read 01/02/2024 in a file: day-first or month-first"
    )
    decimal_mark: Literal[".", ","] | None = Field(
        None, description="how to read 1.234 in a file: the mark before the decimals, . or ,"
    )
    encoding: str | None = Field(None, description="the encoding of a text file, such as cp1252")
    time_limit: float = Field(
        30, gt=0, le=86_400, description="seconds after which a query is cancelled"
    )
    spacy_model: str | None = Field(
        None, description="a trained spaCy pipeline, as more evidence for reading questions"
    )
    page_size: int = Field(5, ge=1, le=20, description="answers on one page of a chat")

    telegram_bot_token: SecretStr | None = Field(
        None, validation_alias="telegram_bot_token", description="the token from @BotFather"
    )
    telegram_url: str = Field(
        "https://api.telegram.org", description="the root of the Bot API server"
    )
    allowed_users: Annotated[frozenset[int], NoDecode] = Field(
        frozenset(), description="the only Telegram user ids that get answers, comma-separated"
    )
    allowed_groups: Annotated[frozenset[int], NoDecode] = Field(
        frozenset(), description="Telegram group ids in which anyone may ask, comma-separated"
    )
    owners: Annotated[frozenset[int], NoDecode] = Field(
        frozenset(), description="user ids whose lessons hold for everyone, comma-separated"
    )
    state_dir: Path = Field(
        default_factory=lambda: platformdirs.user_state_path("nlprov"),
        description="the folder for stored buttons, results, lessons and users",
    )
    upload_megabytes: int = Field(
        500, ge=0, le=100_000, description="storage for each person's uploads; 0 turns them off"
    )
    state_url: SecretStr | None = Field(
        None, description="a PostgreSQL URL for the state that several workers share"
    )
    retention_days: int = Field(
        90, ge=0, le=36_500, description="days to keep questions and buttons; 0 is for ever"
    )
    questions_per_minute: int = Field(
        30, ge=0, description="messages and presses that one person may send; 0 is no limit"
    )

    webhook_url: str | None = Field(
        None, description="the public address to which Telegram sends updates, in place of polling"
    )
    webhook_secret: SecretStr | None = Field(
        None, description="what Telegram must send with each update"
    )
    listen_host: str = Field(
        "127.0.0.1", min_length=1, description="the address of the webhook and the health check"
    )
    listen_port: int | None = Field(
        None, ge=1, le=65_535, description=f"their port: {WEBHOOK_PORT} with a webhook, or else off"
    )

    llm_url: str | None = Field(
        None, description="an OpenAI-compatible endpoint, asked for SQL when the parser gives up"
    )
    llm_model: str | None = Field(None, description="the model to ask at that endpoint")
    llm_api_key: SecretStr | None = Field(None, description="the key for that endpoint")
    llm_timeout: float = Field(20, gt=0, le=3600, description="seconds to wait for the model")

    log_level: Literal["debug", "info", "warning", "error"] = Field(
        "info", description="how much the bot logs: debug, info, warning or error"
    )
    log_format: Literal["text", "json"] = Field("text", description="the log's form: text or json")
    audit_log: Path | None = Field(None, description="a file that records who asked what")

    @field_validator("telegram_bot_token", mode="before")
    @classmethod
    def _check_token(cls, token: object) -> object:
        if not isinstance(token, str):
            return token
        token = token.strip()
        if not re.fullmatch(r"[\w:-]*", token, re.ASCII):
            raise ValueError("it should be the token from @BotFather, with no quotes or spaces")
        return token or None

    @field_validator("webhook_secret")
    @classmethod
    def _check_secret(cls, secret: SecretStr | None) -> SecretStr | None:
        if secret is None or re.fullmatch(r"[\w-]{16,256}", secret.get_secret_value(), re.ASCII):
            return secret
        raise ValueError("it should be 16 to 256 letters, digits, _ or -: try openssl rand -hex 32")

    @field_validator("state_url")
    @classmethod
    def _check_state_url(cls, url: SecretStr | None) -> SecretStr | None:
        if url is None or re.match(r"postgres(ql)?(\+psycopg)?://", url.get_secret_value()):
            return url
        raise ValueError("it should start with postgresql://, or be unset for a SQLite file")

    @field_validator("allowed_groups", mode="before")
    @classmethod
    def _split_groups(cls, ids: object) -> object:
        words = str(ids).replace(",", " ").split() if isinstance(ids, str | int) else ids
        if isinstance(words, list) and not all(re.fullmatch(r"-[0-9]+", str(w)) for w in words):
            raise ValueError("it should be group ids, which are negative, such as -1001234")
        return words

    @field_validator("allowed_users", "owners", mode="before")
    @classmethod
    def _split_ids(cls, ids: object) -> object:
        if not isinstance(ids, str | int):
            return ids
        words = str(ids).replace(",", " ").split()
        if not all(word.isdecimal() for word in words):
            raise ValueError("it should be numeric user ids, such as 111,222, not @names")
        return words

    @field_validator("telegram_url", "llm_url", "webhook_url")
    @classmethod
    def _check_url(cls, url: str | None) -> str | None:
        if url is None:
            return None
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
            raise ValueError("it should be an address that starts with http:// or https://")
        return url.rstrip("/")

    @field_validator("vocabulary", "state_dir", "audit_log")
    @classmethod
    def _expand_home(cls, path: Path | None) -> Path | None:
        return path and _at_home(path)

    @field_validator("log_level", "log_format", mode="before")
    @classmethod
    def _fold_case(cls, level: object) -> object:
        return level.lower() if isinstance(level, str) else level

    @model_validator(mode="after")
    def _check_pairs(self) -> Self:
        if bool(self.llm_url) != bool(self.llm_model):
            raise ValueError("set both NLPROV_LLM_URL and NLPROV_LLM_MODEL, or neither")
        if self.webhook_url and self.webhook_secret is None:
            raise ValueError("a webhook needs NLPROV_WEBHOOK_SECRET, or anyone could call it")
        return self

    def configured(self) -> dict[str, DatabaseSettings]:
        """Every database by its name, the default first. `db` may name one of `databases`."""
        if self.db in self.databases:
            return {self.db: self.databases[self.db]} | self.databases
        if self.databases and self.db == type(self).model_fields["db"].default:
            return self.databases
        own = DatabaseSettings(db=self.db, vocabulary=self.vocabulary)
        name = short_name(self.db)
        return {f"{name}_" if name in self.databases else name: own} | self.databases

    @property
    def default_database(self) -> DatabaseSettings:
        return next(iter(self.configured().values()))

    def secrets(self) -> list[str]:
        """What must never be printed."""
        keys = (self.telegram_bot_token, self.llm_api_key, self.webhook_secret)
        state = self.state_url.get_secret_value() if self.state_url else ""
        urls = (*(d.db for d in self.configured().values()), self.telegram_url, self.llm_url or "")
        passwords = (re.search(pattern, url) for url in (*urls, state) for pattern in _PASSWORDS)
        return [key.get_secret_value() for key in keys if key] + [p[1] for p in passwords if p]


def short_name(db: str) -> str:
    """
    >>> short_name("data/my shop.sqlite"), short_name("postgresql://ann:p/w@db/shop?sslmode=require")
    ('my_shop', 'shop')
    """
    place = re.split(r"[?;]", db.rpartition("@")[2])[0] if "://" in db else db
    return re.sub(r"[^\w-]+", "_", Path(place).stem)[:32] or "database"


def variable_of(name: str) -> str:
    """
    >>> variable_of("db"), variable_of("telegram_bot_token")
    ('NLPROV_DB', 'TELEGRAM_BOT_TOKEN')
    """
    has_own_name = Settings.model_fields[name].validation_alias is not None
    return (name if has_own_name else PREFIX + name).upper()


def flag_of(name: str) -> str | None:
    """Secrets have no flag, as other users of a machine can read command lines."""
    is_secret = Settings.model_fields[name].annotation == SecretStr | None or name == "databases"
    return None if is_secret else "--" + name.replace("_", "-")


def load_settings(flags: Mapping[str, Any], config: Path | None = None) -> Settings:
    """Flags win over the environment, which wins over `.env`, which wins over the TOML file."""
    try:
        dotenv = DotEnvSettingsSource(Settings, env_file=".env", env_file_encoding="utf-8-sig")()
    except (OSError, UnicodeError) as error:
        raise StartupError(f"Cannot read .env as UTF-8 text: {error}") from None
    try:
        return Settings(
            **{**_read_toml(config), **dotenv, **EnvSettingsSource(Settings)(), **flags}
        )
    except SettingsError:
        raise StartupError(f"{variable_of('databases')} should be a JSON object.") from None
    except ValidationError as error:
        problem = error.errors()[0]
        reason = problem["msg"].removeprefix("Value error, ")
        name = str(problem["loc"][0]) if problem["loc"] else None
        reason += f" (at {'.'.join(map(str, problem['loc'][1:]))})" * (name == "databases")
        what = f"setting {name} ({variable_of(name)})" if name else "settings"
        raise StartupError(f"Invalid {what}: {reason[0].lower()}{reason[1:]}.") from None


def _read_toml(path: Path | None) -> dict[str, Any]:
    """Paths in the file are relative to the file."""
    if path is None and os.environ.get(CONFIG_VARIABLE):
        path = Path(os.environ[CONFIG_VARIABLE])
    if path is None and not DEFAULT_CONFIG.is_file():
        return {}
    path = _at_home(path or DEFAULT_CONFIG)
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise StartupError(f"Cannot read the settings file {path}: {error.strerror}.") from None
    except ValueError as error:
        raise StartupError(f"The settings file {path} is not valid TOML: {error}.") from None
    for name in sorted(values.keys() - Settings.model_fields.keys()):
        close = difflib.get_close_matches(name.lower(), Settings.model_fields, n=1)
        hint = f"Did you mean {close[0]}?" if close else "`nlprov bot --help` lists the settings."
        raise StartupError(f"Unknown setting {name} in {path}. {hint}")
    named = values.get("databases")
    named = named if isinstance(named, dict) else {}
    for part in (values, *(entry for entry in named.values() if isinstance(entry, dict))):
        for name in ("db", "vocabulary", "state_dir", "audit_log"):
            value = part.get(name)
            is_path = name != "db" or not (
                _is_no_file(str(value)) or (part is values and value in list(named))
            )
            if isinstance(value, str) and value and is_path:
                part[name] = str(path.parent / _at_home(Path(value)))
    return values


def _at_home(path: Path) -> Path:
    return Path(os.path.expanduser(path))  # noqa: PTH111  (the method raises on an unknown user)


def _is_no_file(db: str) -> bool:
    return db in BUILT_IN or "://" in db
