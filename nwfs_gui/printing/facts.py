"""What the summary page says."""

import numpy as np
from PySide6.QtCore import QCoreApplication

from nwfs_engine._model import verdict
from nwfs_gui.printing.printout import Printout, one_line
from nwfs_gui.text.time_text import exact_text, number_text

translate = QCoreApplication.translate

# A name, its value and a remark.
Figure = tuple[str, str, str]
# A name, with a sentence or a list.
Fact = tuple[str, str | list[str]]


def headline_figures(printout: Printout) -> list[Figure]:
    schedule, instance = printout.schedule, printout.instance
    mean, limit = printout.mean_and_limit()
    if printout.max_mct is None:
        against_limit = translate("Printing", "no limit") * (printout.plan.limit.kind == "none")
    elif schedule.meets(printout.max_mct):
        against_limit = translate("Printing", "within the limit of {0}").format(limit)
    else:
        against_limit = translate("Printing", "OVER the limit of {0}").format(limit)
    changing = sum(use.changeover for use in schedule.machine_use)
    late = int(np.count_nonzero(schedule.lateness))
    has_dues = any(instance.due_time(row) is not None for row in set(schedule.rows))
    return [
        (
            translate("Printing", "Makespan"),
            printout.duration(schedule.makespan),
            exact_text(instance, schedule.makespan) if instance.unit else "",
        ),
        (translate("Printing", "Mean completion"), mean, against_limit),
        (
            translate("Printing", "Jobs"),
            number_text(len(schedule.rows)),
            translate("Printing", "{0} late").format(number_text(late)) * has_dues,
        ),
        (
            translate("Printing", "Changeovers"),
            printout.duration(changing),
            translate("Printing", "on all machines"),
        ),
    ]


def plan_facts(printout: Printout) -> list[Fact]:
    schedule, instance = printout.schedule, printout.instance
    late = np.argsort(-schedule.lateness, kind="stable")[: np.count_nonzero(schedule.lateness)]
    by = translate("Printing", "{0} by {1}")
    late_jobs = [
        by.format(printout.labels[p], printout.duration(schedule.lateness[p])) for p in late
    ]
    unmatched = instance.unmatched_changeovers()
    facts: list[Fact] = [
        (translate("Printing", "Result"), _result_text(printout)),
        (translate("Printing", "Saving"), _saving_text(printout)),
        (translate("Printing", "Late"), late_jobs),
        (translate("Printing", "Pinned"), _pins_text(printout)),
        (translate("Printing", "On hold"), printout.held_jobs),
        (
            translate("Printing", "Unused changeovers"),
            [one_line(str(instance.changeovers[index])) for index in unmatched],
        ),
    ]
    return [(name, value) for name, value in facts if value]


def _result_text(printout: Printout) -> str:
    plan = printout.plan
    if not printout.schedule.rows:
        return translate("Printing", "There are no jobs to schedule.")
    if result := printout.live or plan.result:
        return verdict(result, printout.duration)
    if plan.schedule is None:
        return translate("Printing", "Not solved yet.")
    if plan.out_of_date:
        return translate("Printing", "Out of date. Solve again for the best order.")
    return translate("Printing", "Ordered by hand; a shorter schedule may exist.")


def _saving_text(printout: Printout) -> str:
    saving = round(printout.plan.as_entered.makespan - printout.schedule.makespan, 6)
    if saving > 0:
        text = translate("Printing", "{0} shorter than the order as entered.")
    else:
        text = translate("Printing", "None: {0} longer than the order as entered.")
    return text.format(printout.duration(abs(saving))) if saving else ""


def _pins_text(printout: Printout) -> str:
    instance, sentences = printout.instance, []
    if count := len(instance.pins):
        text = translate("Printing", "Everything up to #{0}, {1}.")
        sentences.append(text.format(count, printout.labels[count - 1]))
    if instance.resume_at:
        text = translate("Printing", "No other job starts before {0}.")
        sentences.append(text.format(printout.moment(instance.resume_at)))
    return " ".join(sentences)
