"""What a heading says about the cells beneath it."""

import re
import unicodedata
from enum import Enum
from functools import cache, lru_cache

from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.values import SECONDS_PER_WORD, normalised
from nwfs_engine._model.clock import SECONDS_PER_UNIT

_LETTERS = str.maketrans({"ł": "l", "đ": "d", "ø": "o", "ı": "i", "æ": "ae", "#": " no ", "º": "o"})
# Scripts that put no spaces between words: Thai, Hangul, kana and Han.
_UNSPACED = re.compile("[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]")
_BRACKETS = re.compile(r"\s*[(\[（]\s*(?:in |en |w |в )?([^()\[\]]*?)\.?\s*[)\]）]")
_TRAILING_UNIT = re.compile(r"(?:\s+(?:in|en)\s+|\s*[,/_]\s*|\s+)([^\W\d_]+)\.?$")
_UNIT_NAMES = {size: name for name, size in SECONDS_PER_UNIT.items()}
_LONGEST_HEADING = 80
# English puts the main noun last, so these endings outweigh the words before them.
_WORK_ENDINGS = ("ing", "check", "test", "prep", "tion", "cut", "mix", "wash", "coat", "assembly")


class Meaning(Enum):
    """OTHER is known not to be a time, such as a customer or a weight."""

    JOB, NAME, NUMBER, PRODUCT = range(4)
    QUANTITY, DUE, HOLD = range(4, 7)
    TOTAL, OTHER, MACHINE, UNKNOWN = range(7, 11)


# The headings of columns that say which job a row is, the surest first.
LABELS = (Meaning.JOB, Meaning.NAME, Meaning.PRODUCT, Meaning.NUMBER)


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
    rest = folded(text)
    for entries in (wanted, *allowed, words.FILLER):
        rest = _pattern(entries).sub("", rest)
    return not rest.strip()


@lru_cache(maxsize=1 << 12)
def meaning(heading: str) -> Meaning:
    title, unit = split_unit(heading)
    bare = _BRACKETS.sub("", title) or title
    subject = (words.JOB, words.PRODUCT)
    # "Weight check" and "Date coding" are work; "Packing cost" and "Oven temperature" are not.
    last_word = folded(bare).rpartition(" ")[2]
    is_work = mentions(last_word, words.PROCESS) and last_word.endswith(_WORK_ENDINGS)
    if (is_work or mentions(bare, "cut_to")) and not mentions(bare, words.TOTAL, words.CHANGEOVER):
        return Meaning.MACHINE
    if mentions(bare, words.DUE) or (not unit and says_only(bare, words.DUE_ALONE, *subject)):
        return Meaning.DUE
    if mentions(bare, words.QUANTITY) and not mentions(bare, words.PROCESS, words.TIME):
        return Meaning.QUANTITY
    if says_only(bare, words.HOLD_ALONE):
        return Meaning.HOLD
    for found, entries in ((Meaning.JOB, words.JOB), (Meaning.PRODUCT, words.PRODUCT)):
        counted = re.match(r"(no|number) of ", folded(bare))
        if not counted and says_only(bare, entries, words.NUMBER, words.NAME, "type"):
            return found
    if re.search(r"[\\/|]", bare) and says_only(
        bare, words.JOB + words.PRODUCT, words.MACHINE, words.STEP
    ):
        return Meaning.JOB  # A corner such as "Job \ Machine".
    if says_only(bare, words.NAME, *subject):
        return Meaning.NAME
    if says_only(bare, words.QUANTITY_ALONE, words.NUMBER, *subject):
        return Meaning.QUANTITY
    if says_only(bare, words.NUMBER, *subject):
        return Meaning.NUMBER
    if _is_no_time(title, bare) and not (unit and mentions(bare, words.PROCESS)):
        return Meaning.OTHER
    if mentions(bare, words.PROCESS):
        return Meaning.MACHINE
    if mentions(bare, words.TOTAL) or folded(bare) in ("min", "max", "σ", "tot") or bare == "∑":
        return Meaning.TOTAL
    return Meaning.MACHINE if names_a_machine(bare) else Meaning.UNKNOWN


