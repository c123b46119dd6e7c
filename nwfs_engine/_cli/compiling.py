"""The wait for the compiler, the first time that a kind of plan is solved on a computer."""

from threading import Event

from nwfs_engine._cli.terminal import ProgressLine, tell
from nwfs_engine._solvers.stages import Stages
from nwfs_engine._solvers.warmup import Preparation, compile_progress, compiling_in_children


def wait_for_kernels(stages: Stages, cancel: Event, progress: ProgressLine) -> None:
    def show_progress() -> None:
        if steps := compile_progress(stages):
            progress.show("Compiling: {} of {} steps done".format(*steps))

    with compiling_in_children():
        kernels = Preparation(stages, cancel)
        if compile_progress(stages):
            tell("Compiling the solver for this computer. This happens once for each kind of line.")
        try:
            if not kernels.load_all(show_progress):
                raise KeyboardInterrupt
        finally:
            progress.clear()
