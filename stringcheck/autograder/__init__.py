"""The zip that Gradescope builds an autograder from: two scripts, the assignment, and ourselves."""

import io
from importlib import metadata
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from conformance.errors import UsageError
from conformance.grading.assignment import Assignment
from conformance.grading.jobs import Files
from conformance.grading.students import liberties
from conformance.grading.submissions import files_in
from conformance.targets.languages import all_languages
from stringcheck.exits import PACKAGES

_HERE = Path(__file__).parent
_WHEEL = "Wheel-Version: 1.0\nGenerator: stringcheck\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def _zipped(files: Files) -> bytes:
    stream = io.BytesIO()
    with ZipFile(stream, "w") as archive:
        for name, (content, runs) in files.items():
            member = ZipInfo(name)
            member.external_attr = (0o100755 if runs else 0o100644) << 16
            archive.writestr(member, content, ZIP_DEFLATED)
    return stream.getvalue()


def _texts(texts: dict[str, str]) -> Files:
    return {name: (text.encode(), False) for name, text in texts.items()}


def _wheel() -> Files:
    """Made from the installed files, so that the class is graded by this very version."""
    installed = metadata.distribution("stringcheck")
    files = {
        f"{package}/{name}": file
        for package in PACKAGES
        for name, file in files_in(str(_HERE.parents[1] / package)).items()
    }
    stem = f"stringcheck-{installed.version}"
    about = {name: installed.read_text(name) or "" for name in ("METADATA", "entry_points.txt")}
    about |= {"WHEEL": _WHEEL, "RECORD": ""}
    files |= _texts({f"{stem}.dist-info/{name}": text for name, text in about.items()})
    files |= _texts({f"{stem}.dist-info/RECORD": "".join(f"{name},,\n" for name in files)})
    return {f"{stem}-py3-none-any.whl": (_zipped(files), False)}


def _own_files(assignment: Assignment) -> Files:
    folder = assignment.path.absolute().parent
    files = {"assignment/assignment.toml": (assignment.path.read_bytes(), False)}
    for path in assignment.files[1:]:
        if not path.is_relative_to(folder) or ".." in (name := path.relative_to(folder)).parts:
            raise UsageError(f"{path} must lie in the assignment's folder to go into the zip")
        files[f"assignment/{name}"] = path.read_bytes(), False
    return files


def _languages(assignment: Assignment) -> list[str]:
    """Those whose suffixes some part's pattern admits."""
    endings = {Path(part.file).suffix or ".*" for part in assignment.parts}
    return [
        language.name
        for language in all_languages()
        if any(liberties(f"x{s}", f"x{e}") is not None for s in language.suffixes for e in endings)
    ]


def autograder_zip(assignment: Assignment) -> bytes:
    scripts = {name: ((_HERE / name).read_bytes(), True) for name in ("setup.sh", "run_autograder")}
    lists = {
        "languages.txt": "".join(f"{name}\n" for name in dict.fromkeys(_languages(assignment))),
        "constraints.txt": f"hypothesis=={metadata.version('hypothesis')}\n",  # it draws inputs
    }
    return _zipped(scripts | _texts(lists) | _own_files(assignment) | _wheel())
