"""How long large and awkward files take to read: python benchmarks/reading.py

Each file is read in a new process, so the figures include loading the reader.
"""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl

import nwfs_engine

_TIMER = """
import sys, time, nwfs_engine
wall, cpu = time.perf_counter(), time.process_time()
try:
    instance = nwfs_engine.read(sys.argv[1]).plan.instance
    outcome = f"{len(instance.jobs):,} x {len(instance.machines)}"
except nwfs_engine.InputError:
    outcome = "refused"
print(f"{outcome} | {time.perf_counter() - wall:.2f} | {time.process_time() - cpu:.2f}")
"""


def table(jobs: int, machines: int = 20) -> list[list[object]]:
    instance = nwfs_engine.random_instance(jobs, machines)
    return [["Job", *instance.machines], *([job.name, *job.times] for job in instance.jobs)]


def workbook(path: Path, rows: list[list[object]]) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)


def text(path: Path, rows: list[list[object]]) -> None:
    path.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")


def operations(path: Path) -> None:
    header, *jobs = table(2000)
    steps = [[job[0], *step] for job in jobs for step in zip(header[1:], job[1:], strict=True)]
    workbook(path, [["Job", "Machine", "Time"], *steps])


def routing(path: Path) -> None:
    """Under headings that say nothing, with steps and a column of units."""
    header, *jobs = table(2000)
    steps = [[job[0], 10 * k, header[k], job[k], "MIN"] for job in jobs for k in range(1, 21)]
    workbook(path, [["Matnr", "Vornr", "Arbpl", "Vgw01", "Vge01"], *steps])


def formatted_to_the_end(path: Path, cells: int = 5) -> None:
    workbook(path, table(50))
    with ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    row = (
        '<row r="{0}">' + "".join(f'<c r="{c}{{0}}" s="0"/>' for c in "ABCDEFGH"[:cells]) + "</row>"
    )
    empty = "".join(map(row.format, range(52, 1_048_577))).encode()
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b"</sheetData>", empty + b"</sheetData>")
    with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)


def saved(path: Path) -> None:
    nwfs_engine.save(nwfs_engine.Plan(nwfs_engine.random_instance(2000, 20)), path)


CASES: list[tuple[str, str, Callable[[Path], None]]] = [
    ("Workbook", "xlsx", lambda path: workbook(path, table(2000))),
    ("CSV", "csv", lambda path: text(path, table(2000))),
    ("Saved plan, with its schedule", "xlsx", saved),
    ("Workbook, one row per operation", "xlsx", operations),
    ("The same as an ERP routing of five columns", "xlsx", routing),
    ("Five columns formatted to row 1,048,576", "xlsx", formatted_to_the_end),
    ("CSV of 100,000 jobs", "csv", lambda path: text(path, table(1, 5) + table(2000, 5)[1:] * 50)),
]


def main() -> None:
    print("| File | Jobs x machines | Seconds | CPU seconds |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for title, suffix, write in CASES:
            write(path := Path(folder, f"case.{suffix}"))
            figures = subprocess.check_output([sys.executable, "-c", _TIMER, path], text=True)
            print(f"| {title} | {figures.strip()} |", flush=True)


if __name__ == "__main__":
    main()
