"""Totals and averages, recognised by their arithmetic so that the language does not matter.

Each function takes numbers with NaN for a cell that holds none.
"""

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]

# A sum over fewer cells than this can be chance.
_CONVINCING = 3
_MOST_SUMMARIES = 4
_SAMPLE = 200


def _agree(stated: Numbers, worked_out: Numbers, terms: int = 0) -> NDArray[np.bool_]:
    """Equal, but for rounding of the terms to the decimals that the figures show."""
    decimals = next((d for d in range(6) if not (abs(stated - stated.round(d)) > 1e-9).any()), 6)
    slack = 0.51 * 10.0**-decimals * terms if decimals else 0
    return np.abs(stated - worked_out) <= slack + 1e-6 * (1 + np.abs(worked_out) / 1000)


def _mostly(agreement: NDArray[np.bool_], stated: Numbers, exactly: bool = False) -> bool:
    """Allows for a typed total that went stale, or a bad cell among its terms."""
    filled = np.count_nonzero(np.nan_to_num(stated))
    agreeing = np.count_nonzero(agreement & (stated != 0))
    return bool(
        agreeing and (agreeing == filled or (not exactly and agreeing >= max(3, 0.6 * filled)))
    )


def sums_neighbours(
    numbers: Numbers, column: int, quantities: Numbers | None = None, exactly: bool = False
) -> bool:
    """Whether `column` is the sum of two or more columns in a run beside it.

    The sum may be multiplied by the quantity, or be in a unit 60 times as large. Unless it must
    be one `exactly`, a few rows may differ.
    """
    # Equal rows repeat one coincidence, and prove no more than one of them.
    rows = np.unique(np.nan_to_num(numbers[:_SAMPLE]), axis=0, return_index=True)[1]
    numbers, quantities = numbers[rows], None if quantities is None else quantities[rows]
    stated = numbers[:, column]
    for side in (numbers[:, :column][:, ::-1], numbers[:, column + 1 :]):
        terms = np.nan_to_num(side)
        counts = (terms != 0).any(axis=0).cumsum()
        for count, total in zip(counts, terms.cumsum(axis=1).T, strict=True):
            if count < 2 or count * len(stated) <= _CONVINCING + 1:
                continue
            if count < counts[-1] and np.count_nonzero(total > stated + 1) > len(stated) / 2:
                continue  # Already too much, and only the whole run is tried in hours.
            options = [total] if quantities is None else [total, total * quantities]
            if any(_mostly(_agree(stated, option, 2), stated, exactly) for option in options):
                return True
            if count == counts[-1] and _is_rounded(stated, total / 60, len(set(total))):
                return True
    return False


def is_statistic_of_neighbours(numbers: Numbers, column: int) -> bool:
    """Whether `column` is the average, extreme, running total or share of those before it."""
    numbers = numbers[~np.isnan(numbers[:, column])]
    stated, terms = numbers[:, column], np.nan_to_num(numbers[:, :column])
    distinct = len(set(stated))
    if column < 2 or distinct < _CONVINCING:
        return False
    # Two machines may simply take equally long.
    is_copy = (terms == stated[:, None]).all(axis=0).any()
    extremes = (terms.max(axis=1), terms.min(axis=1)) if len(stated) >= 5 and not is_copy else ()
    is_extreme = any(np.array_equal(stated, extreme) for extreme in extremes)
    sums = terms.sum(axis=1)
    shares = sums / (sums.sum() or 1)
    if np.allclose(stated, sums.cumsum()) or any(
        _is_rounded(stated, share, distinct) for share in (shares, 100 * shares)
    ):
        return True
    return is_extreme or _is_rounded(stated, terms.mean(axis=1), distinct)


def _is_rounded(stated: Numbers, worked_out: Numbers, distinct: int) -> bool:
    """Whole numbers are left aside: machines with similar times often average to one of them."""
    has_decimals = bool((np.nan_to_num(stated) % 1).any())
    varies = distinct >= _CONVINCING and not np.allclose(stated, worked_out.round())
    return has_decimals and varies and bool(_agree(stated, worked_out, 1).all())


def total_rows(
    numbers: Numbers, quantities: Numbers | None, may_be: NDArray[np.bool_]
) -> list[int]:
    """The rows, among those that `may_be`, that sum up the others: below, above or by section."""
    plain = np.nan_to_num(numbers)
    versions = [plain] if quantities is None else [plain, plain * quantities[:, None]]
    for terms in versions:
        found = _running_totals(numbers, terms, may_be)
        # One row in the middle that equals the sum of those above is only a long job.
        if len(found) > 1 or (found and found[0] >= len(numbers) - _MOST_SUMMARIES):
            return sorted({*found, *_statistics(numbers, found, may_be)})
        if may_be[0] and _is_sum(numbers[0], terms[1:].sum(axis=0), len(terms) - 1):
            return [0]
    return _statistics(numbers, [], may_be)


def _running_totals(numbers: Numbers, terms: Numbers, may_be: NDArray[np.bool_]) -> list[int]:
    found: list[int] = []
    section, whole = np.zeros((2, numbers.shape[1]))
    start = 0
    for row, stated in enumerate(numbers):
        if may_be[row] and (
            _is_sum(stated, section, row - start) or _is_sum(stated, whole, row - len(found))
        ):
            found.append(row)
            section, start = np.zeros_like(section), row + 1
        else:
            section, whole = section + terms[row], whole + terms[row]
    return found


def _is_sum(stated: Numbers, total: Numbers, rows: int) -> bool:
    cells = rows * np.count_nonzero(np.nan_to_num(stated))
    if rows < 2 or cells < _CONVINCING or not (np.abs(stated - total) < 1).any():
        return False
    return _mostly(_agree(stated, total, 2), stated)


def _statistics(numbers: Numbers, totals: list[int], may_be: NDArray[np.bool_]) -> list[int]:
    """Rows at the foot with each column's average."""
    foot = range(max(_CONVINCING, len(numbers) - _MOST_SUMMARIES), len(numbers))
    for row in foot:
        if may_be[row] and row not in totals:
            jobs = np.nan_to_num(np.delete(numbers[:row], [t for t in totals if t < row], axis=0))
            is_job = any(np.array_equal(job, numbers[row]) for job in jobs)
            if not is_job and _is_rounded(numbers[row], jobs.mean(axis=0), len(set(numbers[row]))):
                return [row]
    return []
