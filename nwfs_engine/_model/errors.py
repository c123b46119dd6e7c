"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. Each of `problems` is a sentence fit to show to the user."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)
