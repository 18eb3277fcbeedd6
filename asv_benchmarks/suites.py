"""The asv suites: one class for each registry entry, with the family as its parameter.

asv finds benchmarks once, and then runs each commit's by name and by the index of the parameter.
So the implementation is in the name, where no commit can shift it, and the parameters come from
the families, which asv always takes from the working tree. The names come from the working tree's
registry too: a commit that lacks one skips it.
"""

from pathlib import Path
from typing import Any

from asv_benchmarks import catalogue, checked, meters, workloads


class _Costs:
    problem: str
    target: str
    param_names = ("family",)
    timeout = 180  # the first call may compile
    rounds, repeat, sample_time, warmup_time = 1, 5, 0.005, 0

    def setup(self, family: str) -> None:
        if "call" not in vars(self):  # asv calls this before each sample, in one process a family
            self.call = checked.CheckedCall(self.problem, self.target, family)
        self.results: list[Any] = []

    def teardown(self, family: str) -> None:
        for result in vars(self).get("results", ()):
            self.call.check(result)

    def track_steps(self, family: str) -> int:
        return int(self.call.read(meters.steps))

    def time_call(self, family: str) -> None:
        self.results = [self.call.run()]

    def peakmem_call(self, family: str) -> None:
        self.results = [self.call.run()]

    vars(track_steps)["unit"] = "steps"


class _SymbolCosts(_Costs):
    """Only plain Python can be watched symbol by symbol."""

    def track_comparisons(self, family: str) -> int:
        return int(self.call.read(meters.symbols)["comparisons"])

    def track_reads(self, family: str) -> int:
        return int(sum(self.call.read(meters.symbols)["reads"].values()))

    vars(track_comparisons)["unit"] = "comparisons"
    vars(track_reads)["unit"] = "reads"


def _suites() -> dict[str, type]:
    found = {}
    for entry in catalogue.entries_in(Path(__file__).parents[1]):
        problem, name = entry["problem"], workloads.suite_name(entry["problem"], entry["name"])
        if families := [each.name for each in workloads.workloads_of(problem)]:
            facts = {"problem": problem, "target": entry["name"], "params": [families]}
            base = _SymbolCosts if entry["origin"] == "textbook" else _Costs
            found[name] = type(name, (base,), facts | {"version": workloads.version_of(problem)})
    return found


globals().update(_suites())
