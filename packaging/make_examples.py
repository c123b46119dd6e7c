"""Writes the example workbooks: python packaging/make_examples.py. All three are made up."""

from datetime import datetime, time

from nwfs_engine import (
    SKIP,
    Changeover,
    Hours,
    Instance,
    Job,
    Plan,
    Pool,
    Product,
    random_instance,
    save,
)
from nwfs_engine._resources import examples

MONDAY = datetime(2027, 3, 15, 4, 0)


def bakery() -> Instance:
    """Dough cannot wait. A batch is one rack, and the vans leave at the due times."""
    stages = ["Mix", "Shape", "Proof", "Bake", "Cool", "Pack"]
    products = [
        Product("Sourdough", [24, 12, 90, 45, 50, 10], 80),
        Product("Rye", [18, 10, 55, 55, 60, 10], 80),
        Product("Walnut loaf", [22, 14, 60, 40, 40, 10], 60),
        Product("Baguette", [20, 18, 50, 24, 20, 8], 120),
        Product("Roll", [15, 16, 40, 18, 15, 14], 400),
        Product("Brioche", [30, 15, 70, 26, 30, 12], 100),
        # It is pressed into its trays straight from the mixer.
        Product("Focaccia", [16, SKIP, 45, 22, 20, 15], 60),
    ]
    orders = [
        ("Shop sourdough", "Sourdough", 240, time(12, 30)),
        ("Shop baguettes", "Baguette", 240, time(8, 30)),
        ("Hotel rolls", "Roll", 750, time(7)),
        ("Hotel brioche", "Brioche", 100, time(9, 30)),
        ("Market rye", "Rye", 160, time(11)),
        ("Market walnut", "Walnut loaf", 60, time(11)),
        ("Café focaccia", "Focaccia", 120, time(11, 30)),
        ("Canteen rolls", "Roll", 800, time(11, 30)),
        ("Bistro baguettes", "Baguette", 200, time(13)),
    ]
    by_name, jobs = {product.name: product for product in products}, []
    for name, ordered, pieces, van in orders:
        product, due = by_name[ordered], datetime.combine(MONDAY, van)
        batches, inherits = product.batches(pieces), [True] * len(stages)
        jobs.append(
            Job(name, product.times, batches, ordered, due, inherits=inherits, pieces=pieces)
        )
    changeovers = [
        Changeover("Mix", "*", "*", 6),
        Changeover("Mix", "*", "(same)", 0),
        # Nuts, egg and butter call for a wet clean.
        *(
            Changeover(stage, allergen, following, minutes if following == "*" else 0)
            for allergen, minutes in (("Walnut loaf", 25), ("Brioche", 15))
            for stage in ("Mix", "Shape")
            for following in ("*", allergen)
        ),
        # An oven heats up first, and then changes its temperature with the product.
        Changeover("Bake", "(start)", "*", 45),
        Changeover("Bake", "*", "*", 8),
        Changeover("Bake", "*", "(same)", 0),
    ]
    pools = [
        Pool("Mix", ["Mixer 1", "Mixer 2"]),
        Pool("Proof", []),
        Pool("Bake", ["Oven A", "Oven B"]),
        Pool("Cool", []),
    ]
    week = range(6)
    hours = [
        Hours("*", week, time(4), time(16)),
        # The baker at the bench stops for breakfast.
        Hours("Shape", week, time(4), time(7, 30)),
        Hours("Shape", week, time(8), time(16)),
    ]
    return Instance(
        stages,
        jobs,
        changeovers,
        "minutes",
        MONDAY,
        pools=pools,
        hours=hours,
        catalogue=products,
        due_dates="meet",
    )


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
