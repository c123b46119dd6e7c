"""Getting a search's kernels into this process, from the cache or from the compiler."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from threading import Event, Lock

from nwfs_engine._solvers.cache_folder import cache_folder, nothing_is_compiled, remove_unused
from nwfs_engine._solvers.compilers import Compilers
from nwfs_engine._solvers.stages import EVERY_STAGE, Stages, rehearse

_POLL_SECONDS = 0.02

_loaded: set[str] = set()
_uncached: set[str] = set()
_compilers: Compilers | None = None
# Two threads that import numba at once can each see the other's modules half made.
_one_at_a_time = Lock()


@contextmanager
def compiling_in_children() -> Iterator[None]:
    """For the product's own programs. In anyone else's, `sys.executable` may not be Python."""
    global _compilers
    outer, _compilers = _compilers, Compilers()
    try:
        if cache_folder() and nothing_is_compiled():
            _compilers.stand_by()
        yield
    finally:
        if _compilers:
            _compilers.close()
        _compilers = outer
        remove_unused()


def compile_kernels() -> None:
    """Load every kernel of every search into this process."""
    Preparation(Stages(EVERY_STAGE)).load_all()


def kernels_loaded(stages: Stages) -> bool:
    return _loaded.issuperset(stages.all)


def compile_progress(stages: Stages) -> tuple[int, int] | None:
    """(done, all) of the stages that the cache lacked; None unless some are still to do.

    Like `kernels_loaded` it answers at once, on any thread.
    """
    lacked = [stage for stage in stages.all if stage in _uncached]
    if _loaded.issuperset(lacked):
        return None
    # A stage that this process has to compile itself would count as done before it is.
    done = sum(stage in _loaded or (bool(_compilers) and not _in_hand(stage)) for stage in lacked)
    return min(done, len(lacked) - 1), len(lacked)


class Preparation:
    """Loads the stages that the cache holds, and has the others compiled."""

    def __init__(self, stages: Stages, cancel: Event | None = None) -> None:
        self._stages, self._cancel = stages, cancel or Event()
        unloaded = [stage for stage in stages.all if stage not in _loaded]
        if unloaded and nothing_is_compiled():
            # The children need not wait until this process has imported numba to find that out.
            _order(unloaded)
        _order([stage for stage in unloaded if not _load_cached(stage)])

    def load_first(self) -> bool:
        """Load enough for a draft. False if cancelled before that."""
        return self._wait_for(self._stages.first)

    def waits_for_first(self) -> bool:
        return any(map(_in_hand, self._stages.first)) and not self._cancel.is_set()

    def compiled(self) -> bool:
        """Whether the children have done all that they can."""
        return not any(map(_in_hand, self._stages.later))

    def load_all(self, while_waiting: Callable[[], object] = bool) -> bool:
        """Load every stage. False if cancelled before that."""
        return self._wait_for(self._stages.all, while_waiting)

    def _wait_for(self, stages: Sequence[str], while_waiting: Callable[[], object] = bool) -> bool:
        for stage in stages:
            while _in_hand(stage) and not self._cancel.is_set():
                while_waiting()
                time.sleep(_POLL_SECONDS)
            if stage not in _loaded:
                if self._cancel.is_set():
                    return False
                # This compiles whatever is still not in the cache.
                with _one_at_a_time:
                    _load(stage)
        return True


def _order(stages: list[str]) -> None:
    if _compilers and stages and cache_folder():
        _compilers.request(stages)
    _uncached.update(stages)


def _in_hand(stage: str) -> bool:
    compilers = _compilers
    return compilers is not None and compilers.is_at_work_on(stage)


def _load_cached(stage: str) -> bool:
    with _one_at_a_time:
        from nwfs_engine._solvers.kernels.store import only_from_cache

        if stage not in _uncached:
            with only_from_cache():
                _load(stage)
    return stage in _loaded


def _load(stage: str) -> None:
    if stage not in _loaded:
        rehearse(stage)
        _loaded.add(stage)
