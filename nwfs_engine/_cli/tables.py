"""Aligned columns of plain text."""

from collections.abc import Mapping, Sequence

from nwfs_engine._files.text_width import text_width
from nwfs_engine._model.orders import SKIP
from nwfs_engine._model.ticks import decimal_text

Column = Sequence[object]


def table(columns: Mapping[str, Column] | Sequence[tuple[str, Column]]) -> str:
    """Numbers to the right and text to the left. A column of nothing but None is left out."""
    titled = columns.items() if isinstance(columns, Mapping) else columns
    shown = [_padded(title, values) for title, values in titled if set(values) - {None}]
    return "\n".join("  ".join(line).rstrip() for line in zip(*shown, strict=True))


def rows_table(titles: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    return table([(title, [row[k] for row in rows]) for k, title in enumerate(titles)])


def _padded(title: str, values: Column) -> list[str]:
    texts = [_text(value) for value in (title, *values)]
    width = max(map(text_width, texts))
    to_left = any(isinstance(value, str) and value != SKIP for value in values)
    gaps = (" " * (width - text_width(text)) for text in texts)
    return [t + gap if to_left else gap + t for t, gap in zip(texts, gaps, strict=True)]


def _text(value: object) -> str:
    if isinstance(value, (int, float)):
        return decimal_text(value)
    # A line break or an escape code in a name would wreck the table.
    return "".join(c if c.isprintable() else " " for c in str(value or ""))
