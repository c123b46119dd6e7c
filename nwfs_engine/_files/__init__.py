"""Plans to and from files. `reading` has a door of its own."""

from nwfs_engine._files.atomic import failure_reason, replace_file
from nwfs_engine._files.csv_export import export_csv
from nwfs_engine._files.workbook.overwriting import Stamp, reason_to_keep, stamp

__all__ = [
    "Stamp",
    "export_csv",
    "failure_reason",
    "reason_to_keep",
    "replace_file",
    "stamp",
]
