"""The paper's four figures, drawn from a rerun of its experiment."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from paper_results import COMPARED, HEURISTICS, JOBS, MACHINES, PUBLISHED, Results
from scipy import stats

COLOURS = ("#d55e00", "#e69f00", "#cc79a7", "#009e73", "#56b4e9", "#0072b2", "#777777")
MARKERS = "osD^vPX"
ERROR = "Relative error (%)"


def save_plots(results: Results, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    errors = results.errors
    figures = {
        "jobs": _errors_by("Jobs", JOBS, errors.mean(axis=(0, 2)), PUBLISHED[-1, :-1]),
        "machines": _errors_by("Machines", MACHINES, errors.mean(axis=(1, 2)), PUBLISHED[:-1, -1]),
        "intervals": _intervals(errors, jobs=40, machines=5),
        "times": _times(results),
    }
    for name, figure in figures.items():
        for axes in figure.axes:
            axes.spines[["top", "right"]].set_visible(False)
            axes.grid(color="#e6e6e6")
        figure.savefig(folder / f"paper-{name}.png", dpi=100)


def _figure() -> Figure:
    return Figure(figsize=(7.5, 3.2), layout="constrained")


def _lines(axes: Axes, label: str, sizes: tuple[int, ...], values: np.ndarray) -> None:
    """One line for each column of `values`."""
    for name, column, colour, marker in zip(HEURISTICS, values.T, COLOURS, MARKERS, strict=False):
        axes.plot(sizes, column, color=colour, marker=marker, label=name)
    axes.set(xlabel=label, xticks=sizes)


def _errors_by(
    label: str, sizes: tuple[int, ...], errors: np.ndarray, published: np.ndarray
) -> Figure:
    figure = _figure()
    paper, rerun = figure.subplots(1, 2, sharey=True)
    _lines(paper, label, sizes, published)
    _lines(rerun, label, sizes, errors[:, : len(COMPARED)])
    paper.set(title="Paper", ylabel=ERROR, ylim=(0, None))
    rerun.set(title="Rerun")
    figure.legend(handles=rerun.lines, loc="outside right center", frameon=False)
    return figure


def _intervals(errors: np.ndarray, jobs: int, machines: int) -> Figure:
    m, n = MACHINES.index(machines), JOBS.index(jobs)
    samples = errors[m, n, :, : len(COMPARED)]
    margins = stats.sem(samples) * stats.t.ppf(0.975, len(samples) - 1)
    figure = _figure()
    axes = figure.subplots()
    label = "Rerun: mean and 95% interval"
    axes.errorbar(samples.mean(axis=0), COMPARED, xerr=margins, fmt="o", capsize=4, label=label)
    axes.plot(PUBLISHED[m, n], COMPARED, "kx", label="Paper: mean")
    axes.set(xlabel=f"{ERROR}, {jobs} jobs on {machines} machines", xlim=(0, None))
    axes.legend(frameon=False)
    return figure


def _times(results: Results) -> Figure:
    figure = _figure()
    axes = figure.subplots()
    _lines(axes, "Jobs", JOBS, results.milliseconds)
    axes.set(ylabel="Run time (ms)", ylim=(0, None))
    figure.legend(loc="outside right center", frameon=False)
    return figure
