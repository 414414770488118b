"""Tells what kind of turn a message is. Questions themselves are read by the core."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TypeAlias

from bot.conversation import phrases
from bot.conversation.replies import YES


@dataclass(frozen=True, slots=True)
class Command:
    name: str
    argument: str = ""


@dataclass(frozen=True, slots=True)
class Why:
    name: str  # empty for a bare "why?"
    negated: bool = False


@dataclass(frozen=True, slots=True)
class Question:
    text: str
    sql: str | None = None


@dataclass(frozen=True, slots=True)
class Thanks:
    pass


@dataclass(frozen=True, slots=True)
class Choice:
    word: str | None  # a button's shortcut; None turns them all down


Intent: TypeAlias = Command | Why | Question | Choice | Thanks

_COMMAND = re.compile(r"/(\w+)(?:@\w+)?(?:\s+(.*))?", re.DOTALL)
_WHY = re.compile(rf"(?:{phrases.LEAD_IN},? )*(?:{phrases.WHY})(?:(?:'s)?[ ,:]+(.*))?", re.I)
_HEAD = re.compile(
    rf"(?:(?:{phrases.AUXILIARY})(?P<contracted>n'?t)?(?: {phrases.GETTING})?(?: |$))?"
    # "No Doubt" is a name, and so is "Not Fade Away" after "why is".
    r"(?P<no>(?:^not|(?-i:not|no|NOT))(?: |$))?",
    re.I,
)
_TAIL = re.compile(
    rf"(?:(?:^| )(?:{phrases.AUXILIARY})(?P<contracted>n'?t)?)?(?P<no>(?:^| )not)?"
    rf"(?:^| )(?:(?P<absent>{phrases.ABSENT})|{phrases.PRESENT})$",
    re.I,
)
_POSITION = re.compile(rf"(?:{phrases.POSITION} ?)?(\d{{1,9}})", re.I)
_SELECT = r"\(*\s*(?:select|with)\b"


def intent_of(message: str) -> Intent:
    """
    >>> intent_of("Why isn’t MIT an answer?")
    Why(name='MIT', negated=True)
    >>> intent_of("/sql Who is there? SELECT name FROM author")
    Question(text='Who is there?', sql='SELECT name FROM author')
    """
    message = message.strip()
    if command := command_in(message):
        has_query = command.name == "sql" and command.argument
        return _sql_question(command.argument) if has_query else command
    words = " ".join(message.replace("’", "'").split()).rstrip("?!. ")
    if not words or words.casefold() in phrases.GREETINGS:
        return Command("help")
    if words.casefold() in phrases.THANKS:
        return Thanks()
    if words.casefold() in phrases.AGREEING | phrases.DECLINING:
        return Choice(YES if words.casefold() in phrases.AGREEING else None)
    if (number := position_in(words)) is not None:
        return Choice(str(number))
    if re.fullmatch(phrases.SQL_REQUEST, words, re.I):
        return Command("sql")
    if why := _WHY.fullmatch(words):
        return _why(why[1] or "")
    return Question(message)


def command_in(message: str) -> Command | None:
    match = _COMMAND.fullmatch(message.strip())
    return Command(match[1].lower(), match[2] or "") if match else None


def looks_like_sql(message: str) -> bool:
    return bool(re.match(rf"{_SELECT}.*\bfrom\b", message, re.I | re.DOTALL))


def position_in(name: str) -> int | None:
    """
    >>> position_in("2"), position_in("number 12"), position_in("#3"), position_in("U2")
    (2, 12, 3, None)
    """
    match = _POSITION.fullmatch(name)
    return int(match[1]) if match else None


def _why(rest: str) -> Why:
    if re.fullmatch(phrases.NOTHING, rest, re.I):
        return Why("", negated=True)
    head = _HEAD.match(rest)
    assert head is not None  # every part of the pattern is optional
    tail = _TAIL.search(rest, head.end())
    name = rest[head.end() : tail.start() if tail else None]
    negated = any(head.groupdict().values()) or bool(tail and any(tail.groupdict().values()))
    name = name.strip(" \"'“”‘")
    return Why("" if name.casefold() in phrases.PRONOUNS else name, negated)


def _sql_question(argument: str) -> Question:
    argument = re.sub(r"^```(?:sql\b)?|```$", "", argument, flags=re.I).strip()
    question, sql = "", argument
    has_question = not re.match(f"{_SELECT}|{phrases.SQL_OPENINGS}", argument, re.I)
    if has_question and (end := re.search(rf"(?:(?<=\?)\s|\n)\s*(?={_SELECT})", argument, re.I)):
        question, sql = argument[: end.start()].strip(), argument[end.end() :]
    if "'" not in sql:  # phones type curly quotes
        sql = re.sub("[‘’]", "'", sql)
    return Question(question, sql)
