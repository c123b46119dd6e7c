"""What the tooltips of the job grid say."""

from PySide6.QtCore import QCoreApplication

from nwfs_engine import SKIP, Instance, Job, Product
from nwfs_engine._edits import OrderForm
from nwfs_gui.grid.appearance import Appearance
from nwfs_gui.grid.columns import (
    DUE,
    EARLIEST,
    MOMENTS,
    NAME,
    ON_HOLD,
    PRIORITY,
    PRODUCT,
    QUANTITY,
    TOTAL,
    Field,
)
from nwfs_gui.text.time_text import duration_text, exact_text, moment_text


def due_notice(instance: Instance) -> str:
    if instance.due_dates == "meet":
        return ""
    return QCoreApplication.translate(
        "Grid", "This plan is set to be the shortest: late orders are only marked."
    )


def why_untimed(instance: Instance, job: Job) -> str:
    if instance.product_named(job.product_name):
        text = QCoreApplication.translate("Grid", '"{0}" has no times yet in the Products tab.')
        return text.format(job.product_name)
    if job.product and instance.catalogue:
        return OrderForm(instance).unknown(job.product)
    return QCoreApplication.translate(
        "Grid", "This job has no times yet. Type them, or name a product that has some."
    )


def explain_cell(look: Appearance, row: int, field: Field) -> str:
    instance = look.instance
    if row >= len(instance.jobs):
        return QCoreApplication.translate("Grid", "Type or paste here to add jobs.")
    if bad := look.draft.bad_cells.get((row, field)):
        return bad.reason
    job = instance.jobs[row]
    if look.cell(row, field).bad:
        return why_untimed(instance, job)
    if isinstance(field, int):
        lines = _time_lines(instance, job, field)
    elif field in MOMENTS:
        lines = _moment_lines(look, row, field)
    elif field == PRODUCT and (job.product or instance.catalogue):
        lines = _product_lines(look, job)
    elif field == QUANTITY and job.pieces and (product := instance.product_named(job.product_name)):
        text = QCoreApplication.translate("Grid", "{0:,} pieces, in batches of {1:,}: {2:,}")
        lines = [text.format(job.pieces, product.batch_size, job.quantity)]
    else:
        lines = [explain_field(instance, field)]
    return "\n".join(filter(None, [job.name, *lines, explain_row(look, row)]))


def explain_row(look: Appearance, row: int) -> str:
    jobs = look.instance.jobs
    if units := look.pinned_units[row]:
        text = QCoreApplication.translate(
            "Grid", "Pinned ({0} of {1}): its times and product cannot be changed."
        )
        return text.format(units, jobs[row].quantity)
    if row < len(jobs) and jobs[row].on_hold:
        return QCoreApplication.translate("Grid", "On hold: kept, but not scheduled.")
    return ""


def explain_field(instance: Instance, field: Field) -> str:
    if isinstance(field, int):
        hint = QCoreApplication.translate(
            "Grid", "Type - in a cell if the job skips it. Double-click to rename it."
        )
        return f"{instance.machines[field]}\n{hint}"
    moment = QCoreApplication.translate("Grid", "A date and time, or a time from the start.")
    return {
        NAME: "",
        QUANTITY: QCoreApplication.translate(
            "Grid", "How many identical units to make, or pieces if the product has a batch size."
        ),
        TOTAL: QCoreApplication.translate("Grid", "The time one unit spends on the line."),
        PRODUCT: QCoreApplication.translate(
            "Grid", "Changeovers and colours go by product. A job without one is its own."
        ),
        DUE: f"{moment}\n{due_notice(instance)}".strip(),
        EARLIEST: QCoreApplication.translate("Grid", "The job cannot start before this.")
        + f"\n{moment}",
        PRIORITY: QCoreApplication.translate(
            "Grid", "An hour late with priority 3 counts as much as three hours with priority 1."
        ),
        ON_HOLD: QCoreApplication.translate("Grid", "A job on hold is kept, but not scheduled."),
    }[field]


def _time_lines(instance: Instance, job: Job, stage: int) -> list[str]:
    def text(times: Job | Product) -> str:
        time = times.times[stage]
        skipped = QCoreApplication.translate("Grid", "skipped")
        return skipped if time == SKIP else exact_text(instance, time)

    lines = [f"{instance.machines[stage]}: {text(job)}"]
    if product := instance.product_named(job.product_name):
        follows = QCoreApplication.translate("Grid", 'From the product "{0}".')
        own = QCoreApplication.translate(
            "Grid", 'This order\'s own time. "{0}" has {1}; Del takes that again.'
        )
        inherited = job.inherits and job.inherits[stage]
        lines.append((follows if inherited else own).format(product.name, text(product)))
    return lines


def _product_lines(look: Appearance, job: Job) -> list[str]:
    if not look.instance.catalogue:
        return [job.product_name]
    if not look.is_listed(job):
        own = QCoreApplication.translate("Grid", "The order has times of its own.")
        return [OrderForm(look.instance).unknown(job.product_name), own]
    inherits = job.inherits or [False] * len(job.times)
    stages = [
        name for name, theirs in zip(look.instance.machines, inherits, strict=True) if not theirs
    ]
    follows = QCoreApplication.translate("Grid", 'Follows the product "{0}".')
    differs = QCoreApplication.translate("Grid", '"{0}", with times of its own at {1}.')
    return [(differs if stages else follows).format(job.product_name, ", ".join(stages))]


def _moment_lines(look: Appearance, row: int, field: str) -> list[str]:
    instance = look.instance
    moment = getattr(instance.jobs[row], field)
    if moment is None:
        return [explain_field(instance, field)]
    if (time := instance.time_of(moment)) is None:
        return [QCoreApplication.translate("Grid", "A date counts only once Start is ticked.")]
    lines = [f"{look.title(field)}: {moment_text(instance, time, with_date=True)}"]
    if field == DUE and (late := look.lateness.get(row)):
        late_text = QCoreApplication.translate("Grid", "Late by {0}")
        lines += [late_text.format(duration_text(instance, late)), due_notice(instance)]
    return lines
