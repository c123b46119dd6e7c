"""Looking for the words of a list in a text, whatever their case and accents."""

import re
import unicodedata
from functools import cache, lru_cache

from nwfs_engine._files.reading.language import words

_LETTERS = str.maketrans({"ł": "l", "đ": "d", "ø": "o", "ı": "i", "æ": "ae", "#": " no ", "º": "o"})
# Scripts that put no spaces between words: Thai, Hangul, kana and Han.
_UNSPACED = re.compile("[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]")
_LONGEST_HEADING = 80


@lru_cache(maxsize=1 << 13)
def folded(text: str) -> str:
    """Words and numbers in lower case, without accents or punctuation, one space apart."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    return _fold(text)


def _fold(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS)).lower()
    if not plain.isascii():
        plain = "".join(c for c in plain if unicodedata.category(c) != "Mn")
    return " ".join(re.findall(r"[^\W\d_]+|\d+", plain))


@cache
def _pattern(entries: str) -> re.Pattern[str]:
    spaced: list[str] = []
    unspaced: list[str] = []
    for entry in entries.split():
        word = r"\w*".join(map(_fold, entry.split("*")))
        (unspaced if _UNSPACED.match(word) else spaced).append(word)
    longest_first = "|".join(sorted(spaced, key=len, reverse=True))
    return re.compile("|".join([rf"\b(?:{longest_first})\b", *sorted(unspaced, key=len)[::-1]]))


def mentions(text: str, *lists: str) -> bool:
    text = folded(text[:_LONGEST_HEADING])
    return any(_pattern(entries).search(text) for entries in lists)


def says_only(text: str, wanted: str, *allowed: str) -> bool:
    """Whether `text` has a `wanted` word, and otherwise only `allowed` and filler words."""
    if len(text) > _LONGEST_HEADING or not mentions(text, wanted):
        return False
    return not without(text, wanted, *allowed)


def without(text: str, *lists: str) -> str:
    """What is left of `text`, folded, without the words of `lists` and filler words."""
    rest = folded(text)
    for entries in (*lists, words.FILLER):
        rest = _pattern(entries).sub("", rest)
    return " ".join(rest.split())
