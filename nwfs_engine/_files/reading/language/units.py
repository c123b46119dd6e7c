"""Units as headings, titles and cells state them: times, times per piece, rates and weights."""

import re
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache

from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.matching import mentions, says_only
from nwfs_engine._files.reading.values import SECONDS_PER_WORD, normalised

BRACKETS = re.compile(r"\s*[(\[（]\s*(?:in |en |w |в )?([^()\[\]]*?)\.?\s*[)\]）]")
_PER = r"\s*/\s*|(?:^|[\s_]+)(?:per|pro|je|par|por|na|за|на|в)[\s_]+|每"
_WORD = r"[^\W\d_]+[23]?\.?"
_OF_PIECES = rf"(?:{_PER})(?:\d[\d.,]* ?)?{_WORD}|(?:{_PER})\d[\d.,]*"
_LEAD = r"(?:\s+(?:in|en)\s+|\s*[,/_]\s*|\s+)"
# The longest first: "Mix min/pc", "Mix min:sec", "Mix, min" and "Mix per hour".
_TRAILING = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_LEAD}({_WORD}(?:{_OF_PIECES}))$",
        rf"{_LEAD}({_WORD}(?::{_WORD})+)$",
        rf"\s+((?:per|pro|par|por) {_WORD})$",
        rf"{_LEAD}({_WORD})$",
    )
]
_SECONDS = SECONDS_PER_WORD | {"ms": 0.001, "msec": 0.001, "mm": 60, "hh": 3600, "ss": 1}
_SECONDS |= dict.fromkeys(words.WEEKS.split(), 604_800)
_ALSO_OTHER_WORDS = ("second", "hour", "ora", "day", "tag", "jour", "día", "week", "woche", "hari")
_SHORT_NAMES = {0.001: "ms", 1: "s", 60: "min", 3600: "h", 86_400: "days", 604_800: "weeks"}
_NAMES = (words.PROCESS, words.MACHINE, words.TIME)
_ABBREVIATED = {"uph": "pcs/h", "pph": "pcs/h", "ppm": "pcs/min", "upm": "pcs/min"}
# Each word's size in kilograms, litres, metres or square metres.
_MEASURES = {
    word: (base, size)
    for base, size, spellings in (
        ("kg", 1, "kg kgs kilo kilos kilogram kilograms kilogramm кг 公斤 千克"),
        ("kg", 0.001, "g gr gram grams gramm г 克"),
        ("kg", 1000, "t to ton tons tonne tonnes tonnen toneladas т 吨 トン 톤"),
        ("kg", 0.45359237, "lb lbs"),
        ("l", 1, "l lt ltr litre litres liter liters litros л 升"),
        ("l", 0.001, "ml мл"),
        ("l", 100, "hl"),
        ("l", 1000, "m3 cbm м3"),
        ("l", 3.785411784, "gal"),
        ("m", 1, "m lfm mtr metre metres meter meters metros м 米"),
        ("m", 0.01, "cm"),
        ("m", 1000, "km"),
        ("m", 0.3048, "ft"),
        ("m", 0.9144, "yd yards"),
        ("m2", 1, "m2 qm sqm м2"),
    )
    for word in spellings.split()
}


class Basis(IntEnum):
    """What a time is for. One in BULK, such as a rate, says nothing until there is a quantity."""

    UNSTATED, PIECE, LOT, BULK = range(4)


@dataclass(frozen=True)
class Measure:
    """A weight, volume or length, as its `size` in the `base` unit of its kind."""

    word: str
    base: str
    size: float


