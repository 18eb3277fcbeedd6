"""The search for a file's fits: try the candidates on the probes, cheapest first, and choose."""

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from math import inf

from conformance.errors import LoadError, MisfitError, NoAnswerError, UsageError
from conformance.spec.problem import Problem
from conformance.targets.fits.arguments import Op
from conformance.targets.fits.bench import Bench, Tried
from conformance.targets.fits.candidates import Source
from conformance.targets.fits.choosing import Chooser
from conformance.targets.fits.conventions import TERMINATED
from conformance.targets.fits.domain import Domain, fixed_input
from conformance.targets.fits.explaining import Explainer
from conformance.targets.fits.fit import Fit, Link, is_within
from conformance.targets.fits.layouts import file_names, is_output
from conformance.targets.fits.match import MOST, PLAIN, Candidate, Match
from conformance.targets.fits.misfit import is_mute, misfit, passed_over
from conformance.targets.fits.reach import alphabet_of, limits_of, require_most
from conformance.targets.fits.reading import Origin, Reading, base_name
from conformance.targets.fits.styles import shortcoming
from conformance.targets.fits.ways import Call, Run
from conformance.targets.languages.language import Purpose, Runner
from conformance.targets.outcome import Status
from conformance.targets.session import runner_session
from conformance.targets.target import Target

_SECONDS = 1.2
_SECONDS_IN_VAIN = 3.0
"""While nothing fits, to go on is better than to give up."""
_MOST_LATE = 3
"""Timeouts after which a snippet, or a way into the program, is given up."""
_MOST_SNIPPETS = 150
_DEARER = 2.0
"""Once an entry fits, guesses that cost this much more are not tried."""


def _stretches(candidate: Candidate, speaks_of_end: bool) -> bool:
    """A shorter length, or a `$` after the text, would paper over a read past its end."""
    arguments = getattr(candidate.way, "arguments", ())
    is_short = isinstance(candidate.way, Call) and any(each.op is Op.LAST for each in arguments)
    is_unasked = len(candidate.problem.inputs) > 1 or not speaks_of_end
    return is_short or (candidate.ending == TERMINATED and is_unasked)


def _is_worth_trying(candidate: Candidate, leaders: Mapping[str, Match], clue: int) -> bool:
    """`leaders` has the best match so far of each entry that fits."""
    if not (leader := leaders.get(candidate.entry.label)):
        return clue == 2 or (
            candidate.cost <= min((each.cost for each in leaders.values()), default=inf) + _DEARER
        )
    is_same_task = isinstance(candidate.way, Run) and candidate.problem is leader.problem
    if leader.is_perfect or (is_same_task and leader.share == 1 and not leader.stumbles):
        return False
    return candidate.cost <= leader.candidate.cost + 1.5 * _DEARER


