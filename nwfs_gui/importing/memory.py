"""The import choices that the user has confirmed, kept between runs."""

import json
from dataclasses import asdict

from PySide6.QtCore import QSettings

from nwfs_engine._files.reading import ImportChoices, Precedent, Reading, headings_of

_KEY = "import/remembered"
_MOST = 50


def remembered() -> list[Precedent]:
    """The latest first. Settings that cannot be read are as good as none."""
    try:
        entries = json.loads(str(QSettings().value(_KEY, "[]")))
        return [Precedent(tuple(e["headings"]), ImportChoices(**e["choices"])) for e in entries]
    except (ValueError, TypeError, KeyError):
        return []


def remember(reading: Reading, choices: ImportChoices | None) -> None:
    """None forgets these headings."""
    headings = headings_of(reading.layout) if reading.layout else ()
    if not headings:
        return
    kept = [precedent for precedent in remembered() if precedent.headings != headings]
    if choices:
        kept.insert(0, Precedent.of(reading, choices))
    QSettings().setValue(_KEY, json.dumps([asdict(precedent) for precedent in kept[:_MOST]]))
