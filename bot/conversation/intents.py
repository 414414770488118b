"""Tells what kind of turn a message is. Questions themselves are read by the core."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TypeAlias

from bot.conversation import phrases
from bot.conversation.actions import ShowDependence, ShowWhatIf, Teach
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


@dataclass(frozen=True, slots=True)
class About:
    name: str
    question: str  # to ask if nothing has that name
    is_explicit: bool  # "tell me about X", for which a part of a name or a typo will do


Intent: TypeAlias = (
    Command | Why | Question | Choice | Thanks | About | Teach | ShowWhatIf | ShowDependence
)
LONGEST_TAUGHT = 4  # words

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
_ORDINAL = re.compile(
    rf"(?:the )?(?:(?P<word>{'|'.join(phrases.ORDINALS)}|last)|(?P<digits>[1-9][0-9]{{0,8}})"
    r"(?:st|nd|rd|th))(?: (?:one|answer|result))?",
    re.I,
)
_LEAD_IN = re.compile(r"^(?:(?:and|but|so|ok|okay|then|now|please),? )+", re.I)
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
        if command.name in ("ask", "teach") and command.argument:
            return intent_of(command.argument.lstrip("/"))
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
    words = _LEAD_IN.sub("", words)
    for name, pattern in phrases.COMMANDS.items():
        if re.fullmatch(pattern, words, re.I):
            return Command(name)
    return _supposition(words) or _lesson(words) or _about(words, message) or Question(message)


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


def ordinal_in(name: str) -> int | None:
    """
    >>> ordinal_in("the second one"), ordinal_in("3rd"), ordinal_in("the last"), ordinal_in("Last")
    (2, 3, -1, None)
    """
    match = _ORDINAL.fullmatch(name)
    if match is None or (not match["digits"] and match["word"] == name):
        return None
    word = (match["word"] or "").lower()
    return int(match["digits"] or (-1 if word == "last" else phrases.ORDINALS.index(word) + 1))


def is_teachable(word: str) -> bool:
    return len(word.split()) <= LONGEST_TAUGHT and len(word) <= 60


def _supposition(words: str) -> ShowWhatIf | ShowDependence | None:
    if depends := re.fullmatch(phrases.DEPENDS, words, re.I):
        return ShowDependence(name=_name(depends["name"]))
    for pattern in phrases.WHAT_IF:
        if found := re.fullmatch(pattern, words, re.I):
            name = found.groupdict().get("name") or ""
            name = re.sub(rf"{phrases.STILL}(?: (?:{phrases.PRESENT}))?$", "", name, flags=re.I)
            without = next(group for group in reversed(found.groups()) if group)
            return ShowWhatIf(without=_unquoted(without), name=_name(name))
    return None


def _lesson(words: str) -> Teach | None:
    found = re.fullmatch(phrases.LESSON, words, re.I)
    if found is None or re.match(phrases.QUESTION_OPENINGS, found["word"], re.I):
        return None
    word = _unquoted(re.sub(r"^by ", "", found["word"], flags=re.I))
    # "the mean price" is no lesson, though "clients mean customers" is.
    is_average = " mean " in words.lower() and not (
        word.endswith("s") or " i mean " in words.lower()
    )
    if is_average or not is_teachable(word):
        return None
    return Teach(word=word, meaning=_unquoted(found["meaning"]))


def _about(words: str, message: str) -> About | Why | None:
    if found := re.fullmatch(phrases.ABOUT, words, re.I):
        name = _unquoted(found["name"] or found["other"])
        return Why(name) if position_in(name) or ordinal_in(name) else About(name, name, True)
    if ordinal_in(name := re.sub(r"^(?:what|how) about ", "", words, flags=re.I)):
        return Why(name)
    found = re.fullmatch(phrases.WHO_IS, words, re.I)
    return About(_unquoted(found["name"]), message, False) if found else None


def _name(text: str) -> str:
    """Of an answer; empty for a word that stands for the whole result."""
    is_whole = text.casefold() in phrases.PRONOUNS or re.fullmatch(phrases.THE_NUMBER, text, re.I)
    return "" if is_whole else _unquoted(text)


def _unquoted(text: str) -> str:
    return text.strip(" \"'“”‘")


def _why(rest: str) -> Why:
    if re.fullmatch(phrases.NOTHING, rest, re.I):
        return Why("", negated=True)
    head = _HEAD.match(rest)
    assert head is not None  # every part of the pattern is optional
    tail = _TAIL.search(rest, head.end())
    name = rest[head.end() : tail.start() if tail else None]
    negated = any(head.groupdict().values()) or bool(tail and any(tail.groupdict().values()))
    name = _unquoted(name)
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
