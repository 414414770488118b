"""Switching between databases, reading one anew, and a chat's own files."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, replace

from bot.conversation import prompts, wording
from bot.conversation.actions import Import, ShowUpload, Use
from bot.conversation.fitting import Screen, reply_of, shorten
from bot.conversation.replies import Button, Reply, lines_of, notice
from bot.conversation.turn import Turn
from nlprov_core.catalog import Catalog
from nlprov_core.catalog.model import Kind, Table
from nlprov_core.sources import files
from nlprov_core.text import Line, Role, Run, Text, counted

MOST_COLUMNS = 12
_KINDS = {Kind.FLAG: "yes/no"}


def use(turn: Turn, name: str) -> Reply:
    databases = turn.open_to_speaker
    chosen = next((d for d in databases if d.name.casefold() == name.strip().casefold()), None)
    if chosen is None:
        if turn.chosen is None:
            return notice(wording.NO_DATABASE)
        opening = wording.NO_SUCH_DATABASE.format(name=shorten(name)) if name else ""
        using = wording.USING if databases[1:] else wording.USING_THE_ONLY
        buttons = tuple(Button(d.name, Use(name=d.name)) for d in databases if d is not turn.chosen)
        return reply_of(Screen(lines_of(opening + using.format(name=turn.chosen.name)), buttons))
    examples = chosen.edition.examples  # before the switch, as it may fail to open
    turn.memory.choose_database(turn.speaker, chosen.identity)
    text = lines_of(wording.NOW_USING.format(name=chosen.name))
    return reply_of(prompts.with_examples(text, examples))


def refresh(turn: Turn) -> Reply:
    before, after = _places(turn.engine.catalog), _places(turn.database.refresh().engine.catalog)
    text = lines_of(wording.REFRESHED.format(name=turn.database.name))
    for heading, changed in ((wording.ADDED, after - before), (wording.REMOVED, before - after)):
        own = sorted(".".join(p) for p in changed if not p[1:] or p[:1] not in changed)
        # What is gone may have been hidden since, so it is counted and not named.
        said = shorten(", ".join(own), 300) if changed <= after else str(len(own))
        text += Text.of(heading, Run(said, Role.CODE)) if own else Text(())
    return Reply(text)


def receive(turn: Turn, upload: Import) -> Reply:
    uploads, chat = turn.databases.uploads, turn.speaker.chat
    path = uploads.waiting(chat, upload.token) if uploads else None
    if uploads is None or path is None:
        return notice(wording.UPLOAD_GONE)
    hints = files.Hints(upload.date_order, upload.decimal_mark, upload.encoding)
    try:
        report = files.import_file(path, upload.name, uploads.store(chat), uploads.limits, hints)
    except files.Unclear as doubt:
        buttons = (Button(label, upload.model_copy(update=asdict(h))) for label, h in doubt.choices)
        return reply_of(Screen(lines_of(str(doubt)), tuple(buttons)))
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    path.unlink()
    database = uploads.database(chat)
    assert database is not None
    turn.memory.choose_database(turn.speaker, database.identity)
    replaced = (wording.REPLACED.format(name=t.name) for t in report.tables if t.replaced)
    view = ShowUpload(notes=(*replaced, *report.notes), tables=tuple(t.name for t in report.tables))
    return reply_of(found(replace(turn, on=database.identity), view), view)


def found(turn: Turn, view: ShowUpload) -> Screen:
    catalog = turn.engine.catalog
    lines: list[Line] = []
    for name in view.tables:
        table = catalog.tables.get(name)
        lines += _described(table) if table else ()
    text = lines_of(wording.FOUND) + Text(tuple(lines))
    for key in catalog.foreign_keys:
        if {key.table, key.target} & {*view.tables}:
            own = Run(f"{key.table}.{'+'.join(key.columns)}", Role.CODE)
            text += Text.of(own, wording.LINKS_TO, Run(key.target, Role.CODE), ".")
    for place, why in catalog.left_out.items():
        if place[0] in view.tables:  # their own file, so they may know
            text += Text.of(wording.LEFT_OUT, Run(".".join(place), Role.CODE), f": {why}.")
    text = sum((Text.of(Run(note, Role.VALUE)) for note in view.notes), text)
    return prompts.with_examples(text + lines_of(wording.USING_UPLOADS), turn.edition.examples)


def forget(turn: Turn, name: str) -> Reply:
    uploads, chat = turn.databases.uploads, turn.speaker.chat
    database = uploads.database(chat) if uploads else None
    removed = uploads.forget(chat, name.strip() or None) if uploads else ()
    if uploads is None or database is None:
        return notice(wording.NO_UPLOADS)
    left = shorten(", ".join(files.stored_files(uploads.store(chat))), 300)
    if not removed:
        return notice(wording.NO_SUCH_UPLOAD.format(name=shorten(name), files=left))
    turn.memory.forget_database(database.identity, keep_lessons=bool(left))
    return notice(wording.FORGOTTEN.format(tables=shorten(", ".join(removed), 300)))


def _described(table: Table) -> Iterator[Line]:
    rows = f": {counted(table.row_count, 'row')}"
    yield Line((Run(table.name, Role.ANSWER), Run(rows)))
    by_kind: dict[str, list[str]] = {}
    for column in table.columns.values():
        by_kind.setdefault(_KINDS.get(column.kind, column.kind), []).append(shorten(column.name))
    for kind, names in by_kind.items():
        more = f" and {len(names) - MOST_COLUMNS} more" if names[MOST_COLUMNS:] else ""
        listed = Run(", ".join(names[:MOST_COLUMNS]), Role.VALUE)
        yield Line((Run(f"{kind}: "), listed, Run(more)), depth=1)


def _places(catalog: Catalog) -> set[tuple[str, ...]]:
    tables = catalog.tables.values()
    return {(t.name, *column) for t in tables for column in ((), *zip(t.columns))}
