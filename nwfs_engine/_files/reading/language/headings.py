"""What a heading says about the cells beneath it."""

import re
from enum import Enum
from functools import lru_cache

from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.matching import folded, mentions, says_only, without
from nwfs_engine._files.reading.language.units import BRACKETS, measure_named, split_unit

# English puts the main noun last, so these endings outweigh the words before them.
_WORK_ENDINGS = ("ing", "check", "test", "prep", "tion", "cut", "mix", "wash", "coat", "assembly")


class Meaning(Enum):
    """OTHER is known not to be a time, such as a customer or a weight."""

    JOB, NAME, NUMBER, PRODUCT = range(4)
    QUANTITY, DUE, HOLD, EARLIEST, PRIORITY, BATCH, PER = range(4, 11)
    TOTAL, OTHER, MACHINE, UNKNOWN = range(11, 15)


# The headings of columns that say which job a row is, the surest first.
LABELS = (Meaning.JOB, Meaning.NAME, Meaning.PRODUCT, Meaning.NUMBER)
_ALONE = {
    Meaning.PRIORITY: words.PRIORITY_ALONE,
    Meaning.BATCH: words.BATCH_ALONE,
    Meaning.PER: words.BASE_ALONE,
}


@lru_cache(maxsize=1 << 12)
def meaning(heading: str) -> Meaning:
    title, unit = split_unit(heading)
    bare = BRACKETS.sub("", title) or title
    subject = (words.JOB, words.PRODUCT)
    # "Weight check" and "Date coding" are work; "Packing cost" and "Oven temperature" are not.
    last_word = folded(bare).rpartition(" ")[2]
    is_work = mentions(last_word, words.PROCESS) and last_word.endswith(_WORK_ENDINGS)
    if (is_work or mentions(bare, "cut_to")) and not mentions(bare, words.TOTAL, words.CHANGEOVER):
        return Meaning.MACHINE
    if says_only(bare, words.EARLIEST_ALONE, words.START, words.DATE, words.TIME, *subject):
        return Meaning.EARLIEST
    for found, entries in _ALONE.items():
        if says_only(bare, entries, words.NUMBER, words.PIECES, "level", *subject):
            return found
    # "Delivery (min)" is a stage, but not "Delivery (days)".
    is_dated = not unit or unit.is_days
    if mentions(bare, words.DUE) or (is_dated and says_only(bare, words.DUE_ALONE, *subject)):
        return Meaning.DUE
    if counts_machines(bare) and mentions(bare, words.QUANTITY):
        return Meaning.OTHER
    if unit and unit.is_rate and not mentions(bare, words.TOTAL, "demand"):
        return Meaning.MACHINE if mentions(bare, words.PROCESS) else Meaning.UNKNOWN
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
    if says_only(bare, words.QUANTITY_ALONE, words.NUMBER, *subject) or (
        len(bare) > 1 and measure_named(bare) and not bare[-1].isdigit() and bare.lower() != "to"
    ):
        return Meaning.QUANTITY
    if says_only(bare, words.NUMBER, *subject):
        return Meaning.NUMBER
    if _is_no_time(title, bare) and not (
        unit and mentions(bare, words.PROCESS) and not setup_subject(bare)
    ):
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
        or (mentions(bare, words.PERIOD) and not mentions(bare, words.PROCESS, words.MACHINE))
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


def stage_subject(heading: str) -> str:
    """The stage that "Cutting time (min)" and "Setup cutting" are both about."""
    return without(split_unit(heading)[0], words.CHANGEOVER, words.TIME, words.RUNNING)


def setup_subject(heading: str) -> str:
    """The stage whose setup time a column holds; "" if it holds none."""
    return stage_subject(heading) if mentions(heading, words.CHANGEOVER) else ""


def counts_machines(label: str) -> bool:
    """Such as "Number of machines"."""
    return (
        mentions(label, words.MACHINE) and mentions(label, words.MACHINE_COUNT) and not stem(label)
    )


def names_a_job(label: str) -> bool:
    """Such as "J1", "Order 4711" or "Product A"."""
    shared = stem(label) or re.sub(r" \w$", "", folded(label))
    if shared == folded(label):
        return False
    is_word = any(
        says_only(shared, entries, words.NUMBER) for entries in (words.JOB, words.PRODUCT)
    )
    return is_word or shared in words.JOB_PREFIX.split()
