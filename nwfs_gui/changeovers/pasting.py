"""Reading a pasted matrix that has product names along its edges, or a list of changeovers."""

from collections.abc import Iterable, Sequence

from nwfs_engine import Instance
from nwfs_engine._edits import Key, all_products
from nwfs_engine._files.reading import looks_like_time
from nwfs_engine._model import ANY, SAME, START

Block = Sequence[Sequence[str]]
_ALIASES = {"start": START, "any": ANY, "all": ANY, "same": SAME}


class _Names:
    """Finds the name that was meant, in any letter case. An unknown one stays as it is."""

    def __init__(self, known: Iterable[str]) -> None:
        self._exact = {*known, ANY, START, SAME}
        self._folded = {name.casefold(): name for name in sorted(self._exact)}

    def __call__(self, text: str) -> str:
        folded = text.casefold()
        return (
            text
            if text in self._exact
            else (self._folded.get(folded) or _ALIASES.get(folded, text))
        )

    def __contains__(self, text: str) -> bool:
        return self(text) in self._exact


def is_blank(text: str) -> bool:
    """Matrices often have a dash or a cross on the diagonal."""
    return text.casefold() in ("", "-", "–", "—", "x", "n/a")


def labelled_cells(block: Block, machine: str, instance: Instance) -> dict[Key, str] | None:
    """Each cell's text by its names; None if the block is only times, to be pasted in place."""
    product = _Names(all_products(instance))
    titles = [cell.casefold() for cell in block[0]]
    if {"from", "to", "time"} <= set(titles):
        return _listed(block, titles, machine, product, _Names(instance.machines))
    if len(block) < 2 or len(block[0]) < 2:
        return None
    block = _with_both_edges(block)
    (corner, *targets), sources = block[0], [row[0] for row in block[1:]]
    edges = [name for name in (*targets, *sources) if name]
    worded = sum(not looks_like_time(name) and not is_blank(name) for name in edges)
    # Products may be numbered; then an edge of known names is what tells them from times.
    numbered = not looks_like_time(corner) and all(name in product for name in edges)
    if not edges or not (2 * worded > len(edges) or numbered):
        return None
    return {
        (machine, product(source), product(target)): text
        for source, row in zip(sources, block[1:], strict=True)
        for target, text in zip(targets, row[1:], strict=True)
        if source and target and product(target) != START
    }


def _with_both_edges(block: Block) -> Block:
    """A square of times with names on one edge has the same names on the other."""

    def words(cells: Iterable[str]) -> bool:
        return not any(looks_like_time(cell) or is_blank(cell) for cell in cells)

    top, left = block[0], [row[0] for row in block]
    if len(block) == len(top) + 1 and words(top) and not words(left[-1:]):
        return [["", *top], *([name, *row] for name, row in zip(top, block[1:], strict=True))]
    if len(top) == len(block) + 1 and words(left) and not words(top[-1:]):
        return [["", *left], *block]
    return block


def _listed(
    block: Block, titles: Sequence[str], machine: str, product: _Names, known_machine: _Names
) -> dict[Key, str]:
    cells = {}
    for row in filter(any, block[1:]):
        entry = dict(zip(titles, row, strict=True))
        where = known_machine(entry["machine"] or ANY) if "machine" in entry else machine
        cells[where, product(entry["from"] or ANY), product(entry["to"] or ANY)] = entry["time"]
    return cells
