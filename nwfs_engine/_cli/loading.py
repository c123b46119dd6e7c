"""Reading the files that a command names, under its import choices."""

from argparse import Namespace
from dataclasses import fields, replace
from typing import Any

from nwfs_engine._cli.moments import start_given
from nwfs_engine._files.reading import Loaded, load
from nwfs_engine._files.reading.choices import NO_CHOICES, ImportChoices
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.instance import Instance


def given(options: Namespace, kind: type) -> dict[str, Any]:
    """The options that were given, of those named like a field of the dataclass `kind`."""
    values = ((field.name, getattr(options, field.name, None)) for field in fields(kind))
    return {name: value for name, value in values if value is not None}


def load_plan(options: Namespace) -> Loaded:
    """As it was saved, so that what moves can be told. Only a file that needs --start gets it."""
    has_orders = options.replace_orders or options.add_orders
    choices = NO_CHOICES if has_orders else _choices(options)
    try:
        return load(options.file, choices)
    except InputError:
        if options.start is None:
            raise
    choices = replace(choices, start=start_given(options), time_zone=options.time_zone)
    return load(options.file, choices)


def load_orders(name: str, line: Instance, options: Namespace) -> Loaded:
    try:
        return load(name, _choices(options), line)
    except InputError as error:
        raise InputError(f'The orders in "{name}" cannot be used:', *error.problems) from None


def _choices(options: Namespace) -> ImportChoices:
    choices = given(options, ImportChoices)
    choices.update(start=None, time_zone=None)
    return ImportChoices(**choices)
