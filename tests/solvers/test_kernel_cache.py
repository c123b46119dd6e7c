"""What makes a kernel compile again, and what a broken cache costs."""

import importlib.util
import os
import sys
import time
from pathlib import Path

import pytest
from numba.core.registry import cpu_target

from nwfs_engine._solvers import cache_folder
from nwfs_engine._solvers.kernels import store

SOURCE = """
from typing import NamedTuple
from nwfs_engine._solvers.kernels.jit import kernel

FACTOR = 2

class Pair(NamedTuple):
    left: int
    right: int

@kernel
def scaled(value):
    return FACTOR * value

@kernel
def unrelated(value):
    return value + 1

@kernel
def answer(pair):
    return scaled(pair.left) - pair.right
"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "cache_folder", lambda: tmp_path / "cache")
    return tmp_path / "cache"


@pytest.fixture
def start(cache, tmp_path_factory, monkeypatch):
    """Like a new start in a new folder. Gives the answer, and whether it had to be compiled."""

    def run(source=SOURCE):
        path = tmp_path_factory.mktemp("copy") / "toy.py"
        path.write_text(source)
        spec = importlib.util.spec_from_file_location("toy", path)
        toy = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "toy", toy)
        spec.loader.exec_module(toy)
        return toy.answer(toy.Pair(10, 1)), bool(toy.answer.stats.cache_misses)

    assert run() == (19, True)
    return run


def test_only_what_a_kernel_is_made_from_compiles_it_again(start):
    assert start() == (19, False)
    assert start("# Moved down\n" + SOURCE.replace("value + 1", "value + 2")) == (19, False)
    assert start(SOURCE.replace("FACTOR = 2", "FACTOR = 3")) == (29, True)
    assert start(SOURCE.replace("FACTOR * value", "FACTOR + value")) == (11, True)
    swapped = SOURCE.replace("left: int\n    right: int", "right: int\n    left: int")
    assert start(swapped) == (-8, True)
    assert start() == (19, False)


def test_a_damaged_file_is_compiled_again_and_mended(start, cache):
    (file,) = cache.iterdir()
    whole = file.read_bytes()
    middle = len(whole) // 2
    for damaged in (b"", whole[:middle], whole[:middle] + b"\xff" * 8 + whole[middle + 8 :]):
        file.write_bytes(damaged)
        assert start() == (19, True)
    assert start() == (19, False)


def test_a_cache_that_cannot_be_read_or_written_only_costs_time(start, cache):
    (file,) = cache.iterdir()
    file.unlink()
    file.mkdir()
    assert start() == (19, True)
    assert list(cache.iterdir()) == [file]
    file.rmdir()
    cache.rmdir()
    cache.touch()
    assert start() == (19, True)


def test_shipped_kernels_are_used_only_by_a_processor_that_can_run_them(start, cache, monkeypatch):
    codegen = type(cpu_target.target_context.codegen())

    def start_on(*processor):
        monkeypatch.setattr(codegen, "magic_tuple", lambda _: ("system", *processor))
        return start()

    assert start_on(store.SHIPPED_PROCESSOR, store.SHIPPED_FEATURES) == (19, True)
    shipped = cache.rename(cache.with_name("shipped"))
    monkeypatch.setattr(store, "shipped_folder", lambda: shipped)
    assert start_on("newer", store.SHIPPED_FEATURES + ",+avx512f") == (19, False)
    assert start_on("older", store.SHIPPED_FEATURES.replace("+avx2", "-avx2")) == (19, True)


def test_an_unwritable_cache_falls_back_to_a_temporary_folder(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NWFS_CACHE_DIR", str(tmp_path / "file" / "cache"))
    monkeypatch.setattr(cache_folder.tempfile, "gettempdir", lambda: str(tmp_path))
    assert cache_folder.cache_folder.__wrapped__().parent.parent == tmp_path
    monkeypatch.setattr(cache_folder.tempfile, "gettempdir", lambda: str(tmp_path / "file"))
    assert cache_folder.cache_folder.__wrapped__() is None


@pytest.mark.parametrize(("platform", "mode"), [("win32", 0o777), ("linux", 0o700)])
def test_folders_are_private_except_on_windows(platform, mode, tmp_path, monkeypatch):
    modes, mkdir = set(), os.mkdir
    monkeypatch.setenv("NWFS_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(os, "mkdir", lambda path, asked: (modes.add(asked), mkdir(path, asked)))
    assert cache_folder.cache_folder.__wrapped__() == tmp_path / "cache" / "kernels"
    assert modes == {mode}


def test_only_kernels_unused_for_a_month_are_removed(tmp_path, monkeypatch):
    monkeypatch.setattr(cache_folder, "cache_folder", lambda: tmp_path / "kernels")
    old = ["kernels/old.kernel", "kernels-0123/ready", "NWFS Scheduler/autosave.xlsx"]
    long_ago = time.time() - 40 * 24 * 3600
    for name in [*old, "kernels/new.kernel"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    for name in old:
        os.utime(tmp_path / name, (long_ago, long_ago))
    cache_folder.remove_unused()
    left = {path.relative_to(tmp_path) for path in tmp_path.glob("*/*")}
    assert left == {Path("kernels/new.kernel"), Path("NWFS Scheduler/autosave.xlsx")}
