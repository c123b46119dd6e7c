"""Makes a search of the PDF find what was printed.

Where a font has one glyph for two characters, Qt records the lower: a tab for a space, and a
dictionary radical for a Chinese character. Its tables are not compressed, so they can be put
right in place. With any other layout, nothing matches and the file is left as it is.
"""

import re
from unicodedata import normalize

_KANGXI_RADICALS = range(0x2F00, 0x2FD6)
_MEANT = {
    b"<0009>": b"<0020>",
    **{b"<%04X>" % c: b"<%04X>" % ord(normalize("NFKC", chr(c))) for c in _KANGXI_RADICALS},
}


def with_searchable_text(pdf: bytes) -> bytes:
    """The same length as `pdf`, so that its offsets stay true."""

    def corrected(characters: re.Match[bytes]) -> bytes:
        return re.sub(rb"<\w{4}>", lambda code: _MEANT.get(code[0], code[0]), characters[0])

    def corrected_table(table: re.Match[bytes]) -> bytes:
        return re.sub(rb"\[[^]]*\]", corrected, table[0])

    return re.sub(rb"beginbfrange[][<>0-9A-F\s]*endbfrange", corrected_table, pdf)
