"""Which reply a message or a press calls for."""

from __future__ import annotations

from dataclasses import replace

from bot.conversation import asking, disputes, guide, own_data, prompts, teaching, wording
from bot.conversation.actions import (
    Action,
    Dispute,
    GuideView,
    Import,
    Open,
    Prefer,
    ResultView,
    Say,
    SendChart,
    SendExplanation,
    SendExport,
    ShowCard,
    ShowDependence,
    ShowHelp,
    ShowHistory,
    ShowLessons,
    ShowMeanings,
    ShowPage,
    ShowSchema,
    ShowSql,
    ShowUpload,
    ShowWhatIf,
    ShowWhy,
    Teach,
    Undo,
    Unlearn,
    Use,
)
from bot.conversation.files import file_of
from bot.conversation.fitting import reply_of
from bot.conversation.intents import (
    About,
    Choice,
    Command,
    Question,
    Thanks,
    Why,
    intent_of,
    ordinal_in,
)
from bot.conversation.replies import MORE, Reply, lines_of, notice
from bot.conversation.turn import Turn
from nlprov_core.errors import NotUnderstood

MAX_QUESTION = 1000
MAX_SQL = 10_000

_GUIDES: dict[str, GuideView] = {
    "start": ShowHelp(),
    "help": ShowHelp(),
    "schema": ShowSchema(),
    "history": ShowHistory(),
    "lessons": ShowLessons(),
}
_OF_A_RESULT: dict[str, Action] = {
    "sql": ShowSql(),
    "undo": Undo(),
    "export": SendExport(),
    "chart": SendChart(),
    "wrong": Dispute(),
}


def on_its_database(turn: Turn, reply: Reply) -> Reply:
    """Going on from an older message also goes back to its database, and says so."""
    used = turn.used
    if used is None or turn.chosen is None or used.identity == turn.chosen.identity:
        return reply
    turn.memory.choose_database(turn.speaker, used.identity)
    return replace(reply, text=lines_of(wording.NOW_USING.format(name=used.name)) + reply.text)


def say(turn: Turn, message: str) -> Reply:
    is_sql = message.lstrip().lower().startswith("/sql")
    check_length(message, MAX_SQL if is_sql else MAX_QUESTION)
    match intent := intent_of(encodable(message)):
        case Question():
            return asking.ask(turn, intent)
        case About():
            return asking.tell_about(turn, intent)
        case Teach():
            return teaching.teach(turn, intent)
        case Why(name, negated):
            return _of_the_subject(turn, ShowWhy(name=_placed(turn, name), negated=negated))
        case ShowWhatIf() | ShowDependence():
            return _of_the_subject(
                turn, intent.model_copy(update={"name": _placed(turn, intent.name)})
            )
        case Command():
            return _command(turn, intent)
        case Choice(word):
            return _choose(turn, word) if word else notice(wording.TRY_AGAIN)
        case Thanks():
            return notice(wording.YOU_ARE_WELCOME)


def _command(turn: Turn, command: Command) -> Reply:
    name = command.name
    if name in _GUIDES:
        return _guide(turn, _GUIDES[name])
    if name in _OF_A_RESULT and turn.subject:
        return _of_the_subject(turn, _OF_A_RESULT[name])
    if name == MORE:
        return _choose(turn, MORE, wording.NO_MORE)
    if name == "unlearn" and command.argument:
        return teaching.unlearn(turn, command.argument.strip(" \"'“”"))
    if name == "use":
        return own_data.use(turn, command.argument)
    if name == "refresh":
        return own_data.refresh(turn)
    if name == "forget":
        return own_data.forget(turn, command.argument)
    if name == "disputed":
        return disputes.export(turn)
    fallback = wording.NOTHING_ASKED if name in _OF_A_RESULT else wording.UNKNOWN_COMMAND
    return notice(wording.USAGE.get(name, fallback))


