"""From the bytes of a text file to its text."""

import codecs
import locale
import re
import unicodedata
from contextlib import suppress

from nwfs_engine._files.reading.language import words
from nwfs_engine._files.reading.language.matching import mentions

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 2000
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# A table holds too few words for statistics, so code pages are judged by whether its letters all
# belong to one language's alphabet, or for other scripts are the common ones. The likelier first.
_WESTERN = ("äöüß", "éèêëàâçîïôùûœ", "áéíóúñü¿¡", "ãõáéíóúâêôàç", "àèéìòù", "åäöé", "æøåé")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ("çğıİöşü",),
    "iso8859-2": _CENTRAL,
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp850": _WESTERN,
    "mac-roman": _WESTERN,
    "cp852": _CENTRAL,
}
_SIGNS = "€£°µ²³½¼×–—’‘“”„«»…§ºª®™·№\u00a0"
_COMMON_LETTERS = {
    "cp1251": "оеаинтсрвлкмдпуязбіхыьгч",
    "cp1253": "αοιετσνηυρπκμλςάέίόή",
    "koi8-r": "оеаинтсрвлкмдпуязб",
    "cp866": "оеаинтсрвлкмдпуязб",
    "cp1255": "יוהלארתבמשנע",
    "cp1256": "اليمونرتبةعد",
    "cp874": "านรอกเงมยลวดทสตะ่้ัีิ",
}
# The first bytes of the everyday characters.
_COMMON_LEADS = {
    "cp949": range(0xB0, 0xC9),
    "cp932": range(0x81, 0x99),
    "gb18030": range(0xB0, 0xD8),
    "cp950": range(0xA4, 0xC7),
}
_USUAL_ENDINGS = (0, 1, 4, 8, 16, 17, 21)


def decode(data: bytes) -> tuple[str, list[str]] | None:
    """The text and any note on its encoding; None if the data is not text."""
    notes = []
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:_SAMPLE].count(0) > len(data[:_SAMPLE]) / 5:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding or data.count(0) > 2 + len(data) / 50:
            return None
        text, encoding = _decode_legacy(data.removeprefix(codecs.BOM_UTF8))
        notes.append(
            f"The file does not state its encoding and was read as {encoding}. "
            "If names look wrong, save it as CSV UTF-8."
        )
    text = text.rstrip("\x1a\x00")
    start = text[:_SAMPLE]
    controls = sum(unicodedata.category(c) == "Cc" and not c.isspace() for c in start)
    if controls > 2 + len(start) / 20:
        return None
    return text.replace("\ufeff", "").replace("\x00", ""), notes


def _decode_legacy(data: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    text = data.decode("utf-8", "surrogateescape")
    start = text[:1_000_000]
    if len(_STRAY_BYTE.findall(start)) < len(re.findall("[^\x00-\x7f]", start)) / 3:
        mended = _STRAY_BYTE.sub(
            lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), text
        )
        return mended, "UTF-8 mixed with cp1252"
    encoding = _code_page(data)
    return data.decode(encoding, "replace"), encoding


def _code_page(data: bytes) -> str:
    fields = re.split(rb"[\x00-\x3f]+", data[:1_000_000])
    sample = b" ".join([field for field in dict.fromkeys(fields) if not field.isascii()][:_SAMPLE])
    fits = {}
    for encoding in (*_ALPHABETS, *_COMMON_LETTERS, *_COMMON_LEADS):
        with suppress(UnicodeError):
            text = sample.decode(encoding)
            fits[encoding] = _fit(text, encoding) + 0.04 * min(_known_words(text), 3)
    with suppress(LookupError):
        fits[codecs.lookup(locale.getencoding()).name] += 0.02  # Most files come from nearby.
    best = max(fits, key=fits.__getitem__)
    if fits[best] >= 0.6:
        return best
    from charset_normalizer import from_bytes

    match = from_bytes(data[:100_000], cp_isolation=[*fits, "cp1258", "euc-jp"]).best()
    return match.encoding if match else "cp1252"


def _known_words(text: str) -> int:
    lists = (words.JOB, words.PRODUCT, words.PROCESS, words.MACHINE, words.QUANTITY)
    return sum(mentions(word, *lists) for word in text.split()[:30] if not word.isascii())


def _is_everyday(code: bytes, encoding: str) -> bool:
    is_extension = encoding in ("cp949", "gb18030") and code[-1] < 0xA1
    return len(code) == 2 and code[0] in _COMMON_LEADS[encoding] and not is_extension


def _is_rare_hangul(character: str) -> bool:
    """Chinese read as Korean gives syllables with endings that Korean words seldom have."""
    return "가" <= character <= "힣" and (ord(character) - ord("가")) % 28 not in _USUAL_ENDINGS


def _fit(text: str, encoding: str) -> float:
    """From 0 to 1: how much `text`, the words with bytes beyond ASCII, reads like words."""
    special = [c for c in text if not c.isascii()]
    if not special:
        return 0
    foreign_share = len(special) / len(text.replace(" ", ""))
    # Capitals within a word, and signs between letters, are the marks of a wrong code page.
    oddities = sum(
        (a.islower() and b.isupper() and not (a + b).isascii())
        or (a.isalpha() and c.isalpha() and b in _SIGNS and b not in "’–\u00a0")
        or (b in "£³¿" and c.islower())
        for a, b, c in zip(text, text[1:], text[2:] + " ", strict=False)
    )
    if encoding in _ALPHABETS:
        known = (letters + letters.upper() + _SIGNS for letters in _ALPHABETS[encoding])
        count = float(max(sum(c in letters for c in special) for letters in known))
        is_other_script = foreign_share > 0.65 and len(set(special)) > 2
        count *= 0.5 if is_other_script else 1
    elif encoding in _COMMON_LETTERS:
        common = sum(c.lower() in _COMMON_LETTERS[encoding] for c in special)
        capitals = sum(map(str.isupper, special))
        count = min(1.1 * common, 0.97 * len(special)) * foreign_share - capitals / 5
    else:
        everyday = [c for c in special if _is_everyday(c.encode(encoding), encoding)]
        # A third of Chinese lies beyond Hangul's bytes, so many characters within them are Korean.
        is_korean = encoding == "cp949" and len(everyday) == len(special) and len(set(everyday)) > 9
        usual = len(everyday) if is_korean else sum(not _is_rare_hangul(c) for c in everyday)
        count = (0.98 + 0.01 * is_korean) * usual * min(1, 0.3 + foreign_share)
    return (count - oddities) / len(special)
