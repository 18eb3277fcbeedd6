"""`stringcheck list`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from stringcheck.commands.options import OWN_PROBLEM, optional_problem

if TYPE_CHECKING:
    from conformance.spec.problem import Problem

EXAMPLES = """
# Name every problem
stringcheck list
# Show one in full
stringcheck list global-alignment
"""


def _facts(problem: "Problem") -> Iterator[tuple[str, str]]:
    """What was made of a user's file."""
    from conformance.inputs.plan import plan_for
    from conformance.spec.areas import Area
    from conformance.spec.words import spelled_short
    from reports.measure.complexity.verdict import variables

    groups = plan_for(problem, 0, 1.0, "").groups
    counts = {area: sum(map(len, each)) for area, each in groups.items() if area is not Area.LARGE}
    has_large = bool(groups[Area.LARGE]) or any(each.top > 100 for each in problem.series)
    areas = [f"{area} ({count:,} inputs)" for area, count in counts.items()]
    yield "inputs", "; ".join(f"{name}, {kind.value}" for name, kind in problem.inputs.items())
    yield "symbols", repr(spelled_short(problem.alphabet)) if problem.alphabet else "any"
    yield "areas", ", ".join(areas + ["large"] * has_large)
    yield "families", ", ".join(each.kind for each in problem.families) or "none"
    yield "bounds", f"may use {', '.join(variables(problem))}"
    if problem.caveat:
        yield "left out", problem.caveat


def _lesson(problem: "Problem", width: int) -> Iterator[str]:
    """A worked example, and the families of a built-in problem."""
    from asv_benchmarks.families import families_of
    from stringcheck.help import columns
    from stringcheck.worked import worked_example

    yield f"Worked example:\n{worked_example(problem)}"
    if not problem.file:
        rows = ((family.name, family.why) for family in families_of(problem.name))
        yield f"Families, the shapes of input on which cost is measured:\n{columns(rows, width)}"


def command(
    problem: Annotated[
        str | None, optional_problem(f"The problem to show, such as exact-match. {OWN_PROBLEM}")
    ] = None,
    json: Annotated[
        Path | None,
        Option(metavar="FILE", help="Also write the built-in implementations to FILE, as JSON."),
    ] = None,
) -> None:
    """List the problems, or show one with a worked example.

    For one problem, it also shows the shapes of input on which cost is measured (its families), and
    the built-in implementations that other commands take by name (its targets).
    """
    from algorithms.registry import implementations
    from conformance.output.document import write_results
    from conformance.spec.problems import all_problems, problem_named
    from reports.measure.complexity.bounds import parse_bound
    from reports.measure.complexity.verdict import variables
    from stringcheck.terminal import out, table

    problems = [problem_named(problem)] if problem else all_problems()
    entries = [entry for each in problems for entry in implementations(each.name)]
    if problem:
        spec = problems[0]
        out.print(f"{spec.name}({', '.join(spec.kinds)}): {spec.summary}\n")
    if problem and spec.file:
        for label, text in _facts(spec):
            out.print(f"  {label:<9} {text}")
        out.print("", *_lesson(spec, out.width), sep="\n")
    elif problem:
        heading = "Targets, the built-in implementations:"
        out.print(*_lesson(spec, min(out.width, 100)), heading, sep="\n\n")
        rows, names = [], variables(spec)
        for entry in entries:
            notes = [
                "" if entry.installed else "not installed",
                "heuristic" if entry.heuristic else "",
                f"via {entry.via[0]}" if entry.via else "",
                f"without {', '.join(entry.without)}" if entry.without else "",
                entry.limit,
            ]
            bounds = (
                f"O({parse_bound(b, names, entry.where).text})" for b in (entry.time, entry.space)
            )
            rows.append((entry.name, entry.origin, *bounds, "; ".join(filter(None, notes))))
        table(("target", "origin", "time", "space", "notes"), rows)
    else:
        table(
            ("problem", "inputs", "targets"),
            ((p.name, ", ".join(p.inputs), len(implementations(p.name))) for p in problems),
        )
        out.print("\n`stringcheck list PROBLEM` shows a worked example, and names the targets.")
    if json:
        facts = ("problem", "origin", "time", "space", "installed", "heuristic", "without", "via")
        listed = ({"target": e.name, **{fact: getattr(e, fact) for fact in facts}} for e in entries)
        write_results(json, "list", listed, seed=0)
