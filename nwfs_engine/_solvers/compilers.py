"""Child processes that fill the kernel cache. Compiling holds the GIL, and takes one core."""

import gc
import subprocess
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from nwfs_engine._solvers.stages import rehearse
from nwfs_engine._solvers.threads import usable_cores

# Each takes about 250 MB.
_MOST_CHILDREN = 4
_DONE = b"stage compiled"


class Compilers:
    """Takes each stage once. One that a child fails at counts as tried, like any other."""

    def __init__(self) -> None:
        self._lock = threading.Condition()
        self._waiting: list[str] = []
        self._taken: set[str] = set()
        self._tried: set[str] = set()
        self._children: list[subprocess.Popen[bytes]] = []
        # Dismissed ones too, which may not have ended yet.
        self._started: list[subprocess.Popen[bytes]] = []
        self._closed = False

    def stand_by(self) -> None:
        """Start the children before there is work: they take a second to get ready."""
        with self._lock:
            self._start_children(_MOST_CHILDREN)

    def request(self, stages: Iterable[str]) -> None:
        """Compile these before any that were asked for earlier."""
        with self._lock:
            wanted = [stage for stage in stages if stage not in self._taken]
            self._waiting = list(dict.fromkeys(wanted + self._waiting))
            self._start_children(len(self._taken - self._tried) + len(self._waiting))
            self._lock.notify_all()

    def is_at_work_on(self, stage: str) -> bool:
        with self._lock:
            pending = stage in self._waiting or stage in self._taken - self._tried
            return pending and bool(self._children)

    def close(self) -> None:
        """End the children. The kernels that they have finished stay in the cache."""
        with self._lock:
            self._closed = True
            self._waiting.clear()
            self._lock.notify_all()
            children = list(self._started)
        for child in children:
            child.kill()
            child.wait()

    def _start_children(self, wanted: int) -> None:
        most = 0 if self._closed else min(wanted, usable_cores(), _MOST_CHILDREN)
        for _ in range(most - len(self._children)):
            self._start_child()

    def _start_child(self) -> None:
        frozen = getattr(sys, "frozen", False)
        script = f"from {__name__} import serve_as_compiler as serve; serve()"
        with suppress(OSError):
            child = subprocess.Popen(
                [sys.executable, "--compile-kernels"] if frozen else [sys.executable, "-c", script],
                cwd=None if frozen else Path(__file__).parents[2],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            self._children.append(child)
            self._started.append(child)
            threading.Thread(target=self._feed, args=(child,), daemon=True).start()

    def _feed(self, child: subprocess.Popen[bytes]) -> None:
        with suppress(OSError), child:
            alive = True
            while stage := self._next_stage(child, alive):
                alive = _compile(child, stage)
                with self._lock:
                    self._tried.add(stage)

    def _next_stage(self, child: subprocess.Popen[bytes], alive: bool) -> str | None:
        """None dismisses the child."""
        with self._lock:
            self._lock.wait_for(lambda: self._waiting or self._taken or self._closed)
            if alive and self._waiting:
                self._taken.add(self._waiting[0])
                return self._waiting.pop(0)
            self._children.remove(child)
            return None


def _compile(child: subprocess.Popen[bytes], stage: str) -> bool:
    assert child.stdin and child.stdout
    try:
        child.stdin.write(f"{stage}\n".encode())
        child.stdin.flush()
        return any(line.strip() == _DONE for line in child.stdout)
    except OSError:
        return False


def serve_as_compiler() -> None:
    """The child: compile each stage that standard input names."""
    # numba makes many objects and little garbage, so collecting only slows it.
    gc.disable()
    from numba.core.registry import cpu_target

    cpu_target.target_context.refresh()
    for line in sys.stdin:
        rehearse(line.strip())
        print(_DONE.decode(), flush=True)
