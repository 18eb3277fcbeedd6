"""One entrant in a comparison: its worker, its runs, and what it answered."""

import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from conformance.checking.examiner import Examiner
from conformance.checking.judge import UNANSWERED, Verdict
from conformance.errors import LoadError
from conformance.spec.problem import Case
from conformance.targets.outcome import Outcome, Status
from conformance.targets.session import Probe, Session
from conformance.targets.target import Target
from reports.measure.comparison.job import Budget, Job, probe
from reports.measure.comparison.standing import Estimate, Standing, Unranked
from reports.measure.fitted import has_jit, respelled, runs_afresh, warm

_SMALL = 64
_BURST_SECONDS = 0.05
_BURST_RUNS = 25
_REFUSAL_SECONDS = 0.02
_LATE_SECONDS = 1.5


def _small_case(job: Job) -> Case:
    """Another input of the same sort: it gets imports and compilation done, and no answer kept."""
    problem = job.problem
    few = {k: v[:4] if isinstance(v, list) else v for k, v in job.cases[0].items()}
    small = problem.map_words(few, lambda word: word[: min(_SMALL, len(word) // 2)] + word[-1:])
    small = respelled(problem, small)
    return problem.draw(Random(0)) if problem.objection(small) else small


def _roughly(seconds: float) -> str:
    """Two digits, which is as much as an estimate has."""
    units = (("years", 365 * 86400), ("days", 86400), ("h", 3600), ("min", 60))
    unit, size = next((each for each in units if seconds >= 2 * each[1]), ("s", 1))
    return f"{float(f'{seconds / size:.2g}'):,g} {unit}"


def _unseen(job: Job, cut: int) -> Job:
    """Nearly the same work, with no answer that could have been kept."""
    problem = job.problem

    def shortened(case: Case) -> Case:
        longest = max(map(len, problem.words(case)), default=0)
        other = problem.map_words(case, lambda word: word[cut * (len(word) == longest) :])
        return case if problem.objection(other) else other

    return Job(problem, list(map(shortened, job.cases)))


def _was_loading(outcome: Outcome) -> bool:
    """Our worker charges nothing for a call in which something was imported or compiled."""
    return outcome.seconds == 0


class Entrant:
    def __init__(self, job: Job, target: Target, budget: Budget) -> None:
        self.job, self.target, self.budget = job.posed_to(target), target, budget
        self._session = Session(job.problem, target, budget.memory, budget.threads)
        self._limit = budget.seconds * budget.threads  # the worker counts processor time
        self._first: dict[str, Any] = {}
        self._spent = 0.0
        self._allowed = budget.seconds
        self.used = 0.0
        """The seconds of its rehearsals and its first run, without loading and compiling."""
        self.stopped: Standing | None = None
        """Why it is out of the race."""
        self.remembers = False
        """It answers a repeated input from memory, so each run needs a new process."""
        self.peak: int | None = None
        self.readings: list[dict[str, Any]] = []
        self.answers: list[list[Any]] = []
        """The distinct results of its runs. Each is a list of one answer a case."""

    def close(self) -> None:
        self._session.finish()

    def stop(self, verdict: Verdict | Unranked, reason: str) -> None:
        self.stopped = Standing(verdict, reason)
        self.close()

    def rule_out(self, estimate: Estimate) -> None:
        basis = f"estimated at {_roughly(estimate.seconds)} from {estimate.symbols:,} symbols"
        if estimate.seconds > self.budget.seconds:
            self.stopped = Standing(Verdict.TIMEOUT, f"too slow: {basis}", estimate)
        else:
            self.stopped = Standing(Verdict.SKIPPED, f"no time left: {basis}", estimate)
        self.close()

    def launch(self) -> None:
        """Begin to load. `load` waits for that, and reports what went wrong."""
        entry = self.target.implementation
        if not entry or entry.installed:
            with suppress(LoadError):
                self._session.launch()

    def load(self) -> None:
        """Start the worker. A user's target that does not load is a `LoadError`."""
        try:
            reason = self.job.objection(Examiner(self._session))
        except LoadError as error:
            if self.target.origin == "user":
                raise
            reason = str(error)
        if reason:
            self.stop(Verdict.SKIPPED, reason)

    def _succeeded(self, outcome: Outcome) -> bool:
        """The judge's verdict on a missing answer stands, unless a limit of ours is the cause."""
        if outcome.status is Status.TIMEOUT:
            self.stop(Verdict.TIMEOUT, f"cut off after {self.budget.seconds:g} s")
        elif outcome.status is Status.MEMORY:
            self.stop(Unranked.MEMORY, outcome.message)
        elif outcome.status is Status.OVERSIZED and not self.target.is_program:
            self.stop(
                Verdict.SKIPPED, "its answer is too long to carry; a numpy array has no such limit"
            )
        elif outcome.status is Status.OVERSIZED and self.target.fit:
            self.stop(Verdict.SKIPPED, "its answer is too long to carry")
        elif not outcome.answered:
            self.stop(UNANSWERED[outcome.status], outcome.message)
        return outcome.answered

    def call_once(self) -> None:
        """On a small input, which gets its imports and compiling done."""
        if not (self.stopped or self._session.history):
            self._session.ask(_small_case(self.job), min(self._limit, 2.0), most_items=10**6)

    def try_size_limit(self) -> None:
        """Let it refuse the job, as no smaller one would show. Plain Python is cheap to stop."""
        entry = self.target.implementation
        if not self.stopped and entry and entry.limit and entry.origin == "textbook":
            self.call_once()
            if self.job.hand_to(self._session).answered:
                outcome = self._session.ask({}, _REFUSAL_SECONDS, self._rehearsal)
                if outcome.refused:
                    self._succeeded(outcome)

    @property
    def _rehearsal(self) -> Probe:
        return probe("rehearsed", problem=self.job.problem.name)

    def rehearse(self, job: Job, limit: float) -> float | None:
        """A smaller job's processor time a thread, at most `limit`. Nothing here is a verdict."""
        if self.target.is_program:
            return None
        self.call_once()
        if not job.hand_to(self._session).answered:
            return None
        ask = partial(self._session.ask, {}, limit * self.budget.threads, self._rehearsal)
        if (outcome := ask()).answered and _was_loading(outcome):
            outcome = ask()
        self.used += outcome.seconds
        if outcome.answered:
            return float(outcome.reading) / self.budget.threads
        self._session.close()  # it may have been stopped halfway
        return limit if outcome.status is Status.TIMEOUT else None

    def _prepare(self) -> bool:
        self.call_once()
        if has_jit(self.target):
            warm(self._session, _unseen(self.job, 1).cases[0], min(self._limit / 3, 2.0))
        return self.target.is_program or self._succeeded(self.job.hand_to(self._session))

    def _time_program(self) -> Outcome:
        """From outside, so its reading and writing of JSON count."""
        began = time.perf_counter()
        outcome = self.job.solve(self._session, self._limit)
        reading = {"seconds": time.perf_counter() - began, "cpu": None, "build": None}
        return replace(outcome, answer=[outcome.answer], reading=reading)

    def _time_fitted(self, burst: bool) -> Outcome:
        """By its runner's clock, which leaves out JSON. Of a burst of short runs, the median."""
        runs: list[Outcome] = []
        ends = time.perf_counter() + _BURST_SECONDS * burst
        while not runs or (len(runs) < _BURST_RUNS and time.perf_counter() < ends):
            if not (outcome := self.job.solve(self._session, self._limit)).answered:
                return outcome
            runs.append(outcome)
        reading = {"seconds": median(run.seconds for run in runs), "cpu": None, "build": None}
        return Outcome(Status.ANSWER, [run.answer for run in runs], reading=reading)

    def _time_function(self, weigh: bool, burst: bool) -> Outcome:
        options = {"problem": self.job.problem.name, "forget": self.target.origin == "user"}
        if self.budget.triage:  # the overhead of a large job may be several times the limit
            options["limit"] = self._limit + min(self.job.overhead, _LATE_SECONDS)
        with TemporaryDirectory(prefix="stringcheck-") as folder:
            timed = probe("timed", weigh=weigh, burst=burst, folder=folder, **options)
            outcome = self._session.ask({}, self._limit + self.job.overhead, timed)
            if outcome.reading:
                outcome.reading["loading"] = _was_loading(outcome)
            for i, j, kind in outcome.reading["spilled"] if outcome.reading else ():
                content = Path(folder, f"{i}-{j}").read_bytes()
                outcome.answer[i][j] = memoryview(content).cast(kind).tolist()
        return outcome

    def _run(self, weigh: bool = False, burst: bool = False) -> dict[str, Any] | None:
        if self.target.fit:
            outcome = self._time_fitted(burst)
        elif self.target.is_program:
            outcome = self._time_program()
        else:
            outcome = self._time_function(weigh, burst)
        if not self._succeeded(outcome):
            self.used += outcome.seconds
            return None
        reading: dict[str, Any] = outcome.reading
        for result in outcome.answer:
            if result not in self.answers:
                self.answers.append(result)
        if weigh:
            self.peak = reading.get("peak")
        return reading

    def warm_up(self) -> None:
        """The first run gives the answer and the peak memory. It is timed only if it is long."""
        if self.stopped or not self._prepare() or not (first := self._run(weigh=True)):
            return
        if first.get("loading") and self.target.origin != "user":
            first = self._run(weigh=True) or first
        self._first = first
        self.used += min(first["seconds"], first["cpu"] or first["seconds"])
        self.allow(self.budget.seconds)

    @property
    def first_seconds(self) -> float:
        """Infinite before its first run, and once it is out of the race."""
        return inf if self.stopped else float(self._first.get("seconds", inf))

    def allow(self, seconds: float) -> None:
        """Set the time for its runs. The first counts as one if it took over a third of that."""
        self._allowed = seconds
        if not self.readings and self.first_seconds > seconds / 3:
            self._keep(self._first)

    def _keep(self, reading: dict[str, Any]) -> None:
        self.readings.append(reading)
        self._spent += reading["seconds"]
        if not self.wants_more:
            self._session.close()

    @property
    def wants_more(self) -> bool:
        runs = len(self.readings)
        in_time = runs == 0 or self._spent * (runs + 1) / runs <= self._allowed
        return not self.stopped and runs < self.budget.runs and in_time

    def sample(self) -> None:
        """One more timed run."""
        if self.remembers:
            self._session.close()
            if not self._prepare():
                return
        reading = self._run(burst=not self.remembers)
        if reading and not self.remembers and self._is_recalled(reading):
            self.remembers = True
            self.sample()
        elif reading:
            self._keep(reading)

    def _is_recalled(self, reading: dict[str, Any]) -> bool:
        if runs_afresh(self.target):
            return False
        meter = "seconds" if reading["cpu"] is None else "cpu"
        slow = 5 * reading[meter] + 0.002
        if self.target.origin != "user" or self._first[meter] <= slow:
            return False
        if has_jit(self.target):  # its first run may have been slow for want of compiling
            others = (_unseen(self.job, cut).solve(self._session, self._limit) for cut in (2, 3))
            return all(outcome.seconds > slow for outcome in others)
        return True
