"""How much a file may hold. Whatever is saved must keep within these, so that it opens again."""

MB = 1 << 20
MAX_FILE_MB, MAX_UNPACKED_MB = 50, 250
# A workbook's table of distinct texts, as stored.
MAX_TEXT_MB = 64
# Filled cells. A sheet has room for the largest plan as one row per operation, or with its start
# and finish times, and the list of changeovers for every row that a spreadsheet has.
MAX_CELLS = 1_200_000
MAX_CHANGEOVER_CELLS = 4 * 1_048_576
MAX_BOOK_CELLS = 7_000_000
# Empty cells to the left of filled ones, and empty rows above them. One sheet may have half.
MAX_SPREAD = 40_000_000
MAX_SHEETS = 1000
LONGEST_TEXT = 32_767


def most_cells(sheet_name: str) -> int:
    return MAX_CHANGEOVER_CELLS if sheet_name.strip().lower() == "changeovers" else MAX_CELLS


def beyond_limits(sheet_name: str) -> str:
    """Why a sheet that is too large was not read."""
    return (
        (f'Sheet "{sheet_name}"' if sheet_name else "The text")
        + f" is beyond the limit of {most_cells(sheet_name):,} filled cells, or of "
        f"{MAX_BOOK_CELLS:,} in a file, or has many cells far to the right of the others."
    )
