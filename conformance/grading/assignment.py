"""An assignment: its parts, and what each is worth. Every slip in it is refused on reading."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any

from conformance import tomls
from conformance.checking.settings import Settings
from conformance.errors import UsageError, unknown
from conformance.grading.travelling import PackedProblem
from conformance.inputs.plan import plan_for
from conformance.spec.areas import Area
from conformance.spec.own import PREFIX
from conformance.spec.problem import Problem
from conformance.spec.problems import problem_named
from conformance.targets.fits.domain import Domain, fixed_input, fixed_text
from conformance.targets.fits.fit import Pins
from conformance.targets.languages import language_of

FORMAT = 1
BOUND = "bound"
"""The item that is no area."""

_MOST_PARTS = 100
_MOST_POINTS = 10**6
_NUMBER = (int, float)
_PINS = ("call", "stdin", "args", "opens", "answer")
_SETTINGS = {"seed": int, "effort": _NUMBER, "timeout": _NUMBER, "memory": int, "alphabet": str}
_TOP = {"format": int, "title": str, "supply": list, "part": list}
_PART = {
    **{"name": str, "problem": str, "file": str, "points": dict, "bound": dict},
    **{"hidden": list, "narrower": bool, **_SETTINGS},
    **{**dict.fromkeys(_PINS, str), "fix": dict, "where": str},
}
_BOUND = {"time": str, "points": _NUMBER, "families": list}
_IN_WORDS = {
    str: "a string, in quotes",
    int: "a whole number",
    _NUMBER: "a number",
    bool: "true or false",
    list: "a list, in [ ]",
    dict: "a table, in { }",
}
_OWN_PROBLEM = re.compile(rf"(?:{PREFIX})?(?P<file>.+\.py)(?P<function>:\w+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Part:
    name: str
    problem: str
    """As `problem_named` takes it."""
    file: str
    """A pattern for the name of the student's file."""
    entry: str
    points: Mapping[str, float]
    """By item: each area that counts, and the bound."""
    bound: str = ""
    families: tuple[str, ...] = ()
    hidden: frozenset[str] = frozenset()
    """The areas whose inputs no student sees."""
    narrower: bool = False
    """Whether a weaker answer, or an input that is built in, will do."""
    settings: Settings = Settings()  # noqa: RUF009
    pins: Pins = Pins()  # noqa: RUF009


@dataclass(frozen=True)
class Assignment:
    path: Path
    title: str
    parts: tuple[Part, ...]
    supply: tuple[Path, ...] = ()
    """The teacher's files, which are laid beside each student's."""

    @property
    def files(self) -> list[Path]:
        """Its own, and those that it names."""
        problems = (PackedProblem(part.problem).file for part in self.parts)
        return [self.path, *self.supply, *filter(None, problems)]

    @property
    def points(self) -> float:
        return round(sum(sum(part.points.values()) for part in self.parts), 6)


@contextmanager
def within(place: str) -> Iterator[None]:
    try:
        yield
    except UsageError as error:
        raise UsageError(f"{place}: {error}") from None


def _require_table(table: Any, types: Mapping[str, Any], *required: str) -> None:
    tomls.require_keys(table, types, required)
    for key, value in table.items():
        if type(value) not in (types[key] if types[key] is _NUMBER else [types[key]]):
            raise tomls.wrong(key, _IN_WORDS[types[key]], value)


def _words(table: Mapping[str, Any], key: str) -> tuple[str, ...]:
    if not all(isinstance(word, str) for word in table.get(key, ())):
        raise tomls.wrong(key, "a list of strings, each in quotes", table[key])
    return tuple(table.get(key, ()))


def _beside(assignment: Path, name: str) -> Path:
    if "\0" in name or not (path := assignment.absolute().parent / name).is_file():
        raise UsageError(f"there is no file {name!r} beside the assignment")
    return path


def _reference(name: str, assignment: Path) -> str:
    if own := _OWN_PROBLEM.fullmatch(name):
        return f"{PREFIX}{_beside(assignment, own['file'])}{own['function'] or ''}"
    return name


