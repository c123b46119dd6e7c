"""Unsaved work as JSON, which is far quicker to write than a workbook and keeps bad cells too."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from nwfs_engine import (
    Changeover,
    Instance,
    Job,
    Limit,
    PaperParameters,
    Pin,
    Plan,
    Result,
    Schedule,
)
from nwfs_engine._model import SolverSettings
from nwfs_gui.document import BadCell, CellKey
from nwfs_gui.files.origin import Origin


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
        return value.rows
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    return value.item() if isinstance(value, np.generic) else str(value)


def _origin(path: str, is_ours: bool, stamp: list[int] | None) -> Origin:
    return Origin(Path(path), is_ours, (stamp[0], stamp[1]) if stamp else None)


def _plan(saved: dict[str, Any]) -> Plan:
    instance = _instance(saved["instance"])
    schedule = None if saved["schedule"] is None else Schedule(instance, saved["schedule"])
    parameters = PaperParameters(**saved["settings"]["parameters"])
    return Plan(
        instance,
        Limit(**saved["limit"]),
        replace(SolverSettings(**saved["settings"]), parameters=parameters),
        schedule,
        saved["result"] and Result(**saved["result"] | {"schedule": schedule}),
        saved["out_of_date"],
        saved["resolved_mct"],
    )


def _instance(saved: dict[str, Any]) -> Instance:
    parts: dict[str, Any] = {
        "jobs": [Job(**job | {"due": _moment(job["due"])}) for job in saved["jobs"]],
        "changeovers": [Changeover(**entry) for entry in saved["changeovers"]],
        "pins": [Pin(**pin) for pin in saved["pins"]],
        "start": _moment(saved["start"]),
    }
    return Instance(**saved | parts)


def _moment(value: object) -> object:
    return datetime.fromisoformat(value) if isinstance(value, str) else value
