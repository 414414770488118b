"""Runs the real `nlprov` in a process of its own, with none of the caller's settings."""

import os
import re
import socket
import subprocess
import sys
import time
from pathlib import Path

from tests.bot.bot_api import PATIENCE_SECONDS, TOKEN

ROOT = Path(__file__).resolve().parents[2]
NLPROV = (sys.executable, "-m", "bot")


def is_setting(variable):
    return variable.upper().startswith(("NLPROV_", "TELEGRAM_"))


def environment(**settings):
    kept = {
        name: value
        for name, value in os.environ.items()
        if not is_setting(name) and not name.lower().endswith("_proxy")
    }
    return kept | {"HF_HUB_OFFLINE": "1", "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"} | settings


def bot_environment(api, folder, **settings):
    ours = {"NLPROV_TELEGRAM_URL": api.url, "NLPROV_STATE_DIR": str(folder / "state")}
    return environment(**{"TELEGRAM_BOT_TOKEN": TOKEN, **ours, **settings})


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def run(*args, cwd, env=None, typed=""):
    return subprocess.run(
        [*NLPROV, *args],
        cwd=cwd,
        env=env or environment(),
        input=typed,
        capture_output=True,
        encoding="utf-8",
        timeout=PATIENCE_SECONDS,
    )


class BotProcess:
    def __init__(self, api, folder, *args, has_incidents=False, **settings):
        self._has_incidents = has_incidents
        self._console = folder / f"console-{api.new_id()}.txt"
        with self._console.open("w") as console:
            self.process = subprocess.Popen(
                [*NLPROV, *map(str, args)],
                cwd=folder,
                env=bot_environment(api, folder, **{"NLPROV_LOG_LEVEL": "debug"} | settings),
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
            )

    def __enter__(self):
        try:
            self.wait_for("is answering questions")
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *_):
        self.kill()
        assert TOKEN.partition(":")[2] not in self.console
        assert self._has_incidents or "Traceback" not in self.console, self.console

    @property
    def console(self):
        return self._console.read_text(encoding="utf-8")

    def wait_for(self, pattern):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (found := re.search(pattern, self.console)):
            assert self.process.poll() is None and time.monotonic() < deadline, self.console
            time.sleep(0.05)
        return found

    def kill(self):
        self.process.kill()
        self.process.wait()
