"""Where both programs of the packaged application start: the name says which one this is."""

import os
import sys
from pathlib import Path


def main() -> int:
    # On Windows a program without a console has no streams at all.
    for stream in ("stdout", "stderr"):
        if getattr(sys, stream) is None:
            setattr(sys, stream, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115

    if sys.argv[1:] == ["--compile-kernels"]:
        from nwfs_engine._solvers import serve_as_compiler

        serve_as_compiler()
        return 0
    import nwfs_launch

    is_command = Path(sys.executable).stem.lower() == "nwfs"
    return nwfs_launch.command() if is_command else nwfs_launch.main()


if __name__ == "__main__":
    sys.exit(main())
