"""The text formats of the research literature: Taillard, OR-Library and VRF."""

import re
from typing import NamedTuple

from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.ticks import plain_number
from nwfs_engine._model.validation import MAX_JOBS, MAX_MACHINES, time_problem

_TAILLARD_HEADING = re.compile(r"number of jobs, *number of machines, *initial seed", re.IGNORECASE)
# A name, and within a few lines the size.
_LIBRARY_HEADING = re.compile(
    r"^[ \t]*instance[ \t]+(\S+)"
    r"(?=\s+\+{5}|[ \t]*\n(?:.*\n){0,3}[ \t]*\d+[ \t]+\d+[ \t]*\n[ \t]*[01][ \t])",
    re.IGNORECASE | re.MULTILINE,
)
# Jobs and machines, which Taillard follows with a seed and two bounds.
_SIZE = re.compile(r"\s*(\d{1,9}) +(\d{1,9})(?:(?: +\d+){3})?\s*")
_SIZE_LINE = re.compile(r"^ *\d+ +\d+ *$", re.MULTILINE)


class _Line(NamedTuple):
    number: int
    words: list[str]


class _Block(NamedTuple):
    """The text of one instance, and the number of its first line in the file."""

    name: str
    text: str
    first_line: int


class _Table(NamedTuple):
    """The size that a block declares, and its lines of times."""

    jobs: int
    machines: int
    lines: list[_Line]
    has_seed: bool


def read_benchmark(
    text: str, instance: str | None, jobs_in: str | None = None
) -> tuple[Instance, tuple[str, ...]] | None:
    """The chosen instance and notes on it, or None if `text` is in none of the formats.

    `instance` counts from 1, or is an OR-Library name; None is the first. A bare square of
    times could lie either way, so it is left to be read as a table.
    """
    text = _plain_lines(text)
    if blocks := _split(text, _TAILLARD_HEADING):
        source, read_times = "Taillard", _machines_in_rows
    elif blocks := _split(text, _LIBRARY_HEADING):
        source, read_times = "OR-Library", _steps_in_rows
    else:
        blocks = _bare_blocks(text)
        bare = _bare_table(blocks[0])
        if bare and _lists_steps(bare):
            source, read_times = "VRF", _steps_in_rows
        elif bare and _lists_machines(bare) and (bare.jobs != bare.machines or bare.has_seed):
            source, read_times = "Taillard", _machines_in_rows
        else:
            return None

    block = _choose(blocks, instance)
    table = _table(block)
    if jobs_in == "rows" and source == "Taillard":
        table, read_times = table._replace(jobs=table.machines, machines=table.jobs), _jobs_in_rows
    elif jobs_in == "columns" and source != "Taillard":
        raise InputError(f"In the {source} format each line is a job, with its machines' numbers.")
    _check_size(table)
    notes = [f"Read in the {source} format: {table.jobs} jobs on {table.machines} machines."]
    if len(blocks) > 1:
        notes.append(f"The file holds {len(blocks)} instances; this is instance {block.name}.")
    return Instance.from_times(read_times(table)), tuple(notes)


def instance_names(text: str) -> list[str]:
    """What `read_benchmark` accepts as `instance`, for a file that may hold several."""
    text = _plain_lines(text)
    blocks = _split(text, _TAILLARD_HEADING) or _split(text, _LIBRARY_HEADING)
    if not blocks and len(bare := _bare_blocks(text)) > 1:
        blocks = bare
    return [block.name for block in blocks]


def _plain_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _bare_blocks(text: str) -> list[_Block]:
    """Instances with no headings begin at each line that is a size."""
    whole = _Block("1", text.replace("\t", " "), 1)
    blocks = _split(whole.text, _SIZE_LINE) if _bare_table(whole) else []
    tables = (_bare_table(block) for block in blocks)
    is_whole = all(t and (_lists_steps(t) or _lists_machines(t)) for t in tables)
    return blocks if blocks and is_whole else [whole]


def _split(text: str, heading: re.Pattern[str]) -> list[_Block]:
    starts = list(heading.finditer(text))
    ends = [*(match.start() for match in starts[1:]), len(text)]
    blocks: list[_Block] = []
    line, counted = 1, 0
    for match, end in zip(starts, ends, strict=False):
        line += text.count("\n", counted, match.start())
        counted = match.start()
        name = match[1] if heading.groups else str(len(blocks) + 1)
        blocks.append(_Block(name, text[counted:end].replace("\t", " "), line))
    return blocks


