from datetime import datetime

from nwfs_engine import Changeover, Instance, Job

MONDAY = datetime(2027, 3, 15, 6, 0)


def plain_bakery():
    """One machine at each stage and no hours, so that it is proven best at once."""

    def van(hour):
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
