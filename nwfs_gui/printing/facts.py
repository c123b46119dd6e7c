"""What the summary page says."""

from datetime import datetime

from PySide6.QtCore import QCoreApplication

from nwfs_engine._model import verdict
from nwfs_gui.charting.use import bottleneck_text, has_stages
from nwfs_gui.printing.printout import Printout, one_line
from nwfs_gui.text.result_text import saving_text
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
        over = translate("Printing", "OVER the limit of {0}").format(limit)
        against_limit = over if printout.breaks_limit else ""
    changing = sum(use.changeover for use in schedule.machine_use)
    late = translate("Printing", "{0} late").format(number_text(printout.punctuality.late_units))
    late *= bool(printout.punctuality.orders)
    return [
        *_orders_on_time(printout),
        (
            translate("Printing", "Makespan"),
            printout.duration(schedule.makespan),
            exact_text(instance, schedule.makespan) if instance.unit else "",
        ),
        (translate("Printing", "Mean completion"), mean, against_limit),
        (translate("Printing", "Jobs"), number_text(len(schedule.rows)), late),
        (
            translate("Printing", "Changeovers"),
            printout.duration(changing),
            translate("Printing", "on all machines"),
        ),
    ]


def _orders_on_time(printout: Printout) -> list[Figure]:
    orders, late_rows, _ = printout.punctuality
    if not orders:
        return []
    counts = number_text(orders - len(late_rows)), number_text(orders)
    worst = translate("Printing", "up to {0} late").format(
        printout.duration(printout.schedule.lateness.max())
    )
    name, value = translate("Printing", "Orders on time"), translate("Printing", "{0} of {1}")
    return [(name, value.format(*counts), worst if late_rows else "")]


def plan_facts(printout: Printout) -> list[Fact]:
    schedule, instance = printout.schedule, printout.instance
    entered = printout.plan.as_entered
    differs = schedule.rows != entered.rows
    unmatched = instance.unmatched_changeovers()
    facts: list[Fact] = [
        (translate("Printing", "Result"), _result_text(printout)),
        (translate("Printing", "Saving"), saving_text(schedule, entered) if differs else ""),
        (translate("Printing", "Due dates"), _due_dates_text(printout)),
        (
            translate("Printing", "Bottleneck"),
            one_line(bottleneck_text(schedule)) if has_stages(instance) and schedule.rows else "",
        ),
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
    return translate("Printing", "Ordered by hand; a better schedule may exist.")


def _due_dates_text(printout: Printout) -> str:
    instance = printout.instance
    if not instance.clock and any(isinstance(job.due, datetime) for job in instance.jobs):
        return translate("Printing", "Dates count once the plan has a start and a time unit.")
    if printout.punctuality.late_rows and not instance.steered:
        return translate(
            "Printing", "The plan is set to be as short as it can, not to meet due dates first."
        )
    return ""


def _pins_text(printout: Printout) -> str:
    instance, sentences = printout.instance, []
    if count := len(instance.pins):
        text = translate("Printing", "Everything up to #{0}, {1}.")
        sentences.append(text.format(count, printout.labels[count - 1]))
    if instance.resume_at:
        text = translate("Printing", "No other job starts before {0}.")
        sentences.append(text.format(printout.moment(instance.resume_at)))
    return " ".join(sentences)
