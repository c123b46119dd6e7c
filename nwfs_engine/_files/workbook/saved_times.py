"""Format 2's starts and machines: taken as they stand if the line can run them."""

from contextlib import suppress

from nwfs_engine._files.stage_columns import stage_columns
from nwfs_engine._files.wall_times import WallTimes
from nwfs_engine._files.workbook import fingerprint, layout
from nwfs_engine._files.workbook.layout import cell
from nwfs_engine._files.workbook.order import SavedOrder
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance
from nwfs_engine._model.moving import placed_near
from nwfs_engine._model.schedule import Schedule
from nwfs_engine._model.timing import pinned


class SavedTimes:
    """`problem` names the first cell that could not be read, if there is one."""

    def __init__(self, order: SavedOrder, instance: Instance) -> None:
        self._order, self._instance = order, instance
        self.problem: str | None = None
        self._starts: list[float] = []
        self._machines: list[list[str | None]] = []
        for line, row in zip(order.lines, order.rows, strict=True):
            # What cannot be read follows the unit ahead, on whichever machines are free.
            self._starts.append(self._starts[-1] if self._starts else 0)
            self._machines.append([None] * len(instance.machines))
            try:
                self._starts[-1] = order.cells.start(line)
                self._machines[-1] = order.cells.machines(line, row)
            except InputError as error:
                self.problem = self.problem or str(error)

    @property
    def digest(self) -> str:
        pins = len(self._instance.pins)
        return fingerprint.of_times(self._starts[pins:], self._machines[pins:])

    @property
    def is_by_start(self) -> bool:
        """Whether the rows are still in order of start, as they are when some were deleted."""
        starts = self._starts[len(self._instance.pins) :]
        return starts == sorted(starts)

    def exactly(self) -> Schedule:
        """Raises InputError with the reason why the line cannot run them."""
        if self.problem:
            raise InputError(self.problem)
        instance, count = self._instance, len(self._instance.pins)
        # A pin that another holds up starts later than its cell says.
        pins, names = pinned(instance._timetable)[0], [*instance.all_machines, None]
        starts = [*(pins.starts / instance._timetable.scale).tolist(), *self._starts[count:]]
        machines = [[names[machine] for machine in unit] for unit in pins.machines.tolist()]
        return Schedule.placed(
            instance, self._order.rows, starts, machines + self._machines[count:]
        )

    def nearly(self) -> Schedule:
        """Each unit from its start on, and on its machines, as far as the line allows.

        As after an edit in the window, a line in order keeps just the order.
        """
        instance, count = self._instance, len(self._instance.pins)
        rows = self._order.rows
        if instance.in_order:
            if not self.problem and len(rows) == instance._timetable.units:
                rows = (*rows[:count], *self._by_start(count))
            return Schedule.following(instance, rows)
        with suppress(InputError):
            return self.exactly()
        return placed_near(instance, rows, self._starts, self._machines)

    def overruled(self, schedule: Schedule) -> str | None:
        """A note on the first other time that was changed, if the rest of the sheet is as saved."""
        times, cells = WallTimes(schedule), self._order.cells
        pins = len(self._instance.pins)
        for k, stage in enumerate(stage_columns(schedule)):
            pairs = (
                (cells.start_columns[k], stage.starts),
                (cells.finish_columns[k], stage.finishes),
            )
            for column, values in (pair for pair in pairs if pair[0] is not None):
                for line, value in zip(self._order.lines[pins:], values[pins:], strict=True):
                    if value is not None and _differs(cell(line.cells, column), times(value)):
                        follows = "this time follows from the job's first start, and was put back"
                        return str(line.error(column, follows))
        return None

    def _by_start(self, first: int) -> list[int]:
        positions = sorted(range(first, len(self._starts)), key=self._starts.__getitem__)
        return [self._order.rows[position] for position in positions]


def _differs(typed: object, saved: object) -> bool:
    if typed == saved:
        return False
    if (moment := layout.moment(typed)) and (due := layout.moment(saved)):
        return abs((moment - due).total_seconds()) >= 1
    if isinstance(typed, int | float) and isinstance(saved, float):
        return abs(typed - saved) > 1e-6 * max(saved, 1)
    return True
