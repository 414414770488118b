"""Keeps stored values from steering a screen."""

import re

_BREAKS = re.compile("\r\n|[\t\n\v\f\r\x85\u2028\u2029]")
_REORDERING = re.compile("[\u202a-\u202e\u2066-\u2069]")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def without_controls(text: str) -> str:
    r"""One line that can be encoded, with no escape codes and no change of writing direction.

    >>> without_controls("two\nlines \x1b[31mred\u202e")
    'two lines �[31mred'
    """
    return _UNPRINTABLE.sub("\ufffd", _REORDERING.sub("", _BREAKS.sub(" ", text)))
