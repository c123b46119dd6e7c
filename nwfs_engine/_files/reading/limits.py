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
# Cells from column A to the last filled one, summed over the rows of all sheets.
MAX_SPREAD = 30_000_000
LONGEST_TEXT = 32_767


def most_cells(sheet_name: str) -> int:
    return MAX_CHANGEOVER_CELLS if sheet_name.strip().lower() == "changeovers" else MAX_CELLS
