"""The workbook of --output."""

from pathlib import Path

from nwfs_engine._files.atomic import check_writable, failure_reason
from nwfs_engine._files.workbook.overwriting import reason_to_keep, stamp
from nwfs_engine._files.workbook.versions import version_for
from nwfs_engine._files.workbook.writer import save
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.plan import Plan


class OutputFile:
    """Raises InputError when made, so that no search is wasted on a file it may not write."""

    def __init__(self, name: str, source: str, plan: Plan) -> None:
        self.path, self._source = Path(name), source
        if self.path.suffix.lower() != ".xlsx":
            raise InputError(f'--output "{name}" must end in .xlsx.')
        try:
            check_writable(self.path)
        except OSError as error:
            raise InputError(self._failure(error)) from None
        self._stamp = stamp(self.path)
        if reason := reason_to_keep(self.path):
            raise InputError(f"{reason} Give --output a new name.")
        if self._stamp:
            # Imported here, since most runs write no workbook.
            from nwfs_engine._files.workbook.previous import read_previous

            read_previous(self.path).require_no_clash(version_for(plan), self.path)

    def save(self, plan: Plan) -> str | None:
        """Returns what went wrong, since the schedule is still worth printing."""
        if stamp(self.path) not in (None, self._stamp):
            return f'"{self.path}" was changed during the search, so it was not saved over.'
        try:
            save(plan, self.path, based_on=self._source)
        except OSError as error:
            return self._failure(error)
        except InputError as error:
            return str(error)
        return None

    def _failure(self, error: OSError) -> str:
        return f'"{self.path}" cannot be saved: {failure_reason(error)}.'
