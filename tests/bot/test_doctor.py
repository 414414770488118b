import pytest

from tests.bot.bot_api import TOKEN
from tests.engines.servers import HOST
from tests.engines.test_servers import database, run

PETS = "CREATE TABLE pet (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO pet VALUES (1, 'Rex')"


def verdicts(output):
    return {line[8:].partition(":")[0]: line[:8].strip() for line in output.splitlines()}


def test_a_sound_set_up_passes(nlprov, api, monkeypatch):
    monkeypatch.setenv("TELEGRAM_BOT_TOKEN", TOKEN)
    status, output, _ = nlprov("doctor", "--telegram-url", api.url)
    assert (status, set(verdicts(output).values())) == (0, {"ok"})
    assert "@nlprov_test_bot" in output


def test_every_fault_is_named_with_its_fix(nlprov, api, monkeypatch, tmp_path):
    monkeypatch.setenv("TELEGRAM_BOT_TOKEN", "1:not-the-token")
    (tmp_path / "bad.toml").write_text("tables.autor.noun = 'writer'")
    (tmp_path / "nlprov.toml").write_text(
        "state_dir = 'bad.toml/state'\ndatabases.gone.db = 'gone.sqlite'\n"
        "databases.papers = { db = 'paper', vocabulary = 'bad.toml' }"
    )
    status, output, _ = nlprov("doctor", "--telegram-url", api.url)
    failed = [subject for subject, verdict in verdicts(output).items() if verdict == "failed"]
    assert (status, failed) == (
        2,
        ["Token", "State folder", "Database gone", "Vocabulary of papers"],
    )
    assert all(fix in output for fix in ("@BotFather", "NLPROV_STATE_DIR", "Give a file", "author"))
    assert "not-the-token" not in output


def test_the_shared_state_is_checked_too(nlprov, monkeypatch):
    with database("postgres", PETS) as (url, _):
        for given, verdict in ((url, "ok"), (f"{url}_gone", "failed")):
            monkeypatch.setenv("NLPROV_STATE_URL", given)
            assert verdicts(nlprov("doctor")[1])["Shared state"] == verdict


@pytest.mark.parametrize("kind", ["postgres", "mariadb"])
def test_an_account_that_may_write_gets_a_warning(nlprov, kind):
    with database(kind, PETS) as (url, connection):
        status, output, _ = nlprov("doctor", "--db", url)
        name = url.rpartition("/")[2]
        assert (status, verdicts(output)[f"Rights on {name}"]) == (0, "warning")
        assert "CREATE USER reader" in output

        account = name if kind == "postgres" else f"'{name}'@'{HOST}'"
        run(connection, f"CREATE USER {account}; GRANT SELECT ON pet TO {account}")
        try:
            _, output, _ = nlprov("doctor", "--db", f"{url.split(':')[0]}://{name}@{HOST}/{name}")
        finally:
            dropping = f"DROP OWNED BY {account};" if kind == "postgres" else ""
            run(connection, f"{dropping} DROP USER {account}")
        assert verdicts(output)[f"Rights on {name}"] == "ok"
