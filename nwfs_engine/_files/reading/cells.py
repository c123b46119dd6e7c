"""Any supported file as sheets of raw cells. The content decides the format, not the name."""

import io
import zlib
from datetime import date, datetime, time, timedelta
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from nwfs_engine._files.reading.delimited import decode, split_text
from nwfs_engine._files.reading.sheet import MAX_CELLS, Area, Cell, Sheet
from nwfs_engine._files.reading.xlsx import read_xlsx
from nwfs_engine._model.errors import InputError

MAX_FILE_MB, MAX_UNPACKED_MB = 50, 250
_MB = 1 << 20
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DAMAGED = '"{}" is damaged or incomplete, and cannot be read. Try another copy of it.'
_LOCKED = '"{}" is password-protected. Save a copy without the password and open that.'
_NO_SPREADSHEET = '"{}" is not a spreadsheet or a text table, or it is damaged.'
_PARSING_ERRORS = (
    ArithmeticError,
    BadZipFile,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    SyntaxError,
    ValueError,
    zlib.error,
)


def read_sheets(path: str | Path) -> list[Sheet]:
    content = read_content(Path(path))
    return [split_text(*content)] if isinstance(content, tuple) else content


def read_content(path: Path) -> list[Sheet] | tuple[str, list[str]]:
    """The sheets of a workbook, or a text with notes on its decoding."""
    data = _read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_archive(data, path.name)
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(_LOCKED.format(path.name))
        return _read_with_calamine(data, path.name)
    decoded = None if data.startswith(b"%PDF") else decode(data)
    if decoded is None:
        raise InputError(_NO_SPREADSHEET.format(path.name))
    if (
        path.suffix.lower() in (".xlsx", ".xlsm", ".xlsb", ".ods")
        and "\n" not in decoded[0].strip()
    ):
        raise InputError(_DAMAGED.format(path.name))
    return decoded


def _read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(f'"{path}" is a folder, not a file.')
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_MB * _MB + 1)
    except FileNotFoundError:
        raise InputError(f'There is no file "{path}".') from None
    except OSError as error:
        raise InputError(f'"{path.name}" cannot be opened: {error.strerror}.') from None
    if len(data) > MAX_FILE_MB * _MB:
        raise InputError(f'"{path.name}" is larger than the limit of {MAX_FILE_MB} MB.')
    if not data:
        raise InputError(f'"{path.name}" is empty.')
    return data


def _read_archive(data: bytes, name: str) -> list[Sheet]:
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            parts = {part.filename.replace("\\", "/").lower(): part for part in archive.infolist()}
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MB * _MB:
                raise InputError(
                    f'"{name}" unpacks to more than the limit of {MAX_UNPACKED_MB} MB.'
                )
            manifest = parts.get("meta-inf/manifest.xml")
            if any(part.flag_bits & 1 for part in parts.values()) or (
                manifest and b"encryption-data" in archive.read(manifest)
            ):
                raise InputError(_LOCKED.format(name))
            if "content.xml" in parts or "xl/workbook.bin" in parts:
                # zipfile stops at the declared sizes; calamine would unpack whatever is there.
                if archive.testzip():
                    raise InputError(_DAMAGED.format(name))
                return _read_with_calamine(data, name)
            if not any(part.startswith("xl/") for part in parts):
                raise InputError(_NO_SPREADSHEET.format(name))
            return read_xlsx(archive)
    except InputError:
        raise
    except _PARSING_ERRORS:
        raise InputError(_DAMAGED.format(name)) from None


def _read_with_calamine(data: bytes, name: str) -> list[Sheet]:
    import python_calamine as calamine

    sheets = []
    try:
        workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for entry in workbook.sheets_metadata:
            if entry.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_name(entry.name)
            hidden = entry.visible != calamine.SheetVisibleEnum.Visible
            if sheet.total_height * sheet.total_width > 10 * MAX_CELLS:
                sheets.append(Sheet(entry.name, [], hidden, too_large=True))
                continue
            rows = [list(map(_plain, row)) for row in sheet.to_python(skip_empty_area=False)]
            merged = [Area(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
            sheets.append(Sheet(entry.name, rows, hidden, merged=merged))
    except calamine.PasswordError:
        raise InputError(_LOCKED.format(name)) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A Rust panic on a damaged file is no Exception.
        raise InputError(_DAMAGED.format(name)) from None
    return sheets


def _plain(value: str | float | date | time | timedelta) -> Cell:
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    if isinstance(value, time):
        return datetime.combine(date.min, value) - datetime.min
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        return moment - datetime(1899, 12, 31) if moment < datetime(1900, 3, 1) else moment
    return None if value == "" else value
