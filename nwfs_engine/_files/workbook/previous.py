"""What a newly saved workbook takes over from an earlier one."""

import os
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from nwfs_engine._files.reading.limits import MAX_FILE_MB, MAX_UNPACKED_MB, MB
from nwfs_engine._files.workbook import added_sheets, layout, widths
from nwfs_engine._files.workbook.package import Package
from nwfs_engine._model.errors import InputError

DAMAGE = (
    ArithmeticError,
    BadZipFile,
    EOFError,
    LookupError,
    RuntimeError,
    SyntaxError,
    ValueError,
    zlib.error,
)


@dataclass(frozen=True)
class Previous:
    """The user's `widths` by sheet, and the `package` if it has added sheets to carry."""

    widths: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    package: Package | None = None

    def clashes(self, version: int) -> list[str]:
        """The added sheets whose names that version of the format needs for its own."""
        added = self.package.added_sheets if self.package else ()
        return [sheet.name for sheet in added if layout.own_name(sheet.name, version)]

    def require_no_clash(self, version: int, path: Path) -> None:
        if clashes := self.clashes(version):
            raise InputError(
                f'"{path.name}" has an added sheet "{clashes[0]}", and the plan now needs that '
                "name. Rename the sheet in Excel, or save under a new name."
            )


def read_previous(path: str | os.PathLike[str]) -> Previous:
    """Nothing, unless `path` is a saved plan. Raises OSError if it is there but cannot be read."""
    path = Path(path)
    if not path.is_file() or path.stat().st_size > MAX_FILE_MB * MB:
        return Previous()
    content = path.read_bytes()
    try:
        archive = ZipFile(BytesIO(content))
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MB * MB:
            return Previous()
        package = Package(archive)
        if not package.version:
            return Previous()
        own_widths = {
            name: widths.set_by_user(package, sheet, name)
            for sheet in package.sheets
            if (name := layout.own_name(sheet.name, package.version))
        }
        can_carry = package.added_sheets and not any(added_sheets.obstacles(package))
    except DAMAGE:
        return Previous()
    return Previous(own_widths, package if can_carry else None)
