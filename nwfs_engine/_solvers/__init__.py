"""The solvers. They see an instance only as its increment matrix (see `problem`)."""

from nwfs_engine._solvers import warmup
from nwfs_engine._solvers.warmup import compile_kernels

__all__ = [
    "compile_kernels",
    "warmup",
]