@dataclass(frozen=True)
class Unit:
    """`seconds` for `per` pieces or measures, or if `is_rate` so many in that time.

    `clock` is "h:mm" or "m:ss" where the unit says how to read 1:30.
    """

    seconds: float
    basis: Basis = Basis.UNSTATED
    per: float = 1
    measure: Measure | None = None
    is_rate: bool = False
    clock: str = ""

    @property
    def name(self) -> str:
        """The plan's unit that suits it."""
        if self.clock == "m:ss" or self.seconds < 60:
            return "seconds"
        return "minutes" if self.seconds < 3600 else "hours"

    @property
    def is_days(self) -> bool:
        return self.seconds >= 86_400 and not self.is_rate

    def __str__(self) -> str:
        time = _SHORT_NAMES.get(self.seconds, f"{self.seconds:g} s")
        thing = self.measure.word if self.measure else "lot" if self.basis is Basis.LOT else "pc"
        if self.clock or self.basis is Basis.UNSTATED:
            return self.clock or time
        if self.is_rate:
            return f"{'pcs' if thing == 'pc' else thing}/{time}"
        return f"{time}/{thing}" if self.per == 1 else f"{time}/{self.per:g} {thing}"

    def for_pieces(self, count: float) -> "Unit":
        is_bulk = count != 1 or self.basis is Basis.BULK
        return replace(self, basis=Basis.BULK if is_bulk else Basis.PIECE, per=count)


def _bare(text: str) -> str:
    return normalised(text[:60]).strip("()[]. ").removeprefix("in ")


def measure_named(text: str) -> Measure | None:
    word = _bare(text)
    return Measure(word, *_MEASURES[word]) if word in _MEASURES else None


def stated_measure(text: str) -> Measure | None:
    """In a heading such as "Quantity (kg)" or "Menge in t", or a cell such as "50 kg"."""
    last = re.search(rf"{_WORD}$", normalised(text))
    candidates = [*BRACKETS.findall(text), *([last[0]] if last else [])]
    return next(filter(None, map(measure_named, candidates)), None)


def counts_pieces(text: str) -> bool:
    return says_only(text, words.PIECES) or says_only(text, words.QUANTITY)


@lru_cache(maxsize=1 << 12)
def unit_named(text: str, is_sure: bool = False) -> Unit | None:
    """The unit, if `text` is nothing but one: "min", "[h]", "min/pc", "pcs/h" or "min:sec".

    Where it `is_sure` to be one, whatever comes per hour is a rate, and "8 h" is a unit too.
    """
    word = _bare(text)
    word = _ABBREVIATED.get(word, word)
    parts = [part.strip(". ") for part in re.split(_PER, word)]
    if len(parts) == 2:
        return _fraction(parts[0], parts[1], is_sure or "[" in text or "(" in text)
    if ":" in word:
        sizes = [_SECONDS.get(part.strip("[]. ")) for part in word.split(":")]
        clocks = {(60, 1): "m:ss", (3600, 60): "h:mm", (3600, 60, 1): "h:mm"}
        return next((Unit(60, clock=c) for known, c in clocks.items() if [*known] == sizes), None)
    return _time(word, is_sure)


def _time(word: str, may_be_counted: bool = False) -> Unit | None:
    count, word = _counted(word) if may_be_counted else (1, word)
    is_time = word in _SECONDS and word not in ("mm", "hh", "ss") and count > 0
    return Unit(count * _SECONDS[word]) if is_time else None


def _counted(text: str) -> tuple[float, str]:
    """ "100 pcs" as 100 and "pcs"."""
    match = re.fullmatch(r"(\d+(?:[., ]\d+)?) ?(\D.*|)", text)
    if not match:
        return 1, text
    return float(re.sub(r"[., ](?=\d{3}$)| ", "", match[1]).replace(",", ".")), match[2]


def _fraction(above: str, below: str, is_sure: bool) -> Unit | None:
    # Beside another unit, m is a metre.
    time, period = (
        None if measure_named(part) else _time(part, is_sure) for part in (above, below)
    )
    if time and not period:
        count, thing = _counted(below)
        measure = measure_named(thing)
        if says_only(thing, words.LOT) and count == 1:
            return replace(time, basis=Basis.LOT)
        is_piece = not thing or counts_pieces(thing) or (is_sure and thing.isalpha())
        if count > 0 and (measure or is_piece) and not says_only(thing, words.NO_PIECES):
            basis = Basis.BULK if measure else Basis.PIECE
            return replace(time, basis=basis, measure=measure).for_pieces(count)
    elif period and not time and not says_only(above, words.MONEY):
        measure = measure_named(above)
        if measure or above in ("", "1") or counts_pieces(above) or (is_sure and above.isalpha()):
            return replace(period, basis=Basis.BULK, measure=measure, is_rate=True)
    return None