def _file_and_entry(text: str) -> tuple[str, str]:
    file, _, entry = text.partition(":")
    path = PurePosixPath(file.replace("\\", "/"))
    if not path.name or path.is_absolute() or ".." in path.parts:
        raise UsageError(f"file must name a file in the student's folder, as kmp.* does: {text!r}")
    if not (language_of(path.name) or re.search(r"[*?\]]", path.suffix or path.name)):
        raise UsageError(f"{file!r} is in no language that can be fitted. Try '{path.stem}.*'")
    return str(path), entry


def _points(table: Mapping[str, Any]) -> dict[str, float]:
    given = table.get("points", {})
    if BOUND in given:
        raise UsageError('write the bound on a line of its own: bound = { time = "n", points = 3 }')
    points = {area.value: given[area] for area in Area if area in given}
    if "bound" in table:
        with within("bound"):
            _require_table(table["bound"], _BOUND, "time", "points")
        points[BOUND] = table["bound"]["points"]
    for item, worth in points.items():
        if type(worth) not in _NUMBER or not 0 <= worth <= _MOST_POINTS:
            raise tomls.wrong(
                f"the points for {item}", f"a number from 0 to {_MOST_POINTS:,}", worth
            )
    if not points:
        raise UsageError("it needs points, as in points = { core = 5 }")
    return points


def _pins(problem: Problem, table: Mapping[str, Any], alphabet: str) -> Pins:
    call, stdin, arguments, reads, answer = (table.get(key, "") for key in _PINS)
    fix = tuple(f"{name}={fixed_text(value)}" for name, value in table.get("fix", {}).items())
    pins = Pins(call, stdin, arguments, reads, answer, fix, table.get("where", ""), alphabet)
    pins.require_sound(problem)
    return pins


def _require_inputs(problem: Problem, part: Part) -> None:
    """Points for an area without inputs could never be earned."""
    pins, settings = part.pins, part.settings
    domain = Domain(tuple(fixed_input(problem, each) for each in pins.fix), where=pins.where)
    plan = plan_for(domain.narrowed(problem), settings.seed, settings.effort, settings.alphabet)
    for area in Area:
        if area in part.points and area not in plan.groups:
            areas = ", ".join(plan.groups)
            raise UsageError(f"no input of this part is in {area}. Its areas are {areas}")


def _part(table: object, assignment: Path) -> Part:
    if not isinstance(table, dict):
        raise UsageError("it must be a table that starts with [[part]]")
    _require_table(table, _PART, "problem", "file")
    reference = _reference(table["problem"], assignment)
    problem, hidden = problem_named(reference), _words(table, "hidden")
    for area in [*table.get("points", ()), *hidden]:
        if area not in [*Area, BOUND] or (area == BOUND and area in hidden):
            raise unknown("area", area, map(str, Area), f"The areas are {', '.join(Area)}.")
    settings = Settings(**{key: table[key] for key in _SETTINGS if key in table})
    points, bound = _points(table), table.get("bound", {})
    return Part(
        table.get("name", "").strip() or problem.name,
        reference,
        *_file_and_entry(table["file"]),
        points,
        bound.get("time", ""),
        _words(bound, "families"),
        frozenset(hidden),
        table.get("narrower", False),
        settings,
        _pins(problem, table, settings.alphabet),
    )


def _told_apart(parts: list[Part]) -> tuple[Part, ...]:
    """Parts of one name get their numbers too, since a name heads columns."""
    uses = Counter(part.name for part in parts)
    return tuple(
        replace(part, name=f"{part.name} {number}") if uses[part.name] > 1 else part
        for number, part in enumerate(parts, 1)
    )


def read_assignment(path: Path) -> Assignment:
    document = tomls.parsed(tomls.text_in(path), str(path), FORMAT)
    with within(str(path)):
        if isinstance(document.get("part"), dict):
            raise UsageError("each part starts with [[part]], in two brackets")
        _require_table(document, _TOP)
        if not 0 < len(tables := document.get("part", [])) <= _MOST_PARTS:
            raise UsageError(f"it needs from 1 to {_MOST_PARTS} parts, each starting with [[part]]")
        supply = tuple(_beside(path, name) for name in _words(document, "supply"))
    parts = []
    for number, table in enumerate(tables, 1):
        with within(f"{path}, part {number}"):
            parts.append(_part(table, path))
    for number, part in enumerate(parts, 1):  # last, since it takes a second
        with within(f"{path}, part {number}"):
            _require_inputs(problem_named(part.problem), part)
    return Assignment(path, document.get("title") or path.stem, _told_apart(parts), supply)
