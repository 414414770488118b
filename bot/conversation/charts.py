"""Draws a Series as a PNG that reads well on a phone: a line over time, or else bars."""

from __future__ import annotations

import io
import textwrap
import threading
import warnings
from collections.abc import Sequence
from datetime import date
from functools import cache
from itertools import pairwise

import matplotlib
from matplotlib import dates, font_manager, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from bot.controls import without_controls
from bot.conversation.fitting import shorten
from nlprov_core.engine import Point, Series

WIDTH, DPI = 7.5, 150  # inches, and pixels in each
RISING, FALLING, GREY = "#2b6cb0", "#c05621", "#555555"
LABEL_WIDTH, TITLE_WIDTH = 26, 66  # characters
MOST_MARKED, MOST_NUMBERED, MOST_TICKS = 60, 12, 8  # points
_OTHER_SCRIPTS = ("Noto Sans CJK SC", "Noto Sans", "Arial Unicode MS", "Microsoft YaHei")
_DRAWING = threading.Lock()  # matplotlib's settings and fonts are shared by all threads


def draw(series: Series) -> bytes:
    is_timed = len(series.points) > 1 and all(point.time for point in series.points)
    height = 4.8 if is_timed else 1.9 + 0.42 * len(series.points)
    with _DRAWING, matplotlib.rc_context(_style()), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")  # a missing letter shows as a box
        figure = Figure(figsize=(WIDTH, height), dpi=DPI, layout="constrained")
        axes = figure.add_subplot()
        (_line if is_timed else _bars)(axes, series)
        title = _wrapped(series.title[:1].upper() + series.title[1:], TITLE_WIDTH, lines=3)
        figure.suptitle(title, x=0.01, horizontalalignment="left", fontsize=13)
        if series.note:
            figure.supxlabel(series.note, x=0.01, ha="left", fontsize=10, color=GREY)
        picture = io.BytesIO()
        figure.savefig(picture, format="png")
    return picture.getvalue()


def _bars(axes: Axes, series: Series) -> None:
    values = [point.value for point in series.points]
    places = range(len(values))
    bars = axes.barh(places, values, 0.7, color=[FALLING if v < 0 else RISING for v in values])
    axes.bar_label(bars, [point.shown for point in series.points], padding=3)
    axes.set_yticks(places, [_wrapped(point.label, LABEL_WIDTH) for point in series.points])
    axes.set_ylim(len(values) - 0.4, -0.6)
    low, high = min(*values, 0), max(*values, 0)
    room = 0.028 * max(len(point.shown) + 1 for point in series.points) * (high - low or 1)
    room *= 1.6 if low < 0 < high else 1
    axes.set_xlim(low - room * (low < 0), high + room)  # for the numbers beside the bars
    axes.axvline(0, color=GREY, linewidth=0.8)
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0)
    _number_axis(axes.xaxis, values, most=4)
    axes.set_xlabel(_wrapped(series.measure, 44))
    axes.set_ylabel(shorten(series.of, 12 + 4 * len(values)))


def _line(axes: Axes, series: Series) -> None:
    points = series.points
    times = dates.date2num([point.time for point in points])  # type: ignore[no-untyped-call]
    values = [point.value for point in points]
    axes.plot(times, values, color=RISING, marker="o" if len(points) <= MOST_MARKED else "")
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.margins(x=0.06, y=0.12)
    left, right = axes.get_xlim()  # the margins must not leave the calendar
    first, last = dates.date2num([date.min, date.max])  # type: ignore[no-untyped-call]
    axes.set_xlim(max(left, first), min(right, last))
    if min(values) >= 0:
        axes.set_ylim(bottom=0)
    for time, point in zip(times, points, strict=True) if len(points) <= MOST_NUMBERED else ():
        axes.annotate(
            point.shown, (time, point.value), (0, 7), textcoords="offset points", ha="center"
        )
    if _is_evenly_spread(times, points):
        axes.set_xticks(times, [point.label for point in points])
    else:
        locator = dates.AutoDateLocator(minticks=3, maxticks=MOST_TICKS)  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    axes.grid(axis="y", alpha=0.3)
    _number_axis(axes.yaxis, values, most=6)
    axes.set_xlabel(shorten(series.of, 44))
    axes.set_ylabel(_wrapped(series.measure, 36))


def _is_evenly_spread(times: Sequence[float], points: Sequence[Point]) -> bool:
    """Whether each point has room for its own label."""
    closest = min(later - earlier for earlier, later in pairwise(times))
    return closest / (times[-1] - times[0]) >= max(len(p.label) + 2 for p in points) / TITLE_WIDTH


def _number_axis(axis: Axis, values: Sequence[float], most: int) -> None:
    axis.set_major_locator(ticker.MaxNLocator(most, integer=all(v == int(v) for v in values)))
    is_large = max(map(abs, values)) >= 1e6
    axis.set_major_formatter(_in_millions if is_large else ticker.StrMethodFormatter("{x:,g}"))


def _in_millions(value: float, _position: float) -> str:
    return f"{value / 1e6:,g} M" if value else "0"


def _wrapped(text: str, width: int, lines: int = 2) -> str:
    """Cut in the middle if it must be, as what tells namesakes apart comes last."""
    for limit in range(width * lines, width - 1, -2):
        wrapped = textwrap.wrap(shorten(without_controls(text), limit), width)
        if len(wrapped) <= lines:
            break
    return "\n".join(wrapped)


@cache
def _style() -> dict[str, object]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return {
        "font.family": ["DejaVu Sans", *(name for name in _OTHER_SCRIPTS if name in installed)],
        "font.size": 11,
        "text.parse_math": False,  # or "$5 to $9" would be set as a formula
        "text.usetex": False,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.labelcolor": GREY,
    }
