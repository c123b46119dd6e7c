"""Unsaved work as JSON, which is far quicker to write than a workbook and keeps bad cells too."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from datetime import datetime, time
from pathlib import Path
from typing import Any

import numpy as np

from nwfs_engine import (
    Changeover,
    Downtime,
    Hours,
    Instance,
    Job,
    Limit,
    PaperParameters,
    Pin,
    Plan,
    Pool,
    Product,
    Result,
    Schedule,
)
from nwfs_engine._model import SolverSettings
from nwfs_gui.document import BadCell, CellKey
from nwfs_gui.files.origin import Origin

_LISTS: dict[str, type] = {
    "jobs": Job,
    "changeovers": Changeover,
    "pins": Pin,
    "pools": Pool,
    "hours": Hours,
    "downtime": Downtime,
    "catalogue": Product,
}
# The fields in which text stands for a date or a time of day.
_MOMENTS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("due", "earliest_start", "start", "end"), datetime.fromisoformat),
    **dict.fromkeys(("opens", "closes"), time.fromisoformat),
}


@dataclass(frozen=True)
class Snapshot:
    plan: Plan
    bad_cells: Mapping[CellKey, BadCell]
    name: str
    origin: Origin | None


def encode(snapshot: Snapshot) -> bytes:
    listed = {**vars(snapshot), "bad_cells": list(snapshot.bad_cells.items())}
    return json.dumps(listed, default=_plain).encode("ascii")


def decode(content: bytes) -> Snapshot:
    """Raises ValueError if `content` is no snapshot."""
    try:
        saved = json.loads(content)
        bad_cells = {(row, key): BadCell(**cell) for (row, key), cell in saved["bad_cells"]}
        origin = saved["origin"] and _origin(**saved["origin"])
        return Snapshot(_plan(saved["plan"]), bad_cells, saved["name"], origin)
    except (LookupError, TypeError) as error:
        raise ValueError("The file is not an autosave of this version.") from error


def _plain(value: Any) -> object:
    if isinstance(value, Schedule):
        machines = None if value.instance.in_order else value.machine_names
        return {"rows": value.rows, "starts": value.job_starts.tolist(), "machines": machines}
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    return value.item() if isinstance(value, np.generic) else str(value)


def _origin(path: str, stamp: list[int] | None, **flags: bool) -> Origin:
    return Origin(Path(path), stamp=(stamp[0], stamp[1]) if stamp else None, **flags)


def _plan(saved: dict[str, Any]) -> Plan:
    instance = _instance(saved["instance"])
    schedule = _schedule(instance, saved["schedule"])
    parameters = PaperParameters(**saved["settings"]["parameters"])
    parts: dict[str, Any] = {
        "instance": instance,
        "limit": Limit(**saved["limit"]),
        "settings": replace(SolverSettings(**saved["settings"]), parameters=parameters),
        "schedule": schedule,
        "result": saved["result"] and Result(**saved["result"] | {"schedule": schedule}),
    }
    return Plan(**saved | parts)


def _schedule(instance: Instance, saved: dict[str, Any] | list[int] | None) -> Schedule | None:
    if isinstance(saved, dict):
        return Schedule.placed(instance, saved["rows"], saved["starts"], saved["machines"])
    # Version 1.0 kept only the order.
    return None if saved is None else Schedule(instance, saved)


def _instance(saved: dict[str, Any]) -> Instance:
    parts: dict[str, Any] = {
        name: [kind(**_with_moments(entry)) for entry in saved.get(name, ())]
        for name, kind in _LISTS.items()
    }
    parts["last_products"] = [tuple(pair) for pair in saved.get("last_products", ())]
    return Instance(**_with_moments(saved) | parts)


def _with_moments(saved: dict[str, Any]) -> dict[str, Any]:
    return {
        name: _MOMENTS[name](value) if name in _MOMENTS and isinstance(value, str) else value
        for name, value in saved.items()
    }
