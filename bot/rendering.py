"""The Jinja2 environment of both front ends. HTML templates escape every value."""

from __future__ import annotations

from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape

from bot.controls import without_controls

_TEMPLATES = Environment(
    loader=PackageLoader("bot"),
    autoescape=select_autoescape(["html.j2"]),
    undefined=StrictUndefined,
    auto_reload=False,
)
_TEMPLATES.filters["printable"] = without_controls


def render(template: str, **values: object) -> str:
    return _TEMPLATES.get_template(template).render(values).rstrip("\n")
