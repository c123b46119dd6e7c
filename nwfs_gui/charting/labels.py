"""What is written on the bars: whole names or nothing, and one label for a run of equal units."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from nwfs_gui.charting.layout import Bars, Layout

# In sizes of the type: a wider gap between two units of an order ends their run.
_WIDEST_GAP = 6
# More upright labels than this, all nearly alike, are harder to read than one.
_MOST_UPRIGHT = 3
_MARGIN = 0.35
# A count gets a line of its own, as "Order" above "1 × 2" or "1 2/3" would read as a sum.
_COUNT = re.compile(r"×\s\d+|\d+/\d+")


class Lettering(Protocol):
    """A font that measures text in the units of the chart."""

    @property
    def size(self) -> float: ...

    @property
    def leading(self) -> float: ...

    def width(self, text: str, /) -> float: ...

    def __hash__(self) -> int: ...


Face = TypeVar("Face", bound=Lettering)


class Boxes(NamedTuple):
    """Where each of some bars is drawn."""

    left: np.ndarray
    right: np.ndarray
    top: np.ndarray
    height: np.ndarray


class Fit(NamedTuple, Generic[Face]):
    lines: tuple[str, ...]
    face: Face
    upright: bool


class Label(NamedTuple, Generic[Face]):
    """Centred on `x` and `y`. One that `spans` several bars needs a ground of its own.

    A number that stands in for a name comes with the name, as its `meaning`.
    """

    position: int
    x: float
    y: float
    fit: Fit[Face]
    spans: bool = False
    meaning: str = ""


class Labeller(Generic[Face]):
    """`faces` go from large to small. Bars at least `upright_from` high may be labelled upwards.

    With `numbers`, a job whose name does not fit can show its place in the sequence instead.
    Paper gives its own `names` for the jobs.
    """

    def __init__(
        self,
        layout: Layout,
        faces: Sequence[Face],
        upright_from: float,
        numbers: bool,
        names: Sequence[str] = (),
    ) -> None:
        self._layout, self._faces = layout, tuple(faces)
        self._upright_from, self._numbers = upright_from, numbers
        self._names, self._jobs = names or layout.schedule.labels, layout.instance.jobs
        self._least = min(face.size for face in faces)

    def labels(
        self, bars: Bars, boxes: Boxes, selected: Sequence[int] = ()
    ) -> Iterator[Label[Face]]:
        """No label spans both `selected` jobs and others, as the selected are drawn on top."""
        firsts, lasts = self._runs(bars, boxes, selected)
        wide_enough = self._wide_enough(
            bars, boxes, firsts, boxes.right[lasts] - boxes.left[firsts]
        )
        runs = np.column_stack([firsts, lasts])[wide_enough & (boxes.height[firsts] >= self._least)]
        for first, last in runs.tolist():
            run = slice(first, last + 1)
            y, height = boxes.top.item(first), boxes.height.item(first)
            y += height / 2
            if last > first and (label := self._run_label(bars, boxes, run, y, height)):
                yield label
                continue
            for bar in range(first, last + 1):
                left, right = boxes.left.item(bar), boxes.right.item(bar)
                position = bars.position.item(bar)
                for text, meaning in self._wordings(position, bars.stage.item(bar)):
                    if fit := self._fit(text, right - left, height):
                        yield Label(position, (left + right) / 2, y, fit, meaning=meaning)
                        break

    def may_be_numbered(self, position: int) -> bool:
        """Only if that is much shorter: "#7" on a job called J12 would only confuse."""
        face = self._faces[0]
        number = 1.3 * face.width(f"#{len(self._names)}") + face.size
        return self._numbers and face.width(self._names[position]) > number

    def _wide_enough(
        self, bars: Bars, boxes: Boxes, firsts: np.ndarray, widths: np.ndarray
    ) -> np.ndarray:
        """Rules out most runs of a dense chart at once: a name needs room for its longest word."""
        wide = widths >= self._least
        if self._layout.by_job:
            return wide
        doubtful = wide & (boxes.height[firsts] < self._upright_from)
        orders = self._layout.job_rows[bars.position[firsts[doubtful]]]
        distinct, which = np.unique(orders, return_inverse=True)
        needed = [_widest_word(self._jobs[row].name, self._faces[-1]) for row in distinct.tolist()]
        least = np.array(needed)[which]
        if self._numbers:
            digits = np.log10(bars.position[firsts[doubtful]] + 1).astype(np.intp)
            by_digits = [_widest_word(f"#{10**power}", self._faces[-1]) for power in range(5)]
            least = np.minimum(least, np.array(by_digits)[digits])
        wide[doubtful] = widths[doubtful] >= least
        return wide

    def _runs(
        self, bars: Bars, boxes: Boxes, selected: Sequence[int]
    ) -> tuple[np.ndarray, np.ndarray]:
        """The first and last bar of each run of one order's units. A fold ends a run."""
        orders = self._layout.job_rows[bars.position]
        goes_on = (orders[1:] == orders[:-1]) & (boxes.top[1:] == boxes.top[:-1])
        goes_on &= boxes.left[1:] - boxes.right[:-1] <= _WIDEST_GAP * self._least
        goes_on &= np.diff(self._layout.scale.folds[:, 0].searchsorted(bars.start)) == 0
        goes_on &= ~np.diff(np.isin(bars.position, selected))
        goes_on &= not self._layout.by_job
        any_bars = [True] * bool(len(orders))
        return np.flatnonzero(np.r_[any_bars, ~goes_on]), np.flatnonzero(np.r_[~goes_on, any_bars])

    def _run_label(
        self, bars: Bars, boxes: Boxes, run: slice, y: float, height: float
    ) -> Label[Face] | None:
        """None if each unit has room for its own name, or the run has room for none."""
        positions = bars.position[run].tolist()
        first, last = positions[0], positions[-1]
        own = self._fit(self._names[last], (boxes.right[run] - boxes.left[run]).max(), height)
        if own and (not own.upright or len(positions) <= _MOST_UPRIGHT):
            return None
        left, right = boxes.left.item(run.start), boxes.right.item(run.stop - 1)
        for text, meaning in self._run_wordings(list(dict.fromkeys(positions))):
            if fit := self._fit(text, right - left, height):
                return Label(first, (left + right) / 2, y, fit, True, meaning)
        return None

    def _run_wordings(self, positions: list[int]) -> Iterator[tuple[str, str]]:
        first, last = positions[0], positions[-1]
        if len(positions) == 1:
            # One unit that stays with a machine for several stages.
            yield from self._wordings(first, 0)
            return
        job = self._jobs[self._layout.schedule.rows[first]]
        if len(positions) == job.quantity:
            yield f"{job.name} ×\N{NO-BREAK SPACE}{job.quantity}", ""
        yield job.name, ""
        if self.may_be_numbered(first) and positions == list(range(first, last + 1)):
            yield f"#{first + 1}–{last + 1}", job.name

    def _wordings(self, position: int, stage: int) -> Iterator[tuple[str, str]]:
        """From the most telling to the shortest, each with its meaning if it is a number."""
        schedule = self._layout.schedule
        if self._layout.by_job:
            stage_name = schedule.instance.machines[stage]
            several = len(schedule.instance.machines_at(stage)) > 1
            if several and (machine := schedule.machine_names[position][stage]):
                yield machine, ""
            yield stage_name, ""
            return
        name, job = self._names[position], self._jobs[schedule.rows[position]]
        yield name, ""
        if job.quantity > 1:
            yield job.name, ""
        if self._numbers and self.may_be_numbered(position):
            yield f"#{position + 1}", name

    def _fit(self, text: str, width: float, height: float) -> Fit[Face] | None:
        return fitted(text, self._faces, int(width), int(height), height >= self._upright_from)


