"""What a problem's file says of each input. It is asked once, and within a budget of steps."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

from conformance.spec.answers import brief
from conformance.spec.own.process import SECONDS, Process, Reply
from conformance.spec.problem import Case

PATIENT = 10_000_000
"""Steps for an input that the user or the strategy gives."""
_STEPS = 600_000
_LONGEST = 2**16
_SYMBOLS_A_STEP = 64
_SECONDS = 3.0


def _key(case: Case) -> bytes:
    return hashlib.blake2b(json.dumps(case, sort_keys=True).encode(), digest_size=16).digest()


def _size(case: Case) -> int:
    return sum(len("".join(value)) for value in case.values() if not isinstance(value, int))


def shown(case: Case) -> str:
    return ", ".join(f"{name}={brief(value)}" for name, value in case.items())


def steps_for(case: Case) -> int:
    """The budget for an input of our making. A step that slices or searches takes longer on a long
    input, so such an input gets fewer."""
    size = _size(case)
    return 0 if size > _LONGEST else _STEPS * 4000 // (4000 + size)


class Oracle:
    def __init__(self, process: Process) -> None:
        self.process = process
        self._replies: dict[tuple[bytes, bool], Reply] = {}
        self._own: dict[bytes, bool] = {}
        """The inputs that the file itself gave, each with whether it is worth patience."""

    def is_own(self, case: Case) -> bool:
        return _key(case) in self._own

    def ask(self, case: Case, patient: bool = False) -> Reply:
        """Its value is every right answer, tagged, or None if the case is not valid."""
        key = _key(case)
        patient = self._own.get(key, patient)
        if patient and (hasty := self._replies.get((key, False))) and not hasty.costly:
            return hasty
        if (key, patient) not in self._replies:
            self._replies[key, patient] = self._asked(case, patient)
        return self._replies[key, patient]

    def _asked(self, case: Case, patient: bool) -> Reply:
        if patient:
            return self.process.ask("answers", case=case, most=PATIENT, scan=0)
        if not (most := steps_for(case)):
            return Reply(fault="it takes too long", costly=True)
        scan = _size(case) // _SYMBOLS_A_STEP
        return self.process.ask("answers", _SECONDS, case=case, most=most, scan=scan)

    def vouched(self, case: Case, giver: str, patient: bool = True) -> Reply:
        """For an input that the file gave, on which its function has no excuse to fail."""
        self._own.setdefault(_key(case), patient)
        reply = self.ask(case)
        if reply.fault and (patient or not reply.costly):
            advice = ". Make those inputs smaller, or mend the function" * reply.costly
            fault, _, place = reply.fault.partition("\n")
            where = f"on {shown(case)}, from {giver}"
            raise self.process.blame(f"{where}: {fault}{advice}\n{place}".rstrip())
        return reply

    def drawn(self, how_many: int, seed: int, steps: int) -> list[Case]:
        """The strategy's distinct valid inputs, or the first of them that so many steps answer."""
        reply = self.process.ask("draw", SECONDS + how_many / 20, how_many=how_many, seed=seed)
        if reply.fault:
            raise self.process.blame(f"while drawing inputs: {reply.fault}")
        cases = []
        for case in _distinct(reply.value):
            answered = self.vouched(case, "the strategy")
            cases += [case] * bool(answered.value)
            if (steps := steps - answered.steps) < 0:
                break
        return cases


def _distinct(cases: Iterable[dict[str, Any]]) -> Iterable[Case]:
    return {_key(case): case for case in cases}.values()