@lru_cache(maxsize=1 << 12)
def split_unit(heading: str) -> tuple[str, Unit | None]:
    """ "Mix (min)" as "Mix" and minutes."""
    if len(heading) > 200:
        return heading, None
    if (whole := unit_named(heading)) and whole.basis is not Basis.UNSTATED:
        return heading, whole
    trailing = (pattern.search(heading) for pattern in _TRAILING)
    for match in filter(None, (*BRACKETS.finditer(heading), *trailing)):
        rest = (heading[: match.start()] + heading[match.end() :]).strip()
        is_bracketed = match.re is BRACKETS
        # "Line S" and "Oven (H)" end in a name, where "mix_s" and "Mix [H]" end in a unit.
        is_name = len(match[1]) == 1 and match[1].isupper() and "[" not in match[0]
        is_sure = is_bracketed and (not match[1][:1].isdigit() or "/" in match[1])
        # In "Mix loaves/h" the word before the stroke is counted; in "Fine cut/h" it is not.
        is_sure |= match.re is _TRAILING[0] and not mentions(match[1].split("/")[0], *_NAMES)
        if rest and not is_name and (unit := unit_named(match[1], is_sure)):
            return _per_piece(rest, match[1], unit)
    return heading, None


def _per_piece(name: str, word: str, unit: Unit) -> tuple[str, Unit]:
    """In "Mix per 100 pcs (min)" the unit stands in two places."""
    tail = re.search(rf"(?:{_OF_PIECES})$", name, re.IGNORECASE)
    whole = tail and tail.start() and unit_named(f"{word} {tail[0].strip('_')}")
    return (name[: tail.start()], whole) if tail and whole else (name, unit)


def mentioned_unit(heading: str) -> Unit | None:
    """Anywhere in a heading, as in "Days until due"."""
    found = (unit_named(word) for word in re.findall(r"[^\W\d_]{4,}", heading))
    return next(filter(None, found), None)


def unknown_unit(heading: str) -> str | None:
    """What may be a unit in a heading in which none was understood."""
    for inside in BRACKETS.findall(heading):
        is_word = re.fullmatch(r"[^\W\d]+\.?|[%€$£¥°].?", inside) and not re.fullmatch(
            "[A-Z]", inside
        )
        if re.search(r"\d", inside) and any(
            _time(word) for word in re.findall(r"(?<=[\d ])[a-z]+", inside)
        ):
            return inside
        is_name = mentions(inside, words.REMARK, *_NAMES)
        if (is_word and not is_name) or (
            re.search(_PER, inside) and not re.search(r"\d/\d", inside)
        ):
            return inside
    per = re.search(r"\s((?:per|pro|je) \S+.*)$", heading, re.IGNORECASE)
    if per and not says_only(per[1][3:], words.PIECES + words.LOT + words.MACHINE):
        return per[1]
    # A "Speed test" is work.
    is_work = mentions(heading.rpartition(" ")[2], words.PROCESS) and " de " not in heading
    return heading if mentions(heading, words.RATE) and not is_work else None


def stated_unit(sentence: str) -> Unit | None:
    """The unit that a title or note gives, as in "All times in minutes" or "Plan (min)"."""
    text = normalised(sentence[:300])
    if mentions(text, words.OTHER) and not mentions(text, words.TIME, words.RATE):
        return None
    found = {unit_named(match[1], "/" in match[1]) for match in BRACKETS.finditer(text)}
    # After a number it is a length ("8 hours a shift"), and "second" may be an ordinal.
    phrases = rf"(?<!\w)(?<!\d )({_WORD})({_OF_PIECES})?|([分秒]钟?|小时)"
    for match in re.finditer(phrases, text):
        before, word = text[: match.start()], match[3] or match[1].rstrip(".")
        is_introduced = mentions(before, words.TIME, words.UNIT, words.RATE) or re.search(
            r"\b(in|en|w|в) $", before
        )
        is_clear = match[3] or (len(word) > 2 and word not in _ALSO_OTHER_WORDS)
        if is_introduced:
            found.add(unit_named(match[0]) if match[2] else unit_named(word) if is_clear else None)
    found.discard(None)
    plain = {Unit(unit.seconds) for unit in found if unit and not unit.is_rate}
    found = (found - plain or found) if len(plain) == 1 else found
    return found.pop() if len(found) == 1 else None
