"""Writes the example workbooks: python packaging/make_examples.py. All three are made up."""

from datetime import datetime

from nwfs_engine import Changeover, Instance, Job, Plan, random_instance, save
from nwfs_engine._resources import examples

MONDAY = datetime(2027, 3, 15, 6, 0)


def bakery() -> Instance:
    """Dough cannot wait. A job is one rack; vans leave at the due times."""

    def van(hour: int) -> datetime:
        return MONDAY.replace(hour=hour)

    jobs = [
        Job("Sourdough", [18, 12, 45, 42, 35, 10], 3, "Sourdough", van(15)),
        Job("Bagels", [14, 22, 18, 16, 12, 14], 2, "Bagel", van(13)),
        Job("Dark rye", [12, 10, 38, 50, 40, 12], 2, "Rye"),
        Job("Baguettes", [15, 20, 30, 22, 12, 8], 3, "Baguette"),
        Job("Walnut loaf", [20, 14, 36, 38, 30, 10], 1, "Walnut"),
        Job("Café rolls", [10, 16, 22, 14, 10, 15], 2, "Roll"),
        Job("Brioche", [28, 15, 42, 26, 22, 12], 2, "Brioche"),
        Job("Caraway rye", [12, 10, 34, 44, 36, 12], 1, "Rye"),
        Job("Hotel baguettes", [15, 24, 30, 18, 10, 12], 1, "Baguette", van(20)),
        Job("Focaccia", [12, 8, 26, 20, 14, 18], 2, "Focaccia", van(12)),
        Job("Burger buns", [12, 18, 28, 12, 14, 20], 2, "Roll"),
    ]
    changeovers = [
        Changeover("Mix", "*", "*", 6),
        Changeover("Mix", "*", "(same)", 0),
        # Nuts, egg and butter call for a wet clean.
        *(
            Changeover(machine, allergen, following, time if following == "*" else 0)
            for allergen, time in (("Walnut", 35), ("Brioche", 20))
            for machine in ("Mix", "Shape")
            for following in ("*", allergen)
        ),
        # The oven heats up, and has to cool down for brioche.
        Changeover("Bake", "(start)", "*", 45),
        Changeover("Bake", "*", "*", 8),
        Changeover("Bake", "*", "(same)", 0),
        Changeover("Bake", "*", "Brioche", 18),
    ]
    machines = ["Mix", "Shape", "Proof", "Bake", "Cool", "Pack"]
    return Instance(machines, jobs, changeovers, "minutes", MONDAY)


def powder_coating() -> Instance:
    """Four machines with a long last stage, where the paper's theorem flags pairs."""
    parts = {
        "Garden gates": [14, 12, 18, 52],
        "Shelf brackets": [6, 5, 7, 26],
        "Radiator covers": [11, 16, 13, 38],
        "Lamp housings": [7, 8, 9, 30],
        "Bicycle frames": [18, 9, 27, 31],
        "Wheel rims": [9, 21, 11, 44],
        "Locker doors": [22, 14, 16, 24],
        "Cable trays": [6, 5, 7, 26],
        "Handrails": [12, 7, 31, 22],
        "Meter boxes": [8, 24, 20, 19],
    }
    jobs = [Job(name, times) for name, times in parts.items()]
    return Instance(["Wash", "Dry", "Spray", "Cure"], jobs, unit="minutes")


def anodising_line() -> Instance:
    """Fifty racks through ten tanks, each with its shortest and longest time."""
    tanks = {
        "Load": (4, 18),
        "Degrease": (5, 20),
        "Etch": (2, 25),
        "Desmut": (2, 10),
        "Rinse": (2, 8),
        "Anodise": (12, 40),
        "Dye": (0, 30),
        "Seal": (10, 35),
        "Dry": (6, 22),
        "Unload": (4, 16),
    }
    parts = ["Frames", "Rails", "Panels", "Handles", "Trims", "Housings", "Heat sinks", "Brackets"]
    jobs = []
    for row, drawn in enumerate(random_instance(50, len(tanks), seed=3).jobs):
        ranges = zip(drawn.times, tanks.values(), strict=True)
        times = [round(low + (high - low) * percent / 100) for percent, (low, high) in ranges]
        part = parts[int(sum(drawn.times)) % len(parts)]
        jobs.append(Job(f"{part} {4101 + row}", times, product=part))
    return Instance(list(tanks), jobs, unit="minutes")


if __name__ == "__main__":
    makers = (bakery, powder_coating, anodising_line)
    for make, path in zip(makers, examples().values(), strict=True):
        save(Plan(make()), path)
        print(path)
