"""What a quantity does to a job: it counts units, fills batches or multiplies one lot's times."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from nwfs_engine._files.reading.choices import ImportChoices, Role
from nwfs_engine._files.reading.contents.details import Amount, Detail
from nwfs_engine._files.reading.contents.rows import Row
from nwfs_engine._files.reading.language.units import Basis, Unit
from nwfs_engine._files.reading.report import Question, Report
from nwfs_engine._files.reading.values import NOT_WHOLE
from nwfs_engine._model.orders import StageTime
from nwfs_engine._model.ticks import decimal_text, plain_number
from nwfs_engine._model.validation import MAX_JOBS


@dataclass(frozen=True)
class Lot:
    """`count` units of `size` each. If it `is_whole`, times with no stated basis multiply too."""

    count: int = 1
    size: Amount | None = None
    is_whole: bool = False
    # What was ordered, where the units are batches of whole pieces.
    pieces: int | None = None

    @property
    def batch_size(self) -> int | None:
        return int(self.size.value) if self.size and self.pieces is not None else None

    def times(self, times: Sequence[StageTime], units: Sequence[Unit | None]) -> list[StageTime]:
        if self.size is None and not any(units):
            return list(times)
        return [self._time(time, unit) for time, unit in zip(times, units, strict=True)]

    def _time(self, time: StageTime, unit: Unit | None) -> StageTime:
        if isinstance(time, str):
            return time
        basis = unit.basis if unit else Basis.UNSTATED
        is_per_piece = basis in (Basis.PIECE, Basis.BULK) or (
            self.is_whole and basis is Basis.UNSTATED
        )
        if not is_per_piece:
            return time
        if self.size:
            time *= self.size.value
            if unit and unit.measure and self.size.measure:
                time *= self.size.measure.size / unit.measure.size
        # A quotient's endless decimals would only make the plan's ticks needlessly fine.
        return plain_number(round(time, 4 if unit and unit.is_rate and time >= 1 else 6))


class Quantities:
    def __init__(self, choices: ImportChoices, is_literal: bool, report: Report) -> None:
        self._meaning, self._batch_size = choices.quantity, choices.batch_size
        self._is_literal, self._report = is_literal, report
        self._largest: tuple[int, str, Detail] | None = None
        self._total = 0

    def lot(self, row: Row) -> Lot:
        """How the job's quantity is made."""
        given = row.details.get(Role.QUANTITY)
        lot = self._in_batches(row, given) or self._as_lot(row, given) or self._in_units(row, given)
        self._check_measures(row, lot, given)
        hold = row.details.get(Role.HOLD)
        if given and not (hold and hold.value):
            self._total += lot.count
            if self._largest is None or lot.count > self._largest[0]:
                self._largest = lot.count, row.name, given
        return lot

    def batch(self, row: Row) -> Lot:
        """One unit of a product."""
        return self._in_batches(row, None) or Lot()

    def finish(self) -> None:
        if self._total > MAX_JOBS and self._largest and self._largest[0] > 1:
            _, name, given = self._largest
            text = (
                f'the quantity of job "{name}" is {given.value.value:,}, and all of them come to '
                f"{self._total:,} units; the limit is {MAX_JOBS:,} jobs after quantities"
            )
            given.place.refuse(self._report, text, Question.QUANTITY)

    def _in_batches(self, row: Row, given: Detail | None) -> Lot | None:
        own = row.details.get(Role.BATCH)
        if self._batch_size:
            size = Amount(self._batch_size, given.value.measure if given else None)
        elif own and self._meaning != "lot":
            size = own.value
            if self._is_literal and size.value % 1:
                own.place.refuse(
                    self._report, f'the batch size of "{row.name}" must be a whole number'
                )
        else:
            return None
        if given is None:
            return Lot(1, size, pieces=None if size.value % 1 else int(size.value))
        amount, measure = given.value.value, given.value.measure
        if measure and size.measure:
            amount *= measure.size / size.measure.size
        if not self._is_literal:
            self._report.note("Quantities were made in batches, of which the last may be short.")
        elif amount % 1:
            given.place.refuse(self._report, f'the quantity of job "{row.name}" {NOT_WHOLE}')
        is_whole = not (amount % 1 or size.value % 1)
        size = Amount(size.value, size.measure or measure)
        count = math.ceil(round(min(amount / size.value, 1e18), 9))
        return Lot(count, size, pieces=int(amount) if is_whole else None)

    def _as_lot(self, row: Row, given: Detail | None) -> Lot | None:
        in_bulk = any(unit and unit.basis is Basis.BULK for unit in row.units)
        if in_bulk and given is None and self._meaning != "units":
            text = (
                f'the figures of job "{row.name}" are rates, and it has no quantity to give times'
            )
            row.place.refuse(self._report, text, Question.RATE)
        if given is None or not (self._meaning == "lot" or (in_bulk and self._meaning is None)):
            return None
        rule = "its times were multiplied by its quantity"
        if self._meaning != "lot":
            rule = (
                "rates and times per piece were applied to its quantity, and other times count once"
            )
        self._report.note(f"Each job was read as one lot: {rule}.")
        return Lot(1, given.value, self._meaning == "lot") if given.value.value else Lot(0)

    def _in_units(self, row: Row, given: Detail | None) -> Lot:
        if given is None:
            return Lot()
        amount, measure = given.value.value, given.value.measure
        if measure and self._meaning != "units":
            self._report.leave_out(
                f"A quantity in {measure.word} is no number of units, so such a job is made once. "
                "Give a batch size to split it."
            )
            return Lot(int(amount > 0))
        if amount % 1:
            text = f'the quantity of job "{row.name}" is {decimal_text(amount)}, but {NOT_WHOLE}'
            given.place.refuse(self._report, text, None if self._is_literal else Question.QUANTITY)
        return Lot(int(amount))

    def _check_measures(self, row: Row, lot: Lot, given: Detail | None) -> None:
        """Kilograms an hour say nothing about pieces, nor the other way round."""
        if lot.size is None:
            return
        ours = lot.size.measure
        for unit in {
            unit for unit in row.units if unit and unit.basis in (Basis.PIECE, Basis.BULK)
        }:
            if unit.measure and not ours:
                self._report.note(f"Quantities were taken to be in {unit.measure.word}.")
            elif ours and ours.base != (unit.measure and unit.measure.base):
                theirs = unit.measure.word if unit.measure else "piece"
                what = f'the quantity of job "{row.name}"'
                text = f"{what} is in {ours.word}, but its times are per {theirs}"
                (given.place if given else row.place).refuse(self._report, text)
