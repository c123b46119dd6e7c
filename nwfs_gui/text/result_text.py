"""Results, solvers and limits in the window's words."""

from PySide6.QtCore import QCoreApplication

from nwfs_engine import Instance, Result, Schedule
from nwfs_engine._model import mean_is_least, stated_gap
from nwfs_gui.text.time_text import duration_text, number_text

_PAPER_NAMES = {"esa": "eSA", "ehh": "eHH", "msa": "mSA"}


def solver_name(solver: str) -> str:
    if solver == "best":
        return QCoreApplication.translate("Results", "Default")
    return _PAPER_NAMES.get(solver, solver.upper())


def paper_off_text(instance: Instance) -> str | None:
    text = QCoreApplication.translate(
        "Results", "The paper's methods are for a plain line. They are off, because {reason}."
    )
    return text.format(reason=instance.why_not_plain) if instance.why_not_plain else None


def seconds_text(seconds: float) -> str:
    if seconds < 0.1:
        text = QCoreApplication.translate("Results", "{count} ms")
        return text.format(count=number_text(seconds * 1000, 1 if seconds < 0.01 else 0))
    return QCoreApplication.translate("Results", "{count} s").format(count=number_text(seconds, 1))


def verdict_text(result: Result, brief: bool = False) -> str:
    if result.status == "optimal":
        return QCoreApplication.translate("Results", "Proven best")
    if result.status == "infeasible":
        return QCoreApplication.translate("Results", "Limit cannot be met")
    if result.status == "unknown":
        return QCoreApplication.translate("Results", "Limit not met")
    gap = stated_gap(result)
    if gap is None and result.lateness_bound:
        excess = result.schedule.total_lateness - result.lateness_bound
        if brief:
            text = QCoreApplication.translate("Results", "Within {time}")
        else:
            text = QCoreApplication.translate("Results", "Within {time} of the least lateness")
        if excess > 0:
            return text.format(time=duration_text(result.schedule.instance, excess))
    if gap is None:
        return QCoreApplication.translate("Results", "Not proven best")
    if brief:
        text = QCoreApplication.translate("Results", "Within {gap}%")
    else:
        text = QCoreApplication.translate("Results", "At most {gap}% above the best possible")
    return text.format(gap=number_text(gap))


def verdict_tone(result: Result) -> str:
    return {"optimal": "good", "feasible": "info"}.get(result.status, "bad")


def missed_limit_text(result: Result) -> str:
    if result.status == "infeasible":
        missed = QCoreApplication.translate("Results", "No order can meet this limit.")
    else:
        missed = QCoreApplication.translate("Results", "No order was found that meets this limit.")
    if mean_is_least(result):
        least = QCoreApplication.translate(
            "Results", "The least mean completion time that can be reached is {time}."
        )
    else:
        least = QCoreApplication.translate(
            "Results", "The least mean completion time found is {time}."
        )
    mean = duration_text(result.schedule.instance, result.schedule.mean_completion_time)
    return f"{missed} {least.format(time=mean)}"


def saving_text(schedule: Schedule, entered: Schedule) -> str:
    """Pins hold in the order as entered too, so pinning changes what is left to be saved."""
    pinned = len(schedule.instance.pins)
    if pinned == len(schedule.rows):
        return QCoreApplication.translate("Results", "Every job is pinned")
    if pinned:
        same = QCoreApplication.translate("Results", "Unpinned jobs as entered")
        other = QCoreApplication.translate("Results", "with unpinned jobs as entered")
    else:
        same = QCoreApplication.translate("Results", "The order as entered")
        other = QCoreApplication.translate("Results", "the order as entered")
    if schedule == entered:
        return same
    less_late = round(entered.total_lateness - schedule.total_lateness, 6)
    if schedule.instance.steered and less_late:
        if less_late > 0:
            text = QCoreApplication.translate("Results", "{time} less lateness than {other}")
        else:
            text = QCoreApplication.translate("Results", "{time} more lateness than {other}")
        return text.format(time=duration_text(schedule.instance, abs(less_late)), other=other)
    saving = entered.makespan - schedule.makespan
    if saving == 0 and pinned:
        text = QCoreApplication.translate("Results", "{count} of {all} jobs pinned")
        return text.format(count=number_text(pinned), all=number_text(len(schedule.rows)))
    if saving == 0:
        return QCoreApplication.translate("Results", "As long as {other}").format(other=other)
    if saving > 0:
        text = QCoreApplication.translate("Results", "{time} ({percent}%) shorter than {other}")
    else:
        text = QCoreApplication.translate("Results", "{time} ({percent}%) longer than {other}")
    percent = number_text(100 * abs(saving) / (entered.makespan or schedule.makespan), 1)
    time = duration_text(schedule.instance, abs(saving))
    return text.format(time=time, percent=percent, other=other)
