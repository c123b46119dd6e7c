"""An edit in several steps passes through data that is no valid instance."""

from dataclasses import fields
from typing import Any

from nwfs_engine._model.data import LineData
from nwfs_engine._model.instance import Instance


def unchecked(data: LineData) -> LineData:
    return LineData(**_values(data))


def checked(data: LineData) -> Instance:
    return Instance(**_values(data))


def _values(data: LineData) -> dict[str, Any]:
    return {field.name: getattr(data, field.name) for field in fields(LineData)}
