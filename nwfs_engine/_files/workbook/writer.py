"""Saving a plan as a workbook."""

import os
from contextlib import suppress
from pathlib import Path

from nwfs_engine._files.atomic import replace_file
from nwfs_engine._model.plan import Plan


def save(
    plan: Plan, path: str | os.PathLike[str], *, based_on: str | os.PathLike[str] | None = None
) -> None:
    """Write `plan` as an .xlsx workbook, replacing any file at `path`.

    If that is a saved plan, the sheets added to it and its column widths are kept. Unless it has
    added sheets, those of the saved plan `based_on` are copied. Raises OSError if writing fails,
    or InputError if the workbook could not be opened again. The old file is then left whole.
    """
    # Imported here so that `import nwfs_engine` stays quick.
    from nwfs_engine._files.workbook.book import workbook_bytes
    from nwfs_engine._files.workbook.previous import read_previous
    from nwfs_engine._files.workbook.versions import version_for

    previous, version = read_previous(path), version_for(plan)
    previous.require_no_clash(version, Path(path))
    if based_on is not None and previous.package is None:
        with suppress(OSError):
            original = read_previous(based_on)
            if (original.package or not previous.widths) and not original.clashes(version):
                previous = original
    content = workbook_bytes(plan, previous)
    replace_file(path, lambda file: file.write(content))
