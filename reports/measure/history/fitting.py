"""Fitting a user's file at two commits, so that a new fit cannot explain away a new bug."""

import os
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from dataclasses import replace

from asv_benchmarks.workloads import judged_as
from conformance.errors import LoadError, MisfitError, UsageError
from conformance.targets.fits.fit import Pins
from conformance.targets.fits.reading import Reading
from conformance.targets.session import Session
from conformance.targets.target import Target, resolve
from reports.measure.history.versions import Version


@contextmanager
def _within(version: Version) -> Iterator[None]:
    """A fit runs the code from where we stand, which must be among the commit's files."""
    before = dict(os.environ)
    os.environ.update(version.environment)
    try:
        with chdir(version.folder):
            yield
    finally:
        for name in version.environment:
            del os.environ[name]
        os.environ.update(before)


def _found(version: Version, pins: Pins) -> Target:
    assert version.resolver
    resolver = replace(version.resolver, pins=pins)
    return resolver.one(judged_as(version.problem), version.file, version.target.name)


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
        name = f"{version.path}:{base.source['function']}"
        target = resolve(problem, name, base.python)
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


def fitted(version: Version, base: Version | None = None) -> Version:
    """Built and ready to ask, or a `LoadError`. After a fitted `base`, it gets the same inputs."""
    if not version.resolver:
        return version
    pins = version.resolver.pins
    try:
        with _within(version):
            target = _following(version, pins, base.target) if base else _found(version, pins)
    except LoadError as error:
        raise type(error)(version.tidy(str(error))) from None
    return replace(version, target=target)
