"""The commands and their options."""

from argparse import (
    SUPPRESS,
    Action,
    ArgumentParser,
    ArgumentTypeError,
    BooleanOptionalAction,
    Namespace,
)
from collections.abc import Callable, Sequence
from typing import NoReturn

from nwfs_engine._files.reading.choices import QUANTITY_MEANINGS, UNKNOWN_PRODUCTS, Role, RowUse
from nwfs_engine._model.clock import SECONDS_PER_UNIT
from nwfs_engine._model.errors import InputError
from nwfs_engine._model.settings import SOLVERS, PaperParameters, SolverSettings

_COMMANDS = {
    "solve": "find the best schedule within the limit on mean completion time",
    "tradeoff": "list the makespan / mean completion time curve",
    "dominance": "list the pairs of jobs of which one may always go first",
    "inspect": "show what was read from a file, and each guess made",
}
_EXIT_STATUS = (
    "Exit status: 0 done; 2 bad input or usage; 3 no schedule within the limit. "
    "Ctrl-C stops a search and reports the best so far."
)


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f'{message}. See "{self.prog} --help".')


class _ShowVersion(Action):
    """argparse's own action needs the version at every start, and looking it up is slow."""

    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print("NWFS Scheduler", version("nwfs-scheduler"))
        parser.exit()


