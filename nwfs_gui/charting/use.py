"""How busy machines and stages are, in the words of the Machines tab and the summary page."""

from PySide6.QtCore import QCoreApplication

from nwfs_engine import Instance, Schedule
from nwfs_engine._model import MachineUse
from nwfs_gui.text.time_text import number_text


def share_text(share: float) -> str:
    return QCoreApplication.translate("Use", "{0}%").format(number_text(100 * share, 0))


def has_stages(instance: Instance) -> bool:
    """Whether stages and machines are different things on this line."""
    return tuple(instance.all_machines) != tuple(instance.machines)


def shares(use: MachineUse) -> tuple[float, float]:
    """Of the open time: how much is busy, and how much changeovers."""
    whole = use.busy + use.changeover + use.idle or 1
    return use.busy / whole, use.changeover / whole


def bottleneck_text(schedule: Schedule) -> str:
    """The busiest machine, and the busiest stage if that is another thing. Empty with none."""
    instance = schedule.instance
    if not instance.all_machines:
        return ""
    machine = schedule.machine_use[schedule.bottleneck]
    if any(use.closed for use in schedule.machine_use):
        text = QCoreApplication.translate("Use", "{0}, in use {1} of its open time.")
    else:
        text = QCoreApplication.translate("Use", "{0}, in use {1} of the time.")
    text = text.format(machine.machine, share_text(machine.share))
    if has_stages(instance):
        stage = schedule.stage_use[schedule.bottleneck_stage]
        by_stage = QCoreApplication.translate("Use", "By stage: {0}, at {1}.")
        text += " " + by_stage.format(stage.machine, share_text(stage.share))
    return text
