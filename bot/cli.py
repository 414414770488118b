"""The `nlprov` command. Each command's module is imported only when it runs, so help is quick."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

from bot.controls import without_controls
from bot.errors import Exit, StartupError
from bot.logs import configure_logging, redact
from bot.settings import Settings, flag_of, load_settings, variable_of
from nlprov_core.errors import NLProvError, SetupError

FILES = ("date_order", "decimal_mark", "encoding")
DATABASE = ("db", "vocabulary", *FILES, "time_limit", "state_dir", "log_level")
READING = (*DATABASE, "spacy_model", "llm_url", "llm_model", "llm_timeout")
CHAT = (*READING, "page_size")
EVERYTHING = tuple(Settings.model_fields)


def main(argv: Sequence[str] | None = None) -> int:
    _tolerate_any_encoding()
    args = build_parser().parse_args(argv)
    secrets: list[str] = []
    try:
        flags = {name: value for name, value in vars(args).items() if name in EVERYTHING}
        settings = load_settings(flags, getattr(args, "config", None))
        secrets = settings.secrets()
        configure_logging(settings.log_level, secrets, settings.log_format)
        status = _run(args, settings)
        sys.stdout.flush()
    except (StartupError, NLProvError) as error:
        lines = redact(str(error), secrets).split("\n")
        print("nlprov:", "\n".join(map(without_controls, lines)), file=sys.stderr)
        return Exit.SET_UP if isinstance(error, StartupError | SetupError) else Exit.NO_ANSWER
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except BrokenPipeError:  # as in `nlprov ask … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Exit.OK
    return status


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="nlprov",
        usage="nlprov [COMMAND] [OPTIONS]",
        description="Ask a database in English, and see why each answer is an answer. With no "
        "command it starts the Telegram bot if TELEGRAM_BOT_TOKEN is set, or else a chat here.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"nlprov {version('nlprov-bot')}")
    commands = parser.add_subparsers(
        dest="command", title="commands", metavar="COMMAND", prog="nlprov"
    )
    _add_settings(parser, EVERYTHING)

    def command(name: str, does: str, settings: Iterable[str]) -> argparse.ArgumentParser:
        described = f"{does[0].upper()}{does[1:]}."
        added = commands.add_parser(name, help=does, description=described, allow_abbrev=False)
        _add_settings(added, settings)
        return added

    command("bot", "run the Telegram bot, whose token is in TELEGRAM_BOT_TOKEN", EVERYTHING)
    command("chat", "hold the same conversation in a terminal or a pipe", CHAT)
    _add_ask_options(command("ask", "answer one question", READING))
    inspect = command("inspect", "show how the schema was read, and write a vocabulary", DATABASE)
    inspect.add_argument(
        "--output",
        metavar="FILE",
        help="the new vocabulary file (default: NAME.vocabulary.toml), or - to print only that",
    )
    command("doctor", "check the token, the databases, their rights and vocabularies", EVERYTHING)
    evaluate = command("eval", "measure accuracy on your own questions", READING)
    evaluate.add_argument(
        "file", type=Path, metavar="FILE", help='lines of {"question": "…", "sql": "SELECT …"}'
    )
    return parser


def _add_ask_options(ask: argparse.ArgumentParser) -> None:
    ask.add_argument("question", nargs="*", metavar="QUESTION", help="optional with --sql")
    ask.add_argument("--sql", metavar="SELECT", help="explain this query, in the question's words")
    ask.add_argument(
        "--choose", type=_positive, metavar="N", help="which reading of an ambiguous question"
    )
    how = ask.add_mutually_exclusive_group()
    how.add_argument("--detail", action="store_true", help="explain each answer in full")
    how.add_argument("--level", type=_positive, metavar="N", help="open each summary by N levels")
    how.add_argument("--example", action="store_true", help="give one example for each answer")
    how.add_argument("--source-rows", action="store_true", help="show the rows behind each answer")
    how.add_argument("--why", metavar="NAME", help="explain one answer, by its name or number")
    how.add_argument("--why-not", metavar="NAME", help="explain why something is not an answer")
    ask.add_argument(
        "--limit", type=_count, default=10, metavar="N", help="answers to show (default: 10)"
    )
    ask.add_argument("--offset", type=_count, default=0, metavar="N", help="answers to skip")
    ask.add_argument("--show-sql", action="store_true", help="also print the SQL that ran")
    ask.add_argument("--json", action="store_true", help="print one JSON object")


def _add_settings(parser: argparse.ArgumentParser, names: Iterable[str]) -> None:
    group = parser.add_argument_group("settings")
    # With no default, a flag that is not given leaves the environment and the files to decide.
    group.add_argument(
        "--config",
        type=Path,
        default=argparse.SUPPRESS,
        metavar="FILE",
        help="a TOML file of settings (NLPROV_CONFIG; default: nlprov.toml)",
    )
    for name in names:
        if flag := flag_of(name):
            field = Settings.model_fields[name]
            default = f"; default: {field.default}" if isinstance(field.default, str | int) else ""
            described = f"{field.description} ({variable_of(name)}{default})"
            metavar = name.rpartition("_")[2].upper()
            group.add_argument(flag, default=argparse.SUPPRESS, metavar=metavar, help=described)


def _run(args: argparse.Namespace, settings: Settings) -> Exit:
    match args.command or ("bot" if settings.telegram_bot_token else "tour"):
        case "bot":
            from bot.telegram.app import serve

            serve(settings)
        case "chat" | "tour" as name:
            from bot.terminal import chat

            chat(settings, tour=name == "tour")
        case "ask":
            from bot.commands.ask import ask

            return ask(settings, args)
        case "inspect":
            from bot.commands.inspect import inspect

            inspect(settings, args.output)
        case "doctor":
            from bot.commands.doctor import doctor

            return doctor(settings)
        case "eval":
            from bot.evaluation.report import evaluate

            evaluate(settings, args.file)
    return Exit.OK


def _count(text: str) -> int:
    if not text.isdecimal() or len(text) > 12:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at most 12 digits")
    return int(text)


def _positive(text: str) -> int:
    if not _count(text):
        raise argparse.ArgumentTypeError("it counts from 1")
    return int(text)


def _tolerate_any_encoding() -> None:
    for stream in (sys.stdin, sys.stdout):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