def parse(argv: Sequence[str] | None) -> Namespace:
    parser = _Parser(prog="nwfs", description="Schedule a no-wait line.", epilog=_EXIT_STATUS)
    parser.add_argument(
        "--version", action=_ShowVersion, nargs=0, default=SUPPRESS, help="show the version"
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, purpose in _COMMANDS.items():
        command = commands.add_parser(
            name,
            help=purpose,
            description=f"{purpose.capitalize()}.",
            usage="%(prog)s FILE [options]",
            epilog=_EXIT_STATUS,
            allow_abbrev=False,
        )
        command.add_argument("file", metavar="FILE", help="a workbook, CSV or benchmark file")
        command.add_argument("--json", action="store_true", help="print one JSON object")
        if name in ("solve", "tradeoff"):
            _add_search(command, name)
        _add_planning(command)
        _add_import_choices(command)
        if name == "solve":
            _add_paper_parameters(command)
    _add_printing(commands.add_parser("print", help="write the saved schedule as a PDF file"))
    return parser.parse_args(argv)


def _add_printing(command: ArgumentParser) -> None:
    command.add_argument("file", metavar="FILE", help="a saved workbook")
    command.add_argument("--pdf", required=True, metavar="OUT.pdf", help="the file to write")


def _add_search(command: ArgumentParser, name: str) -> None:
    add = command.add_argument_group("search").add_argument
    add("--solver", choices=SOLVERS, type=str.lower, help="default best")
    add(
        "--max-mct",
        metavar="NUMBER|+P%|auto|none",
        help="the limit on mean completion time; default the workbook's, else auto",
    )
    if name == "solve":
        add("--improve", action="store_true", help="start from the order saved in the file")
    add(
        "--time-limit",
        dest="seconds",
        type=_number,
        help=f"default {SolverSettings().seconds}; a proof ends the run sooner",
    )
    add("--work-limit", type=_whole, metavar="N", help="stop after N units of work: repeatable")
    add("--seed", type=_whole, metavar="N", help="default 0")
    add("--threads", type=_whole, metavar="N", help="default every core")
    saved = "its schedule" if name == "solve" else "the curve's best schedule within its limit"
    add("--output", metavar="OUT.xlsx", help=f"write the workbook with {saved}")


def _add_planning(command: ArgumentParser) -> None:
    group = command.add_argument_group("planning")
    add = group.add_argument
    add("--start", metavar="WHEN", help='when the schedule begins, such as "2027-03-01 06:00"')
    add("--time-zone", metavar="ZONE", help="such as Europe/Warsaw; default this computer's")
    add(
        "--due-dates",
        choices=("meet", "show"),
        type=str.lower,
        help="meet: the least lateness comes first; default the workbook's, else show",
    )
    add(
        "--down",
        action="append",
        nargs=3,
        default=[],
        metavar=("MACHINE", "FROM", "TO"),
        help="add downtime of a machine, a stage or *; repeatable",
    )
    add("--make-again", action="append", default=[], metavar="JOB", help="scrap a pinned unit")
    add("--replace-orders", metavar="FILE", help="these orders in the place of those not pinned")
    add("--add-orders", action="append", default=[], metavar="FILE", help="these orders as well")
    add("--hold", action="append", default=[], metavar="JOB", help="leave a job out; repeatable")
    add("--release", action="append", default=[], metavar="JOB", help="take a job off hold")
    pin = group.add_mutually_exclusive_group().add_argument
    pin("--pin-first", type=_whole, metavar="N", help="keep the first N jobs of the saved order")
    pin("--pin-through", metavar="JOB", help='keep everything up to this job, such as "Rye 2/3"')
    pin("--pin-until", metavar="WHEN", help="keep what has started by then, such as 12:00")
    pin("--new-plan-from", metavar="WHEN", help="drop what is finished by then, and pin what runs")
    pin("--unpin", action="store_true", help="free every pinned job")


def _add_import_choices(command: ArgumentParser) -> None:
    add = command.add_argument_group("import choices").add_argument
    add("--sheet", metavar="NAME", help="the sheet with the jobs")
    add("--range", dest="cell_range", metavar="A1:B2", help="the cells of the table")
    add("--jobs-in", choices=("rows", "columns"), help="which way the table lies")
    add("--ignore", action="append", metavar="COLUMN", help="a heading or letter; repeatable")
    add(
        "--role",
        dest="roles",
        action="append",
        type=_pair("role", "Deadline=due"),
        metavar="COLUMN=ROLE",
        help=f"what a column holds: {', '.join(Role)}; repeatable",
    )
    add("--header", dest="has_header", action=BooleanOptionalAction, help="the table has headings")
    add("--blanks-as-zero", action="store_true", help="take an empty time as 0")
    add("--blanks-as-skip", action="store_true", help="an empty time skips the stage")
    add(
        "--quantity",
        choices=QUANTITY_MEANINGS,
        help="a quantity counts units (default), multiplies the times of one lot, or is not used",
    )
    add("--batch-size", type=_number, metavar="N", help="a quantity counts pieces, N to a batch")
    add(
        "--unit-of",
        dest="units",
        action="append",
        type=_pair("unit", "Bake=min/pc"),
        metavar="COLUMN=UNIT",
        help="such as days, min/pc or pcs/h; repeatable",
    )
    add(
        "--row",
        dest="rows",
        action="append",
        type=_pair("use", "Setup=setup"),
        metavar="LABEL=USE",
        help=f"what a row is: {', '.join(RowUse)}; repeatable",
    )
    add("--orders-sheet", metavar="NAME", help="the order list that takes its times from the table")
    add(
        "--no-join", dest="orders_sheet", action="store_const", const="", help="join no other table"
    )
    add("--unknown-products", choices=UNKNOWN_PRODUCTS, help="what to do with orders for them")
    add("--mixed-routes", action="store_true", help="routes may take the machines in any order")
    add("--instance", metavar="K", help="which one of a benchmark file: from 1, or its name")
    add("--unit", choices=tuple(SECONDS_PER_UNIT), help="the unit of the file's times")
    for flag, name, value, meaning in (
        ("--day-first", "day_first", True, "03/04/2027 is 3 April"),
        ("--month-first", "day_first", False, "03/04/2027 is 4 March"),
        ("--decimal-comma", "decimal_comma", True, "1,250 is 1.25"),
        ("--decimal-point", "decimal_comma", False, "1,250 is 1250"),
    ):
        add(flag, dest=name, action="store_const", const=value, help=meaning)


def _add_paper_parameters(command: ArgumentParser) -> None:
    add = command.add_argument_group("the paper's heuristics").add_argument
    paper = PaperParameters()
    for flag, kind, default in (
        ("--initial-temperature", _number, paper.initial_temperature),
        ("--final-temperature", _number, paper.final_temperature),
        ("--cooling-factor", _number, paper.cooling_factor),
        ("--trials-per-level", _whole, paper.trials_per_level),
        ("--insertion-rounds", _whole, "20, or 16 in ehh"),
    ):
        add(flag, type=kind, metavar="N", help=f"default {default}")
    add(
        "--keep-last",
        action="store_const",
        const=True,
        help="return the last sequence, not the best",
    )


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ArgumentTypeError(f'"{text}" is not a number') from None


def _whole(text: str) -> int:
    if not text.isdecimal() or len(text) > 19:
        raise ArgumentTypeError(f'"{text}" is not a whole number, 0 or more, of up to 19 digits')
    return int(text)


def _pair(what: str, example: str) -> Callable[[str], tuple[str, str]]:
    def split(text: str) -> tuple[str, str]:
        column, _, value = text.rpartition("=")
        if not column:
            raise ArgumentTypeError(f'"{text}" is not a column and its {what}, such as {example}')
        return column, value.lower()

    return split
