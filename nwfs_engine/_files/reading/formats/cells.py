"""Any supported file as sheets of raw cells. The content decides the format, not the name."""

import io
import re
import struct
import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from nwfs_engine._files.collector import collector_paused
from nwfs_engine._files.reading.formats.building import TooLarge
from nwfs_engine._files.reading.formats.decoding import decode
from nwfs_engine._files.reading.formats.ods import read_ods
from nwfs_engine._files.reading.formats.package import Package
from nwfs_engine._files.reading.formats.xlsb import read_xlsb
from nwfs_engine._files.reading.formats.xlsx import read_xlsx
from nwfs_engine._files.reading.limits import MAX_FILE_MB, MAX_TEXT_MB, MAX_UNPACKED_MB, MB
from nwfs_engine._files.reading.sheet import Sheet
from nwfs_engine._model.errors import InputError

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DAMAGED = '"{}" is damaged or incomplete, and cannot be read. Try another copy of it.'
_LOCKED = '"{}" is password-protected. Save a copy without the password and open that.'
_NO_SPREADSHEET = '"{}" is not a spreadsheet or a text table, or it is damaged.'
_MARKUP = '"{}" is a web page or XML with no table to read. Save it from Excel as .xlsx.'
_TOO_LARGE = '"{}" has too many sheets, styles or other parts. Copy the table to a new workbook.'
_PAGE = re.compile(
    r"\s*<(\?xml|!doctype|!--|html|head|meta|style|body|div|table)"
    r"|([\w-]+:.*\n|[ \t].*\n)*MIME-Version:",
    re.IGNORECASE,
)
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
    struct.error,
    zlib.error,
)


@collector_paused()
def read_content(path: Path) -> list[Sheet] | tuple[str, list[str]]:
    """The sheets of a workbook, or a text with notes on its decoding."""
    data = _read_bytes(path)
    try:
        return _content(data, path)
    except InputError:
        raise
    except PermissionError:
        raise InputError(_LOCKED.format(path.name)) from None
    except (TooLarge, MemoryError):
        raise InputError(_TOO_LARGE.format(path.name)) from None
    except _PARSING_ERRORS:
        raise InputError(_DAMAGED.format(path.name)) from None


def _content(data: bytes, path: Path) -> list[Sheet] | tuple[str, list[str]]:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_archive(data, path.name)
    if data.startswith(_COMPOUND_FILE):
        from nwfs_engine._files.reading.formats.xls import read_xls

        return read_xls(data)
    decoded = None if data.startswith(b"%PDF") else decode(data)
    if decoded is None:
        raise InputError(_NO_SPREADSHEET.format(path.name))
    if _PAGE.match(decoded[0][:2000]):
        from nwfs_engine._files.reading.formats.web_pages import read_page

        if sheets := read_page(data, decoded[0]):
            return sheets
        raise InputError(_MARKUP.format(path.name))
    if path.suffix.lower() in _WORKBOOK_SUFFIXES and not re.search("[\r\n]", decoded[0].strip()):
        raise InputError(_DAMAGED.format(path.name))
    return decoded


def _read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f'"{path}" is a folder, not a file.')
        with path.open("rb") as file:
            data = file.read(MAX_FILE_MB * MB + 1)
    except FileNotFoundError:
        raise InputError(f'There is no file "{path}".') from None
    except OSError as error:
        raise InputError(f'"{path.name}" cannot be opened: {error.strerror}.') from None
    if len(data) > MAX_FILE_MB * MB:
        raise InputError(f'"{path.name}" is larger than the limit of {MAX_FILE_MB} MB.')
    if not data:
        raise InputError(f'"{path.name}" is empty.')
    return data


def _read_archive(data: bytes, name: str) -> list[Sheet]:
    with ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MB * MB:
            raise InputError(f'"{name}" unpacks to more than the limit of {MAX_UNPACKED_MB} MB.')
        package = Package(archive)
        if package.is_encrypted:
            raise PermissionError
        if package.has("content.xml"):
            return read_ods(package)
        main = package.main_part()
        if main is None or main.startswith(("word/", "ppt/")):
            raise InputError(_NO_SPREADSHEET.format(name))
        texts = dict(package.related(main).values()).get("sharedStrings")
        if texts and package.has(texts) and package.size(texts) > MAX_TEXT_MB * MB:
            raise InputError(f'"{name}" holds more text than the limit of {MAX_TEXT_MB} MB.')
        return (read_xlsb if main.endswith(".bin") else read_xlsx)(package, main)
