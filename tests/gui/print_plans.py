"""Plans for the printing tests, and their pages as text."""

import os
import sys
from datetime import datetime

import numpy as np
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter

from nwfs_engine import Changeover, Instance, Job, Limit, Plan, Schedule
from nwfs_gui.printing.canvas import MM

if sys.platform == "win32":
    # Qt's offscreen platform does not find the fonts of Windows by itself.
    os.environ.setdefault("QT_QPA_FONTDIR", os.environ["WINDIR"] + r"\Fonts")


def bakery():
    """Runs past midnight, with quantities, changeovers, pins, a late job and one on hold."""
    jobs = [
        Job("Rye", [12, 60, 45, 30, 8], 3, "Sourdough", due=datetime(2027, 3, 2, 3, 0)),
        Job("Bagel", [8, 35, 20, 15, 12], 2, "Wheat"),
        Job("Muffin", [15, 0, 25, 20, 10], 1, "Sweet", due=datetime(2027, 3, 1, 23, 0)),
        Job("Brioche", [20, 75, 30, 25, 6], 2, "Sweet"),
        Job("Stollen", [25, 90, 55, 40, 10], 4, "Sweet", on_hold=True),
    ]
    changeovers = [Changeover("Mix", "*", "*", 10), Changeover("Mix", "*", "(same)", 0)]
    changeovers.append(Changeover("Bake", "Sourdough", "*", 15))
    machines = ["Mix", "Prove", "Bake", "Cool", "Pack"]
    start = datetime(2027, 3, 1, 20, 0)
    instance = Instance(machines, jobs, changeovers, "minutes", start, "Europe/London")
    plan = Plan(instance, Limit("time", 400))
    pinned = plan.with_schedule(Schedule(instance, [1, 1, 0, 0, 0, 2, 3, 3])).pinned_through(1)
    return pinned.with_schedule(pinned.current)


def random_plan(jobs, machines, **details):
    times = np.random.default_rng(jobs).integers(1, 100, (jobs, machines)).tolist()
    rows = [Job(f"J{j + 1}", row) for j, row in enumerate(times)]
    instance = Instance([f"M{k + 1}" for k in range(machines)], rows, **details)
    return Plan(instance).with_schedule(Schedule(instance, range(jobs)[::-1]))


def page_texts(path):
    """Each page's text, with single spaces for all spacing and line breaks."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def page_pixels(renderer, index):
    """One page in shades of grey, at two pixels to the millimetre."""
    size = (renderer.pages[index].frame.size * 2 / MM).toSize()
    image = QImage(size, QImage.Format.Format_Grayscale8)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        renderer.paint(painter, index, image.rect().toRectF())
    return np.array(image.constBits()).reshape(size.height(), -1)[:, : size.width()]