def _is_no_time(title: str, bare: str) -> bool:
    return (
        mentions(bare, words.OTHER, words.QUANTITY)
        or says_only(bare, words.OTHER_ALONE, words.JOB, words.PRODUCT, words.NUMBER)
        or any(
            says_only(unit, words.OTHER_UNITS) for unit in re.findall(r"[(\[](..+?)[)\]]", title)
        )
        or bool(re.search("[%€$£¥°]", title))
        # A lone "Setup" can be a stage of the line; "Setup M1" and "Start M1" describe one.
        or (mentions(bare, words.CHANGEOVER, "start end") and _is_about_a_machine(bare))
        or (
            mentions(bare, words.NUMBER)
            and says_only(bare, words.MACHINE + words.STEP, words.NUMBER)
        )
    )


def _is_about_a_machine(title: str) -> bool:
    """ "End milling" is work in its own right."""
    has_name = mentions(title, words.PROCESS, words.MACHINE) and not folded(title).startswith(
        "end "
    )
    return has_name or bool(re.search(r"\d", title))


def stem(label: str) -> str | None:
    """What numbered labels share: "job" for "Job 12". None if `label` has no number or no word."""
    shared = " ".join(re.sub(r"\d+", "", folded(label)).split())
    return shared if shared and shared != folded(label) else None


def alike(label: str, other: str) -> bool:
    """Whether the two differ only in a number or a last letter, as "Job A" and "Job B" do."""
    if stem(label) is not None:
        return stem(label) == stem(other)
    is_lettered = all(re.search(r"(^|\W)[A-Z]$", text) for text in (label, other))
    return is_lettered and label[:-1] == other[:-1]


def names_a_machine(label: str) -> bool:
    """Such as "M1", "Stage 2" or "Machine A"."""
    return stem(label) in words.MACHINE_PREFIX.split() or mentions(label, words.MACHINE, words.STEP)


def names_a_job(label: str) -> bool:
    """Such as "J1", "Order 4711" or "Product A"."""
    shared = stem(label) or re.sub(r" \w$", "", folded(label))
    if shared == folded(label):
        return False
    is_word = any(
        says_only(shared, entries, words.NUMBER) for entries in (words.JOB, words.PRODUCT)
    )
    return is_word or shared in words.JOB_PREFIX.split()


def unit_named(text: str) -> str | None:
    """The unit, if `text` is nothing but one: "min", "[h]" or "(seconds)"."""
    word = normalised(text).strip("()[]. ")
    if re.fullmatch(r"\[?h+\]?:mm(:ss)?|mm?:ss", word):
        return "seconds" if word.startswith("m") else "minutes"
    return _UNIT_NAMES.get(SECONDS_PER_WORD.get(word, 0))


def split_unit(heading: str) -> tuple[str, str | None]:
    """ "Mix (min)" as "Mix" and "minutes"."""
    for match in (*_BRACKETS.finditer(heading), _TRAILING_UNIT.search(heading)):
        # "Line S" and "Oven (H)" end in a name, where "mix_s" and "Mix (h)" end in a unit.
        if match and not (len(match[1]) == 1 and match[1].isupper()):
            rest = (heading[: match.start()] + heading[match.end() :]).strip()
            if (unit := unit_named(match[1])) and rest:
                return rest, unit
    return heading, None


def stated_unit(sentence: str) -> str | None:
    """The unit that a title or note gives, as in "All times in minutes" or "Plan (min)"."""
    text = normalised(sentence[:300])
    if meaning(text) is Meaning.OTHER and not mentions(text, words.TIME):
        return None
    found = {unit_named(match[1]) for match in _BRACKETS.finditer(text)}
    # After a number it is a length ("8 hours a shift"), and "second" may be an ordinal.
    for match in re.finditer(r"(?<!\w)(?<!\d )[^\W\d]{3,}|[分秒]钟?|小时", text):
        before = text[: match.start()]
        introduced = mentions(before, words.TIME, words.UNIT) or re.search(
            r"\b(in|en|w|в) $", before
        )
        if introduced and match[0] not in ("second", "hour", "ora"):
            found.add(unit_named(match[0]))
    found.discard(None)
    return found.pop() if len(found) == 1 else None