def _choose(blocks: list[_Block], wanted: str | None) -> _Block:
    if wanted is None:
        return blocks[0]
    for number, block in enumerate(blocks, start=1):
        if str(wanted).strip().casefold() in (block.name.casefold(), str(number)):
            return block
    choices = f"Choose from 1 to {len(blocks)}" if len(blocks) > 1 else "The file holds only one"
    if not blocks[0].name.isdigit():
        choices += f", or by name: {', '.join(block.name for block in blocks)}"
    raise InputError(f'There is no instance "{wanted}". {choices}.')


def _table(block: _Block) -> _Table:
    lines = enumerate(block.text.split("\n"), start=block.first_line)
    size = next((size for _, line in lines if (size := _SIZE.fullmatch(line))), None)
    if size is None:
        raise InputError(f"Instance {block.name} does not give its number of jobs and machines.")
    times = []
    for number, line in lines:
        words = line.split()
        if words and words[0].startswith("+++"):
            break
        if words and words[0].lower() != "processing":
            times.append(_Line(number, words))
    return _Table(int(size[1]), int(size[2]), times, len(size[0].split()) > 2)


def _bare_table(block: _Block) -> _Table | None:
    """A file with no heading is recognised only if its first line is a size."""
    first_line = block.text.lstrip().partition("\n")[0]
    table = _table(block) if _SIZE.fullmatch(first_line) else None
    if table is None or not table.lines:
        return None
    # Lines as wide as the first are an ordinary table with no header.
    return table if len(table.lines[0].words) != len(first_line.split()) else None


def _lists_steps(table: _Table) -> bool:
    steps = table.lines[0].words[::2]
    return len(steps) == table.machines and sorted(steps) in (
        sorted(_machine_numbers(first, table.machines)) for first in (0, 1)
    )


def _lists_machines(table: _Table) -> bool:
    return len(table.lines) == table.machines and len(table.lines[0].words) == table.jobs


def _machine_numbers(first: int, count: int) -> list[str]:
    return [str(first + k) for k in range(count)]


def _check_size(table: _Table) -> None:
    if not table.jobs or not table.machines:
        raise InputError("The instance has no jobs or no machines.")
    if table.jobs > MAX_JOBS:
        raise InputError(f"There are {table.jobs:,} jobs; the limit is {MAX_JOBS:,}.")
    if table.machines > MAX_MACHINES:
        raise InputError(f"There are {table.machines:,} machines; the limit is {MAX_MACHINES}.")


def _check_shape(lines: list[_Line], count: int, what: str, width: int) -> None:
    if len(lines) != count:
        raise InputError(f"The file declares {count} {what} but has times for {len(lines)}.")
    problems = [
        f"Line {line.number} has {len(line.words)} numbers where {width} are expected."
        for line in lines
        if len(line.words) != width
    ]
    if problems:
        raise InputError(*problems)


def _machines_in_rows(table: _Table) -> list[list[float]]:
    _check_shape(table.lines, table.machines, "machines", table.jobs)
    return _times(
        [[(line.number, line.words[job]) for line in table.lines] for job in range(table.jobs)]
    )


def _jobs_in_rows(table: _Table) -> list[list[float]]:
    _check_shape(table.lines, table.jobs, "jobs", table.machines)
    return _times([[(line.number, word) for word in line.words] for line in table.lines])


def _steps_in_rows(table: _Table) -> list[list[float]]:
    """One line per job, with a machine number before each time."""
    _check_shape(table.lines, table.jobs, "jobs", 2 * table.machines)
    route = table.lines[0].words[::2]
    for line in table.lines:
        if line.words[::2] != route or len(set(route)) < len(route):
            raise InputError(
                f"Line {line.number} lists the machines in another order or more than once. "
                "Every job must pass every machine in the same order."
            )
    return _times([[(line.number, word) for word in line.words[1::2]] for line in table.lines])


def _times(jobs: list[list[tuple[int, str]]]) -> list[list[float]]:
    """Each job's words as times; every word comes with its line number, for the message."""
    times = [[_number(word) for _, word in words] for words in jobs]
    problems = [
        f'Line {line}: the time "{word}" of job "J{job + 1}" on "M{machine + 1}" {problem}.'
        for job, words in enumerate(jobs)
        for machine, (line, word) in enumerate(words)
        if (problem := time_problem(times[job][machine]))
    ]
    if problems:
        raise InputError(*problems)
    return times


def _number(word: str) -> float:
    try:
        return plain_number(float(word))
    except ValueError:
        return float("nan")
