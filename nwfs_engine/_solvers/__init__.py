"""The solvers. They see an instance only as its increment matrix (see `problem`)."""

from nwfs_engine._solvers.compilers import serve_as_compiler
from nwfs_engine._solvers.stages import Stages, stages_for
from nwfs_engine._solvers.warmup import (
    Preparation,
    compile_kernels,
    compile_progress,
    compiling_in_children,
    kernels_loaded,
)

__all__ = [
    "Preparation",
    "Stages",
    "compile_kernels",
    "compile_progress",
    "compiling_in_children",
    "kernels_loaded",
    "serve_as_compiler",
    "stages_for",
]