def _of_the_subject(turn: Turn, action: Action) -> Reply:
    result_id = turn.subject
    return _do(turn, action, result_id) if result_id else notice(wording.NOTHING_ASKED)


def _placed(turn: Turn, name: str) -> str:
    """ "The second one" is the second on the page that the person is looking at."""
    ordinal = ordinal_in(name)
    if ordinal is None:
        return name
    shown = {} if turn.replied_to else turn.memory.shortcuts(turn.speaker)
    numbers = sorted(int(word) for word in shown if word.isdecimal())
    if ordinal < 0:
        result = turn.last_result()
        return f"#{numbers[-1] if numbers else min(result.total, turn.page_size) if result else 1}"
    return f"#{numbers[ordinal - 1] if ordinal <= len(numbers) else ordinal}"


def _choose(turn: Turn, word: str, if_none: str = wording.NO_SUCH_CHOICE) -> Reply:
    if older := turn.replied_to:
        if word.isdecimal():
            return turn.show(older, ShowWhy(name=f"#{word}"))
        if word == MORE and older != turn.memory.context(turn.speaker):
            return turn.show(older, ShowPage(offset=turn.page_size))
    pressed = turn.memory.shortcuts(turn.speaker).get(word)
    return press(turn, pressed) if pressed else notice(if_none)


def press(turn: Turn, pressed: str) -> Reply:
    button = turn.memory.button(turn.speaker.chat, pressed)
    if button is None:
        return notice(wording.EXPIRED_BUTTON)
    there = replace(turn, on=button.database)
    reply = on_its_database(there, _do(there, button.action, button.result_id or ""))
    # In a group, one person's press must not turn the page of another's message.
    is_own = isinstance(button.action, ResultView) and reply.result_id == button.result_id
    is_shared = isinstance(button.action, ShowHelp | ShowSchema | ShowMeanings | ShowUpload)
    return replace(reply, in_place=is_own or is_shared)


def _do(turn: Turn, action: Action, result_id: str) -> Reply:
    match action:
        case Say(text=text):
            turn.memory.set_shortcuts(turn.speaker, {})  # or an edited "yes" would press itself
            return say(turn, text)
        case (
            ShowHelp()
            | ShowSchema()
            | ShowHistory()
            | ShowLessons()
            | ShowMeanings()
            | ShowUpload()
        ):
            return _guide(turn, action)
        case Open():
            turn.library.open(result_id, afresh=True)
            return turn.answer_with(result_id)
        case Use(name=name):
            return own_data.use(turn, name)
        case Import():
            return own_data.receive(turn, action)
        case ShowCard(key=key):
            return guide.open_card(turn, key)
        case Teach():
            return teaching.teach(turn, action)
        case Unlearn(word=word):
            return teaching.unlearn(turn, word)
        case Undo():
            return asking.undo(turn, result_id)
        case Dispute():
            return disputes.dispute(turn, result_id)
        case Prefer(disputed=disputed):
            return disputes.prefer(turn, result_id, disputed)
        case SendExport() | SendChart() | SendExplanation():
            return file_of(turn.library.open(result_id, afresh=True), action)
        case _:
            return turn.show(result_id, action)


def _guide(turn: Turn, view: GuideView) -> Reply:
    match view:
        case ShowHelp():
            screen = prompts.welcome(turn.edition)
        case ShowSchema():
            screen = guide.schema(turn)
        case ShowHistory():
            screen = guide.history(turn)
        case ShowLessons():
            screen = teaching.lessons(turn)
        case ShowMeanings():
            screen = teaching.meanings(turn, view)
        case ShowUpload():
            screen = own_data.found(turn, view)
    return reply_of(screen, view)


def check_length(message: str, limit: int = MAX_QUESTION) -> None:
    if len(message) > limit:
        raise NotUnderstood(wording.TOO_LONG.format(length=len(message), limit=limit))


def encodable(message: str) -> str:
    return message.encode(errors="replace").decode()
