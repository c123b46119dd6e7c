"""Reading the files that a command names, under its import choices."""

from argparse import Namespace
from dataclasses import fields
from typing import Any

from nwfs_engine._cli.moments import start_given
from nwfs_engine._files.reading import Loaded, load
from nwfs_engine._files.reading.choices import ImportChoices
from nwfs_engine._model.errors import InputError


def given(options: Namespace, kind: type) -> dict[str, Any]:
    """The options that were given, of those named like a field of the dataclass `kind`."""
    values = ((field.name, getattr(options, field.name, None)) for field in fields(kind))
    return {name: value for name, value in values if value is not None}


def load_plan(options: Namespace) -> Loaded:
    """As it was saved, so that what moves can be told. Only a file that needs --start gets it."""
    choices = given(options, ImportChoices)
    clock = {name: choices.pop(name) for name in ("start", "time_zone") if name in choices}
    try:
        return load(options.file, ImportChoices(**choices))
    except InputError:
        if "start" not in clock:
            raise
    clock["start"] = start_given(options)
    return load(options.file, ImportChoices(**choices, **clock))