class Search:
    def __init__(self, source: Source, problems: Sequence[Problem], memory: int) -> None:
        self._source, self._problems, self._memory = source, problems, memory
        self._language, self._pins = source.language, source.pins
        self._fixed = tuple(fixed_input(problems[0], each) for each in source.pins.fix)
        reads = source.pins.reads
        if reads in (".", "..") or (
            reads and not is_within(reads) and not self._language.redirects
        ):
            raise UsageError(f"--opens needs a file under the program's own folder, not {reads}")
        self._candidates = source.candidates(problems)
        self._runner = self._build()
        outputs = {base_name(name) for name in file_names(source.survey) if is_output(name)}
        outputs -= set(map(base_name, source.survey.opened))
        if self._pins.answer and (file := Reading.parsed(problems[0], self._pins.answer).file):
            outputs = {file}
        self._outputs = tuple(sorted(outputs))

    def _build(self) -> Runner:
        ways = (candidate.way for candidate in self._candidates)
        snippets = list(dict.fromkeys(way.snippet for way in ways if way.snippet))
        wanted = snippets[:_MOST_SNIPPETS] if self._language.compiled else snippets
        runner = self._language.build(wanted, Purpose.CHECK)
        if self._pins.call and runner.rejected:
            raise LoadError(f"--call does not compile: {next(iter(runner.rejected.values()))}")
        usable = set(wanted) - runner.rejected.keys()
        self._candidates = [
            each for each in self._candidates if not each.way.snippet or each.way.snippet in usable
        ]
        return runner

    def _bench(self, stack: ExitStack, runner: Runner) -> Bench:
        session = runner_session(self._language, runner, self._outputs, self._memory)
        return Bench(stack.enter_context(session))

    def _matches(self, bench: Bench, explainer: Explainer) -> list[Match]:
        """The best for each entry and problem."""
        best: dict[tuple[str, str], Match] = {}
        leaders: dict[str, Match] = {}
        identified: set[str] = set()  # the name and the form of the answers agree on a problem
        speaks_of_end = "$" in self._language.text()
        late: Counter[object] = Counter()
        for candidate in self._candidates:
            label, way = candidate.entry.label, candidate.way
            channel = (
                (way.reads, way.arguments[:1], way.snippet) if isinstance(way, Run) else way.snippet
            )
            is_due = not leaders or (isinstance(way, Call) and candidate.cost <= PLAIN)
            if (
                bench.spent > (_SECONDS_IN_VAIN if is_due else _SECONDS)
                or late[channel] >= _MOST_LATE
            ):
                continue
            clue = self._source.clue(candidate.problem, candidate.entry)
            if not _is_worth_trying(candidate, leaders, clue) or (label in identified and not clue):
                continue
            if label in leaders and _stretches(candidate, speaks_of_end):
                continue
            spent = bench.spent
            if match := explainer.best(candidate):
                key = label, candidate.problem.name
                best[key] = max(best.get(key, match), match, key=lambda each: each.rank)
                identified |= {label} if match.formed and clue == 2 else set()
                if match.share >= MOST:
                    leaders[label] = max(leaders.get(label, match), match, key=lambda e: e.rank)
            elif bench.spent > spent and explainer.tried[-1][2].exhausted:
                late[channel] += 1
        return list(best.values())

    def _as_pinned(self, tried: Sequence[Tried]) -> list[Match]:
        """With nothing left to infer, the user's word stands, whatever the probes show."""
        [problem, *_], pins = self._problems, self._pins
        if not (pins.answer and (pins.call or pins.stdin) and self._candidates):
            return []
        candidate, reading = self._candidates[0], Reading.parsed(problem, pins.answer)
        known = candidate.way.gives | dict(self._fixed).keys()
        known |= {"match", "mismatch"} if "matrix" in known else set()
        gives_nothing = all(
            not reading.taken(each.answer) and reading.origin is not Origin.RETURNED
            if each.answered
            else each.status is Status.ERROR and not each.traceback  # the call itself is at fault
            for *_, each in tried
        )
        if gives_nothing or not all(
            name in known or f"{name}[0]" in known for name in problem.inputs
        ):
            return []
        two = [("texts", "2")] * ("texts[0]" in known)
        return [Match(candidate, reading, tuple(dict([*two, *self._fixed]).items()))]

    def targets(self, purpose: Purpose) -> list[tuple[Problem, Target]]:
        """One for each entry that fits, or a `LoadError` that says what was tried."""
        runner, source = self._runner, self._source
        with ExitStack() as stack:
            lenient = replace(runner, environment={**runner.environment, **runner.lenient})
            bench = strict = self._bench(stack, lenient)
            notes = [
                *dict.fromkeys([*source.survey.notes, *bench.session.greeting.get("notes", ())])
            ]
            explainer = Explainer(bench, self._pins.answer, self._fixed)
            matches, rival = self._matches(bench, explainer), explainer.rival
            tried = list(explainer.tried)

            def stands_alone(match: Match) -> bool:
                return purpose is Purpose.CHECK and bench.stands_alone(match)

            chooser = Chooser(source, len(self._problems) == 1, rival, stands_alone)
            chosen = chooser.siblings(chooser.chosen(matches), matches, tried)
            chosen = chooser.counters(chosen, tried)
            chosen = chosen or self._as_pinned(tried) or chooser.overrunning(tried)
            if not chosen:
                if source.survey.obstacle:
                    raise LoadError(source.survey.obstacle)
                kind = NoAnswerError if not notes and is_mute(source, tried) else MisfitError
                raise kind(misfit(source, self._problems, tried, runner, notes, rival))
            if runner.lenient:
                strict = self._bench(stack, runner)
            unfitted, others = passed_over(matches, chosen, chooser)
            return [self._frozen(each, strict, purpose, unfitted, others, notes) for each in chosen]

    def _frozen(
        self,
        match: Match,
        bench: Bench,
        purpose: Purpose,
        unfitted: tuple[str, ...],
        others: Sequence[str],
        loading: Sequence[str],
    ) -> tuple[Problem, Target]:
        language, candidate, reading = self._language, match.candidate, match.reading
        runner = self._runner
        notes = (*others, *loading) if isinstance(candidate.way, Call) else tuple(others)
        if purpose is not Purpose.CHECK:
            snippets = [candidate.way.snippet] if candidate.way.snippet else []
            runner = language.build(snippets, purpose)
        alphabet = "" if self._pins.alphabet else alphabet_of(match, bench)
        limits = tuple(limits_of(match, bench))
        require_most(candidate.problem, limits)
        weaker = reading.weaker if shortcoming(candidate.problem, reading.weaker) else ""
        target = Target(
            "",
            runner.command,
            python=language.python,
            home=language.path.parent,
            link=Link(language, runner, (reading.file,) * (reading.origin is Origin.WRITTEN)),
            fit=Fit(candidate.way, reading, candidate.entry.label, notes, unfitted),
            domain=Domain(match.fixed, alphabet, self._pins.where, limits, weaker),
        )
        return candidate.problem, target
