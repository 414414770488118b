import doctest
import re
from pathlib import Path

import pytest

from bot.terminal import Terminal
from tests.bot.chatting import conversation_on

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_examples_run(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (path or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
    assert not doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed


def test_the_readme_transcript_is_real(capsys):
    transcript = (ROOT / "README.md").read_text("utf-8").split("```text\n")[1].split("```")[0]
    turns = re.split(r"^> ", transcript, flags=re.M)[1:]
    assert turns
    with conversation_on("paper") as conversation:
        terminal = Terminal(conversation)
        for typed, _, expected in (turn.partition("\n") for turn in turns):
            terminal.enter(typed)
            assert capsys.readouterr().out.strip() == expected.strip()
