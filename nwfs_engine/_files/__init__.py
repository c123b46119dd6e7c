"""Plans to and from files. `reading` has a door of its own."""

from nwfs_engine._files.atomic import failure_reason, replace_file
from nwfs_engine._files.csv_export import export_csv
from nwfs_engine._files.weekdays import days_text, parse_days, parse_time_of_day, time_of_day_text
from nwfs_engine._files.workbook.overwriting import Stamp, reason_to_keep, stamp

__all__ = [
    "Stamp",
    "days_text",
    "export_csv",
    "failure_reason",
    "parse_days",
    "parse_time_of_day",
    "reason_to_keep",
    "replace_file",
    "stamp",
    "time_of_day_text",
]
