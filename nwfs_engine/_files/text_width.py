"""How much room text takes in a column."""

from unicodedata import east_asian_width


def text_width(text: str) -> int:
    """In characters; those of East Asian scripts take two."""
    if text.isascii():
        return len(text)
    return sum(1 + (east_asian_width(character) in "WF") for character in text)