@lru_cache(maxsize=16384)
def fitted(
    text: str, faces: tuple[Face, ...], width: int, height: int, may_turn: bool
) -> Fit[Face] | None:
    """`text` whole, in the first face that fits, level or else upright."""
    for face in faces:
        margin = _MARGIN * face.size
        if lines := _whole_lines(text, face, width - margin, height):
            return Fit(lines, face, False)
        if may_turn and (lines := _whole_lines(text, face, height - margin, width)):
            return Fit(lines, face, True)
    return None


@lru_cache(maxsize=8192)
def _widest_word(text: str, face: Lettering) -> float:
    return max(map(face.width, text.split()), default=0) + _MARGIN * face.size


def _whole_lines(text: str, face: Lettering, length: float, depth: float) -> tuple[str, ...]:
    """`text` broken at spaces to fit, or nothing."""
    if depth < face.size:
        return ()
    words = re.findall(r"\S+(?:\N{NO-BREAK SPACE}\S+)*", text)
    if words and face.width(whole := " ".join(words)) <= length:
        return (whole,)
    lines: list[str] = []
    for word in words:
        if (
            lines
            and not _COUNT.fullmatch(word)
            and face.width(longer := f"{lines[-1]} {word}") <= length
        ):
            lines[-1] = longer
        elif face.width(word) <= length and (not lines or (len(lines) + 1) * face.leading <= depth):
            lines.append(word)
        else:
            return ()
    return tuple(lines)
