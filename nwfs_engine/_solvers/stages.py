"""Which kernels a plan needs, and which of them first. Imports no numba.

A stage is "module:function" in this package: a rehearsal, which calls some kernels on a toy
problem, on the calling thread and with the argument types of a real search.
"""

from importlib import import_module
from typing import NamedTuple

from nwfs_engine._model.instance import Instance


class Stages(NamedTuple):
    """`first` is enough for a good schedule. Stages are compiled side by side, in this order."""

    first: tuple[str, ...]
    later: tuple[str, ...] = ()

    @property
    def all(self) -> tuple[str, ...]:
        return self.first + self.later


_PLAIN = Stages(
    first=("plain.rehearsal:first_orders", "plain.rehearsal:annealing"),
    later=("plain.rehearsal:labelling", "plain.rehearsal:tours"),
)
# The paper's heuristics show their own answer only, so no draft comes before them.
_PAPER = Stages(first=(*_PLAIN.all, "plain.rehearsal:heuristics"))
_IN_ORDER = Stages(
    first=("ordered.rehearsal:first_orders", "ordered.rehearsal:annealing"),
    later=("ordered.rehearsal:labelling", "ordered.rehearsal:bounds", *_PLAIN.all),
)
# The beam compiles in half the time, and is good enough for a draft.
_ANY_LINE = "flexible.rehearsal:annealing"
_FLEXIBLE = Stages(
    first=("flexible.rehearsal:beam",), later=(_ANY_LINE, "flexible.rehearsal:exact")
)

EVERY_STAGE = tuple(
    dict.fromkeys(
        stage for stages in (_PLAIN, _IN_ORDER, _FLEXIBLE, _PAPER) for stage in stages.all
    )
)


def stages_for(instance: Instance, solver: str = "best", calm: bool = False) -> Stages:
    """`calm` is for a search that is to stay close to an earlier plan."""
    if not instance.in_order:
        return _FLEXIBLE
    if instance.why_not_plain is None and solver != "best":
        return _PAPER
    stages = _IN_ORDER if instance.why_not_plain else _PLAIN
    return stages._replace(later=(*stages.later, _ANY_LINE)) if calm else stages


def rehearse(stage: str) -> None:
    module, _, function = stage.partition(":")
    getattr(import_module(f"{__package__}.{module}"), function)()
