"""The `nwfs` command. docs/command-line.md describes it."""

import errno
import io
import os
import stat
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from nwfs_engine._cli import commands
from nwfs_engine._cli.options import parse
from nwfs_engine._cli.terminal import tell
from nwfs_engine._model.errors import InputError

BAD_INPUT, INTERRUPTED = 2, 130


def main(
    argv: Sequence[str] | None = None, *, print_pdf: Callable[[Path, Path], int] | None = None
) -> int:
    """Pages need Qt, which the engine never imports, so the caller brings `print_pdf`."""
    _never_fail_on_a_character()
    try:
        options = parse(argv)
        if options.command == "print":
            if print_pdf is None:
                raise InputError("This nwfs cannot print. Install again, or use nwfs-gui --pdf.")
            return print_pdf(Path(options.file), Path(options.pdf))
        report = getattr(commands, options.command)(options)
        _print(report.text)
    except InputError as error:
        tell(f"nwfs: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        tell("nwfs: Stopped before there was anything to report.")
        return INTERRUPTED
    if report.failure:
        tell(f"nwfs: {report.failure}")
        return BAD_INPUT
    return report.exit_status


def _never_fail_on_a_character() -> None:
    """Windows gives pipes and files a legacy code page, which lacks most names."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def _print(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        is_pipe = stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
        # Otherwise Python fails again as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # A reader such as `head` has seen enough. Windows reports that as EINVAL, but a lost
        # network drive too.
        if error.errno != errno.EPIPE and not (is_pipe and error.errno == errno.EINVAL):
            raise InputError(f"The output could not be written: {error.strerror}.") from None
