import pytest

from bot.conversation.intents import Choice, Command, Question, Thanks, Why, intent_of


@pytest.mark.parametrize(
    ("message", "intent"),
    [
        ("why is TAU an answer?", Why("TAU")),
        ("Why tau", Why("tau")),
        ("why 2", Why("2")),
        ("why?", Why("")),
        ("why is that", Why("")),
        ("so why's 'Tova M.' in the list??", Why("Tova M.")),
        ("how come SIGMOD is there", Why("SIGMOD")),
        ("why did I get VLDB", Why("VLDB")),
        ("why is No Doubt an answer", Why("No Doubt")),
        ("why not MIT", Why("MIT", negated=True)),
        ("Why Not MIT", Why("MIT", negated=True)),
        ("why isn’t MIT an answer?", Why("MIT", negated=True)),
        ("why is MIT not an answer", Why("MIT", negated=True)),
        ("why is MIT missing from the results", Why("MIT", negated=True)),
        ("why doesnt MIT show up", Why("MIT", negated=True)),
        ("why don't I see MIT?", Why("MIT", negated=True)),
        ("why are there no results?", Why("", negated=True)),
        ("why is it empty", Why("", negated=True)),
        ("whyte's papers", Question("whyte's papers")),
        ("/sql@nlprov_bot select 1", Question("", "select 1")),
        ("/sql ```sql\nselect 1\n```", Question("", "select 1")),
        ("/sql select a from b where c = ‘d’", Question("", "select a from b where c = 'd'")),
        ("/sql who wrote it?\nSELECT 1", Question("who wrote it?", "SELECT 1")),
        ("/sql authors with papers\nSELECT 1", Question("authors with papers", "SELECT 1")),
        ("/sql insert into a\nSELECT 1", Question("", "insert into a\nSELECT 1")),
        ("show me the SQL", Command("sql")),
        ("/HELP", Command("help")),
        ("Hello!", Command("help")),
        ("Yes!", Choice("yes")),
        ("nope", Choice(None)),
        ("#2", Choice("2")),
        ("thanks", Thanks()),
    ],
)
def test_what_kind_of_turn_a_message_is(message, intent):
    assert intent_of(message) == intent
