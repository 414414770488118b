import argparse
import re
import tomllib
from pathlib import Path

import pytest

from bot.cli import build_parser
from bot.errors import StartupError
from bot.settings import Settings, flag_of, load_settings, variable_of
from bot.telegram.wording import ALL_COMMANDS
from tests.bot.running import ROOT


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_flags_win_over_the_environment_then_dotenv_then_the_file(monkeypatch):
    Path("nlprov.toml").write_text(
        'db = "paper"\npage_size = 1\ntime_limit = 1\nlog_level = "error"\n'
    )
    Path(".env").write_text(
        "\ufeffNLPROV_PAGE_SIZE=2\nNLPROV_TIME_LIMIT=2\nNLPROV_LOG_LEVEL=DEBUG\n"
        "TELEGRAM_BOT_TOKEN='1:abc'\nSOMETHING_ELSE=1\n",
        encoding="utf-8",
    )
    monkeypatch.setenv("NLPROV_PAGE_SIZE", "3")
    monkeypatch.setenv("NLPROV_TIME_LIMIT", "3")
    monkeypatch.setenv("NLPROV_ALLOWED_USERS", "11, 22")
    got = load_settings({"page_size": "4"})
    assert (got.db, got.log_level, got.time_limit, got.page_size) == ("paper", "debug", 3, 4)
    assert (got.secrets(), got.allowed_users) == (["1:abc"], {11, 22})


def test_by_default_there_is_no_bot_and_no_language_model():
    got = load_settings({})
    assert (got.db, got.time_limit) == ("demo", 30)
    assert got.telegram_bot_token is got.llm_url is None


def test_paths_in_a_settings_file_are_relative_to_it(tmp_path, monkeypatch):
    (tmp_path / "etc").mkdir()
    (tmp_path / "etc/bot.toml").write_text('db = "shop.sqlite"\nallowed_users = [1, 2]\n')
    monkeypatch.setenv("NLPROV_CONFIG", "etc/bot.toml")
    got = load_settings({})
    assert (Path(got.db), got.allowed_users) == (Path("etc/shop.sqlite"), {1, 2})


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        ('alowed_users = "1"', "Did you mean allowed_users?"),
        ('allowed_users = "@ann"', "numeric user ids"),
        ("time_limit = 0", "NLPROV_TIME_LIMIT"),
        ('llm_url = "http://127.0.0.1:1/v1"', "both NLPROV_LLM_URL and NLPROV_LLM_MODEL"),
        ('telegram_url = "localhost"', "starts with http"),
        ('webhook_url = "https://bot.example/hook"', "needs NLPROV_WEBHOOK_SECRET"),
        ('webhook_secret = "short"', "16 to 256 letters"),
        ('state_url = "mysql://127.0.0.1/state"', "start with postgresql://"),
        ("retention_days = -1", "NLPROV_RETENTION_DAYS"),
        ("db = ", "not valid TOML"),
    ],
)
def test_a_bad_setting_is_named_with_its_fix(toml, message):
    Path("nlprov.toml").write_text(toml)
    with pytest.raises(StartupError, match=re.escape(message)):
        load_settings({})


def test_passwords_in_urls_count_as_secrets():
    assert load_settings({"db": "postgresql://ann:p@ss@127.0.0.1/shop"}).secrets() == ["p@ss"]
    shared = {"state_url": "postgresql://ann:word@127.0.0.1/state", "webhook_secret": "s" * 16}
    assert load_settings(shared).secrets() == ["s" * 16, "word"]


@pytest.mark.parametrize("name", Settings.model_fields)
def test_every_setting_is_documented(name):
    flag = f"`{flag_of(name)}`" if flag_of(name) else "none"
    assert f"| `{name}` | `{variable_of(name)}` | {flag} |" in read("docs/settings.md")
    assert re.search(rf"^# {name} = ", read("config/nlprov.example.toml"), re.M)


def test_the_example_files_are_valid_once_uncommented():
    toml = re.sub(r"^# (?=\w+ = )", "", read("config/nlprov.example.toml"), flags=re.M)
    Path("example.toml").write_text(toml, encoding="utf-8")
    assert tomllib.loads(toml).keys() == Settings.model_fields.keys()
    assert load_settings({}, Path("example.toml")).allowed_users
    dotenv = re.sub(r"^# (?=\w+=)", "", read("config/example.env"), flags=re.M)
    Path(".env").write_text(dotenv, encoding="utf-8")
    assert set(re.findall(r"^(\w+)=", dotenv, re.M)) <= set(map(variable_of, Settings.model_fields))
    assert load_settings({}).allowed_users


def test_every_command_and_flag_is_documented():
    parser = build_parser()
    [commands] = [a.choices for a in parser._actions if isinstance(a, argparse._SubParsersAction)]
    manual = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    names = {f"nlprov {name}" for name in commands} | {f"/{name}" for name in ALL_COMMANDS}
    for each in (parser, *commands.values()):
        names |= {action.option_strings[-1] for action in each._actions if action.option_strings}
    assert len(commands) >= 5
    assert [name for name in names if not re.search(f"`{name}[ `]", manual)] == []
