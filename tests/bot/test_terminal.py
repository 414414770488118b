"""The chat on a real pseudo-terminal."""

import os
import pty
import select
import subprocess
import time

from tests.bot.bot_api import PATIENCE_SECONDS
from tests.bot.running import NLPROV, environment

UP, LEFT, BACKSPACE = "\x1b[A", "\x1b[D", "\x7f"


def session(folder, *lines):
    """Types each line at a prompt, and gives all that the terminal showed."""
    ours, theirs = pty.openpty()
    env = environment(NLPROV_STATE_DIR=str(folder), TERM="xterm", NO_COLOR="")
    command = [*NLPROV, "chat", "--db", "paper"]
    shown = b""
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=env) as chat:
        try:
            for prompts, line in enumerate((*lines, "/quit"), start=1):
                deadline = time.monotonic() + PATIENCE_SECONDS
                while shown.replace(b"\x1b[?2004h", b"").count(b"\n> ") < prompts:
                    assert time.monotonic() < deadline, shown
                    shown += os.read(ours, 4096) if select.select([ours], [], [], 1)[0] else b""
                os.write(ours, f"{line}\r".encode())
            assert chat.wait(PATIENCE_SECONDS) == 0
        finally:
            chat.kill()
            os.close(ours)
            os.close(theirs)
    return shown.decode()


def test_colour_editing_and_a_history_that_outlasts_the_process(tmp_path):
    first = session(tmp_path, "zorks means papers", f"zorks after 2000{LEFT}{BACKSPACE}1")
    assert "year after 2010" in first
    assert "\x1b[1m'OASSIS...'\x1b[0m" in first
    assert "year after 2010" in session(tmp_path, UP * 2)
