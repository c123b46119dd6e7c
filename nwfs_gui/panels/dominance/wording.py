"""What the Dominance tab says."""

from html import escape

from PySide6.QtCore import QObject
from PySide6.QtGui import QColor

from nwfs_engine import Instance, Schedule
from nwfs_engine._dominance import THEOREM_MACHINES, Swap, has_changeovers, working
from nwfs_gui.panels.dominance.listing import Listing, Rule
from nwfs_gui.text.time_text import duration_text, number_text

_NAMES_SHOWN = 3


class DominanceWording(QObject):
    """Plain text, except `explanation`."""

    def names(self, listing: Listing, kind: int, most: int = _NAMES_SHOWN) -> str:
        jobs, rows = listing.found.instance.jobs, listing.found.kinds[kind]
        names = " / ".join(jobs[row].name for row in rows[:most])
        if len(rows) <= most:
            return names
        return self.tr("{names} and {count} more").format(names=names, count=len(rows) - most)

    def rule(self, listing: Listing, entry: int) -> str:
        if listing.rules[entry] == Rule.TWINS:
            return self.tr("Twins")
        if listing.rules[entry] == Rule.GENERAL:
            return self.tr("General rule")
        holding = {"iia": listing.found.iia[entry], "iib": listing.found.iib[entry]}
        conditions = ", ".join(name for name, holds in holding.items() if holds)
        return self.tr("Theorem ({conditions})").format(conditions=conditions)

    def letter(self, rule: Rule) -> str:
        letters = {
            Rule.THEOREM: self.tr("T", "for theorem"),
            Rule.GENERAL: self.tr("G", "for general rule"),
            Rule.TWINS: "=",
        }
        return letters[rule]

    def claim(self, listing: Listing, entry: int) -> str:
        if listing.rules[entry] == Rule.TWINS:
            sentence = self.tr("{names} are twins: their order makes no difference.")
            return sentence.format(names=self.names(listing, listing.first[entry], most=30))
        return self.tr(
            "If {first} and {second} run back to back, {first} first is never worse."
        ).format(
            first=self.names(listing, listing.first[entry]),
            second=self.names(listing, listing.second[entry]),
        )

    def counts(self, listing: Listing) -> dict[Rule, str]:
        """How many entries each rule has, for those that apply."""
        titles = {
            Rule.THEOREM: self.tr("Paper’s theorem: {count}"),
            Rule.GENERAL: self.tr("Added by the general rule: {count}"),
            Rule.TWINS: self.tr("Groups of twins: {count}"),
        }
        if self._why_no_theorem(listing.found.instance):
            del titles[Rule.THEOREM]
            titles[Rule.GENERAL] = self.tr("General rule: {count}")
        if not listing.count(Rule.TWINS):
            del titles[Rule.TWINS]
        return {r: t.format(count=number_text(listing.count(r))) for r, t in titles.items()}

    def scope(self, instance: Instance) -> str:
        """What was left out, and why."""
        sentences = [self._why_no_theorem(instance)]
        if instance.pins:
            sentences.append(self.tr("Pinned jobs cannot move, so they are left out."))
        if any(job.on_hold for job in instance.jobs):
            sentences.append(self.tr("Jobs on hold are left out."))
        return " ".join(sentences).strip()

    def switched_off(self, reason: str) -> str:
        return self.tr(
            "The dominance rules are off, because {reason}.\n\n"
            "They hold only on a plain line, where the order of two jobs alone decides how closely "
            "they can follow each other. Solve does not need them."
        ).format(reason=reason)

    def nothing_flagged(self, listing: Listing) -> str:
        if len(listing.found.kinds) < 2:
            return self.tr("There are no two different jobs left to put in order.")
        return self.tr(
            "No pair is flagged, which is common and no fault.\n\n"
            "No job is sure to be better directly before another: here the better order of two "
            "jobs can depend on the jobs around them. Solve weighs all of that for you."
        )

    def swap(self, schedule: Schedule, swap: Swap, count: int) -> str:
        instance = schedule.instance
        saving = (
            self.tr("Swapping them saves {makespan} of makespan and {mean} of mean completion.")
            if swap.makespan_gain
            else self.tr("Swapping them saves {mean} of mean completion, with the same makespan.")
        ).format(
            makespan=duration_text(instance, swap.makespan_gain),
            mean=duration_text(instance, swap.mean_gain),
        )
        earlier, later = schedule.labels[swap.position : swap.position + 2]
        order = self.tr("{earlier} runs just before {later}, the wrong way round.")
        others = self.tr("({count} more in this sequence)").format(count=count - 1)
        text = f"{order.format(earlier=earlier, later=later)} {saving}"
        return f"{text} {others}" if count > 1 else text

    def explanation(self, listing: Listing, entry: int, muted: QColor) -> str:
        """HTML: the claim, then each condition that holds with its numbers."""

        def aside(text: str) -> str:
            return f'<span style="color: {muted.name()}">{escape(text)}</span>'

        paragraphs = [f"<b>{escape(self.claim(listing, entry))}</b>"]
        if listing.rules[entry] == Rule.TWINS:
            reason = self.tr("They take the same times, and no changeover tells them apart.")
            paragraphs.append(aside(reason))
        else:
            meanings = {
                "i": self.tr("(i) The first is no longer on any machine:"),
                "iia": self.tr("(iia) Its last stage covers the second’s way there:"),
                "iib": self.tr("(iib) The last machine waits no longer in this order:"),
                "general": self.tr(
                    "General rule. Whatever runs around them, the most that this order delays "
                    "the first place, the second place and all later jobs:"
                ),
            }
            for name, numbers in working(listing.found, entry, number_text).items():
                paragraphs.append(f"{aside(meanings[name])}<br>{escape(numbers)}")
            caution = self.tr("This says nothing about their order with other jobs between them.")
            paragraphs.append(aside(caution))
        style = "margin: 0 0 5px 0; white-space: pre-wrap"
        return "".join(f'<p style="{style}">{paragraph}</p>' for paragraph in paragraphs)

    def _why_no_theorem(self, instance: Instance) -> str:
        if has_changeovers(instance):
            return self.tr(
                "The paper’s theorem is not applied: it does not hold with changeovers, "
                "which can outweigh the processing times."
            )
        if len(instance.machines) != THEOREM_MACHINES:
            return self.tr(
                "The paper’s theorem is not applied: it is for 4 machines, "
                "and this line has {count}."
            ).format(count=len(instance.machines))
        return ""
