"""Fitting a user's file at two commits, so that a new fit cannot explain away a new bug."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from asv_benchmarks.workloads import judged_as
from conformance.errors import LoadError, MisfitError, NoSuchFunctionError, UsageError
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.probes import probes
from conformance.targets.fits.reading import Reading
from conformance.targets.fits.resolving import probe_answers
from conformance.targets.naming import file_and_entry
from conformance.targets.outcome import Status
from conformance.targets.session import Session
from conformance.targets.target import Target, resolve
from reports.measure.history.named import Owner
from reports.measure.history.surroundings import within
from reports.measure.history.version import Version

_PROBE_SECONDS = 1.0


def _found(version: Version, pins: Pins) -> Target:
    assert version.resolver
    resolver = replace(version.resolver, pins=pins)
    return resolver.one(judged_as(version.problem), version.copy, version.target.name)


def _reading(target: Target) -> Reading:
    return target.fit.reading if target.fit else Reading()


def _asks_more(head: Target, base: Target) -> bool:
    """Whether the head's fit allows it something that the base's did not."""
    new, old = _reading(head), _reading(base)
    return not (
        set(new.conventions) <= set(old.conventions)
        and new.weaker in ("", old.weaker)
        and set(head.domain.fixed) <= set(base.domain.fixed)
    )


def _as_before(version: Version, base: Target) -> Target:
    """With the base's fit, or a `LoadError` if the same call can no longer be made."""
    problem = judged_as(version.problem)
    if base.fit and base.link:
        words = base.fit.flags(base.link.language)
        flags = dict(zip(words[::2], words[1::2]))
        call, stdin, arguments, reads, answer = (
            flags.get(f"--{name}", "") for name in ("call", "stdin", "args", "opens", "answer")
        )
        fix = tuple(map("=".join, base.domain.fixed))
        target = _found(version, Pins(call, stdin, arguments, reads, answer, fix))
    else:
        assert version.resolver
        file = file_and_entry(version.copy)[0]
        name = f"{file}:{base.source['function']}" if file else version.copy
        target = resolve(problem, name, version.resolver.python)
        with Session(problem, target, folder=version.folder):
            pass
    return replace(target, name=base.name, domain=base.domain)


def _following(version: Version, pins: Pins, base: Target) -> Target:
    try:
        own = _found(version, pins)
    except MisfitError as misfit:
        with suppress(UsageError):
            return _as_before(version, base)
        raise misfit from None
    if _asks_more(own, base):
        with suppress(UsageError):
            return _as_before(version, base)
    fixed = tuple((dict(base.domain.fixed) | dict(own.domain.fixed)).items())
    return replace(own, domain=replace(own.domain, fixed=fixed, alphabet=base.domain.alphabet))


def uses_the_commit(version: Version) -> bool:
    """An adapter that answers as well when the commit's files are empty gets its library from
    elsewhere, and would hide every change."""
    problem, target = judged_as(version.problem), version.target
    with TemporaryDirectory(prefix="stringcheck-", ignore_cleanup_errors=True) as top:
        hollow = version.hollow(Path(top).resolve())
        try:
            with within(hollow.folder, hollow.environment):
                answers = probe_answers(problem, _as_before(hollow, target))
        except UsageError:
            return True
    with within(version.folder, version.environment):
        return answers.count(None) == len(answers) or answers != probe_answers(problem, target)


def _require_comparable(version: Version, is_head: bool) -> None:
    """Of an adapter that was lent. If it cannot call a base at all, a head has fixed nothing."""
    name = version.target.name
    if not uses_the_commit(version):
        advice = (
            " Commit it if it is the code to measure. Else see that its library is the "
            "repository's: stand in the package's folder, or build it there with --build"
        )
        raise LoadError(
            f"{name} uses nothing from the commit: it answers as well when the commit's files are "
            f"empty.{advice if version.owner is Owner.USER else ''}"
        )
    if is_head:
        return
    problem = judged_as(version.problem)
    with within(version.folder, version.environment), Session(problem, version.target) as session:
        cases = (
            each for each in map(session.problem.adapt, probes(problem)) if isinstance(each, dict)
        )
        outcomes = [session.ask(case, _PROBE_SECONDS) for case in cases]
    if version.loan.files and outcomes and all(each.status is Status.ERROR for each in outcomes):
        raise LoadError(f"{name} answers no input: {outcomes[0].message}")


def fitted(version: Version, base: Version | None = None) -> Version:
    """Built and ready to ask, or a `LoadError`. After a fitted `base`, it gets the same inputs."""
    if not version.resolver:
        return version
    pins = version.resolver.pins
    try:
        with within(version.folder, version.environment):  # a fit runs the code from where we stand
            target = _following(version, pins, base.target) if base else _found(version, pins)
        ready = replace(version, target=target)
        if version.owner is not Owner.COMMIT:
            _require_comparable(ready, is_head=bool(base))
    except LoadError as error:
        # What a later commit brought, and cannot serve this one, is simply not there yet.
        kind = NoSuchFunctionError if version.owner is Owner.LATER_COMMIT else type(error)
        raise kind(version.checkout.explain(str(error).strip())) from None
    return ready
