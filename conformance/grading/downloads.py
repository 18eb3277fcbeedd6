"""The names that Canvas and Moodle give to what they put in a download."""

import re
from dataclasses import dataclass

# lastfirst_LATE_4021_77310_kmp-1.py. Anonymous grading leaves out the name.
_CANVAS = re.compile(
    r"(?:(?P<name>.*?)_)??(?P<late>(?:LATE|late)_)?(?P<id>[1-9]\d*)_"
    r"(?:[1-9]\d*_(?P<file>.+)|(?P<text>(?:text|link)\.html))"
)
# First Last_4021_assignsubmission_file_kmp.py, or a folder whose name ends before the file's.
_MOODLE = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?_+assignsubmission_[a-z]+_?(?P<file>.*)")


@dataclass(frozen=True)
class Upload:
    student: str
    id: str
    name: str
    """The file's own. It is empty for a folder that holds the student's files."""
    late: bool = False
    renumbered: bool = False
    """Whether a file that is handed in again gets a number, as kmp-1.py has."""


def upload_named(name: str, is_folder: bool) -> Upload | None:
    if found := _MOODLE.fullmatch(name):
        return Upload(found["name"], found["id"] or "", found["file"] or name * (not is_folder))
    if not is_folder and (found := _CANVAS.fullmatch(name)):
        student, file = found["name"] or found["id"], found["file"] or found["text"]
        return Upload(student, found["id"], file, bool(found["late"]), renumbered=True)
    return None
