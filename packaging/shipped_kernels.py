"""Compiles every kernel for the application folder, so that its first start need not."""

import os
import subprocess
import sys
from pathlib import Path

from numba.core.codegen import get_host_cpu_features

from nwfs_engine._solvers.kernels import store

ROOT = Path(__file__).resolve().parent.parent
_COMPILE = """
from nwfs_engine._solvers import compile_kernels, compiling_in_children
with compiling_in_children():
    compile_kernels()
"""


def compile_for_shipping(scratch: Path) -> list[Path]:
    # Compiling a kernel runs it.
    if not store.runs_shipped_kernels(get_host_cpu_features()):
        print(f"This is no {store.SHIPPED_PROCESSOR} processor, so no kernels are included.")
        return []
    settings = {
        "NWFS_CACHE_DIR": str(scratch),
        "NUMBA_CPU_NAME": store.SHIPPED_PROCESSOR,
        "NUMBA_CPU_FEATURES": store.SHIPPED_FEATURES,
    }
    subprocess.run(
        [sys.executable, "-c", _COMPILE], cwd=ROOT, env=os.environ | settings, check=True
    )
    return sorted(scratch.glob("kernels/*.kernel"))
