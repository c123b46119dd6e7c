"""Sums typed into a cell, such as =15*2."""

import math
import re
from collections import deque
from collections.abc import Callable

_SIGNS = str.maketrans("×·÷−", "**/-")
_LONGEST = 200
_HOW = "is no sum that can be worked out: use numbers, + − * / and brackets"


def is_sum(text: str) -> bool:
    return text.startswith("=")


def work_out(text: str, read: Callable[[str], float]) -> float:
    """The value of a sum whose numbers `read` knows, so that =1h30+5 works in any locale.

    Raises ValueError with a reason worded to follow "the time …".
    """
    parts = map(str.strip, re.split(r"([-+*/()])", text[1:].translate(_SIGNS)))
    tokens = deque(filter(None, parts))

    def sum_() -> float:
        value = product()
        while tokens and tokens[0] in ("+", "-"):
            value += product() if tokens.popleft() == "+" else -product()
        return value

    def product() -> float:
        value = factor()
        while tokens and tokens[0] in ("*", "/"):
            value = value * factor() if tokens.popleft() == "*" else value / factor()
        return value

    def factor() -> float:
        token = tokens.popleft()
        if token in ("+", "-"):
            return factor() if token == "+" else -factor()
        if token != "(":
            return read(token.removesuffix("%")) / (100 if token.endswith("%") else 1)
        value = sum_()
        if tokens.popleft() != ")":
            raise ValueError
        return value

    try:
        value = sum_() if len(text) <= _LONGEST else math.nan
    except ZeroDivisionError:
        raise ValueError("divides by zero") from None
    except (IndexError, ValueError):
        raise ValueError(_HOW) from None
    if tokens or math.isnan(value):
        raise ValueError(_HOW)
    return round(value, 6) + 0.0
