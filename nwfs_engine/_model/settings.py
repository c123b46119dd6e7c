"""How a search is run, and when it ends."""

import math
from dataclasses import dataclass
from threading import Event

from nwfs_engine._model.errors import InputError

SOLVERS = ("best", "esa", "ehh", "sa", "msa", "ha", "hh1", "hh2")


@dataclass(frozen=True)
class Stop:
    """A search ends at a proof, when `cancel` is set, or after `seconds`.

    With `work` it ends after that many units of work instead of by the clock, and the same seed
    and threads give the same schedule. A unit is roughly a millisecond on each thread.
    """

    seconds: float = 10
    work: int | None = None
    cancel: Event | None = None

    def __post_init__(self) -> None:
        if not 0 < self.seconds < math.inf:
            raise InputError("The time limit must be a number of seconds above 0.")
        if self.work is not None and self.work < 1:
            raise InputError("The work limit must be 1 or more.")


@dataclass(frozen=True)
class PaperParameters:
    """The settings of the paper's heuristics. `insertion_rounds` None is 20, or 16 in eHH.

    The paper's annealers return their last sequence; `keep_last` does so too, instead of the best.
    """

    initial_temperature: float = 0.10
    final_temperature: float = 0.0001
    cooling_factor: float = 0.98
    trials_per_level: int = 50
    insertion_rounds: int | None = None
    keep_last: bool = False

    def __post_init__(self) -> None:
        if not 0 < self.final_temperature <= self.initial_temperature < math.inf:
            raise InputError("The final temperature must be above 0 and at most the initial one.")
        if not 0 < self.cooling_factor < 1:
            raise InputError("The cooling factor must lie between 0 and 1.")
        if self.trials_per_level < 1:
            raise InputError("There must be at least one trial per temperature level.")
        if self.insertion_rounds is not None and self.insertion_rounds < 1:
            raise InputError("There must be at least one insertion round.")


@dataclass(frozen=True)
class SolverSettings:
    """The choices that a workbook remembers. `threads` None is every core."""

    solver: str = "best"
    seconds: float = 10
    seed: int = 0
    threads: int | None = None
    parameters: PaperParameters = PaperParameters()

    def __post_init__(self) -> None:
        Stop(self.seconds)
        if self.solver not in SOLVERS:
            raise InputError(f'"{self.solver}" is not one of the solvers {", ".join(SOLVERS)}.')
        if not 0 <= self.seed < 2**63:
            raise InputError("The seed must be a whole number, 0 or more.")
        if self.threads is not None and not 1 <= self.threads <= 256:
            raise InputError("The number of threads must be from 1 to 256.")
