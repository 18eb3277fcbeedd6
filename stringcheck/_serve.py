"""The other end of the public API: one request on standard input, one result on standard output."""

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any


def _checked(problem: str, target: str, stand_in: str, options: dict[str, Any]) -> dict[str, Any]:
    from conformance.checking.known import read_known, shipped
    from conformance.checking.results import Failure
    from conformance.checking.settings import Settings
    from conformance.errors import UsageError
    from conformance.grading.batch import Request
    from conformance.output.describe import describe
    from conformance.spec.areas import traits_named
    from conformance.spec.problems import problem_named
    from conformance.targets.fits.domain import fixed_text
    from stringcheck.cases import cases_in
    from stringcheck.commands.fit_flags import FitFlags

    if "input" in options and not problem:
        raise UsageError("input= needs a problem")
    cases = cases_in(problem_named(problem), options.pop("input")) if "input" in options else []
    entries = shipped() + (read_known(Path(options.pop("known"))) if "known" in options else ())
    python, fresh = options.pop("python", None), options.pop("fresh", False)
    without = options.pop("without", [])
    traits = traits_named([without] if isinstance(without, str) else map(str, without))
    flags = ("call", "stdin", "args", "opens", "answer", "where")
    pinned = "".join(f", {name}={options[name]!r}" for name in (*flags, "fix") if options.get(name))
    fixed = [f"{name}={fixed_text(value)}" for name, value in options.pop("fix", {}).items()]
    pins = FitFlags(**{name: options.pop(name, "") for name in flags}, fix=fixed).pins
    settings = Settings(without=traits, **options)
    request = Request(
        problem, target, settings, python, entries, not fresh, tuple(cases), pins=pins
    )
    result = request.run(stand_in)
    if not result.checked:
        raise UsageError(result.notes[0])

    def by_call(failure: Failure) -> Failure:
        calls = [*failure.after, failure.input] if failure.after else failure.input
        given = repr(calls) if len(repr(calls)) < 400 else "failure.input"
        options = f"input={given}{pinned}"
        return replace(failure, replay=f"stringcheck.check({problem!r}, function, {options})")

    if stand_in and "<" in target:  # a lambda or a local function, which no command can name
        result = result.with_failures(by_call)
    return result.to_json() | {"text": describe(result)}


def main() -> None:
    # Ours must come before an `algorithms` or `conformance` on the user's PYTHONPATH.
    sys.path.insert(0, str(Path(__file__).parents[1]))
    from stringcheck.exits import CouldNotError, run_and_exit

    def serve() -> None:
        from conformance.errors import UsageError

        try:
            json.dump(_checked(**json.load(sys.stdin)), sys.stdout)
        except UsageError as error:
            raise CouldNotError(error) from None

    run_and_exit(serve)


if __name__ == "__main__":
    main()
