"""Any supported file as sheets of raw cells. The content decides the format, not the name."""

import io
import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from nwfs_engine._files.collector import collector_paused
from nwfs_engine._files.reading.formats import omissions
from nwfs_engine._files.reading.formats.decoding import decode
from nwfs_engine._files.reading.formats.xlsx import read_xlsx
from nwfs_engine._files.reading.sheet import Sheet
from nwfs_engine._model.errors import InputError

MAX_FILE_MB, MAX_UNPACKED_MB = 50, 250
_MB = 1 << 20
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DAMAGED = '"{}" is damaged or incomplete, and cannot be read. Try another copy of it.'
_LOCKED = '"{}" is password-protected. Save a copy without the password and open that.'
_NO_SPREADSHEET = '"{}" is not a spreadsheet or a text table, or it is damaged.'
_MARKUP = '"{}" is a web page or XML. Open it in Excel and save it as .xlsx.'
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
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


@collector_paused()
def read_content(path: Path) -> list[Sheet] | tuple[str, list[str]]:
    """The sheets of a workbook, or a text with notes on its decoding."""
    data = _read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06", _COMPOUND_FILE)):
        try:
            return _read_archive(data, path.name) if data[:2] == b"PK" else _read_xls(data)
        except InputError:
            raise
        except PermissionError:
            raise InputError(_LOCKED.format(path.name)) from None
        except _PARSING_ERRORS:
            raise InputError(_DAMAGED.format(path.name)) from None
    decoded = None if data.startswith(b"%PDF") else decode(data)
    if decoded is None:
        raise InputError(_NO_SPREADSHEET.format(path.name))
    if decoded[0].lstrip()[:9].lower().startswith(("<?xml", "<html", "<!doctype", "<table")):
        raise InputError(_MARKUP.format(path.name))
    if path.suffix.lower() in _WORKBOOK_SUFFIXES and "\n" not in decoded[0].strip():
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
    with ZipFile(io.BytesIO(data)) as archive:
        parts = {part.filename.replace("\\", "/").lower(): part for part in archive.infolist()}
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MB * _MB:
            raise InputError(f'"{name}" unpacks to more than the limit of {MAX_UNPACKED_MB} MB.')
        manifest = parts.get("meta-inf/manifest.xml")
        if any(part.flag_bits & 1 for part in parts.values()) or (
            manifest and b"encryption-data" in archive.read(manifest)
        ):
            raise PermissionError
        if "content.xml" in parts or "xl/workbook.bin" in parts:
            from nwfs_engine._files.reading.formats.other_workbooks import read_workbook

            # zipfile stops at the declared sizes; calamine would unpack whatever is there.
            if archive.testzip():
                raise BadZipFile
            find = omissions.of_ods if "content.xml" in parts else omissions.of_xlsb
            return read_workbook(data, lambda: find(archive))
        if not any(part.startswith("xl/") for part in parts):
            raise InputError(_NO_SPREADSHEET.format(name))
        return read_xlsx(archive)


def _read_xls(data: bytes) -> list[Sheet]:
    from nwfs_engine._files.reading.formats.other_workbooks import read_workbook

    # An .xlsx file with a password is wrapped in the container of the older format.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise PermissionError
    return read_workbook(data, lambda: omissions.of_xls(data))
