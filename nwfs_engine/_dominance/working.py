"""The inequalities that flag a pair, with its numbers filled in, for a reader to check."""

from collections.abc import Callable

from nwfs_engine._dominance.rules import Dominance, theorem_sides


def working(found: Dominance, index: int, show: Callable[[float], str]) -> dict[str, str]:
    """Each condition that holds for pair `index`: "i", "iia", "iib" and "general".

    `show` writes a number. Semicolons separate terms, because a comma may be a decimal sign.
    """
    instance, pairs = found.instance, found.pairs

    def text(ticks: int) -> str:
        return show(ticks / instance._timetable.scale).replace("-", "−")

    lines = {}
    if found.iia[index] or found.iib[index]:
        rows = [found.kinds[pairs.first[index]][0], found.kinds[pairs.second[index]][0]]
        first, second = instance._timetable.times[rows]
        i1, i2, i3, i4 = map(text, first)
        j1, j2, j3, j4 = map(text, second)
        left_a, right_a, left_b, right_b = (text(int(s)) for s in theorem_sides(first, second))
        lines["i"] = f"{j1} ≥ {i1};  {j2} ≥ {i2};  {j3} ≥ {i3};  {j4} ≥ {i4}"
        if found.iia[index]:
            lines["iia"] = (
                f"max({i3}; {j1} + {j2} − {i2}; {j2}) = {left_a} ≤ {right_a} = {i3} + {i4} − {j3}"
            )
        if found.iib[index]:
            lines["iib"] = (
                f"max(0; {j1} + {j2} − {i2} − {i3}; {j2} − {i3}) = {left_b} ≤ {right_b} = "
                f"{i3} + {i4} − {j3} − {j4} + max(0; {i1} + {i2} − {j2} − {j3}; {i2} − {j3})"
            )
    a, b, c = pairs.a[index], pairs.b[index], pairs.c[index]
    lines["general"] = (
        f"a = {text(a)} ≤ 0;  a + b = {text(a + b)} ≤ 0;  a + b + c = {text(a + b + c)} ≤ 0"
    )
    return lines
