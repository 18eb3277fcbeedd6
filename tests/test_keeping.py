"""What is kept between runs is what would have been made."""

import pytest

from conformance import keeping
from conformance.inputs.drawing import hypothesis_cases, problem_cases
from conformance.inputs.strategies import strategy_for
from conformance.keeping import kept


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("STRINGCHECK_CACHE", str(tmp_path))
    return tmp_path / "inputs"


def test_a_value_is_made_once_for_its_ingredients():
    assert kept(["a", 1], lambda: ["\ud800", 0.1]) == ["\ud800", 0.1]
    assert kept(["a", 1], pytest.fail) == ["\ud800", 0.1]
    assert kept(["a", 2], lambda: []) == []


@pytest.mark.parametrize("spoil", [lambda d: b"", lambda d: d[:-1], lambda d: d[:-2] + b"3]"])
def test_a_damaged_value_is_made_again(cache, spoil):
    kept([], lambda: [1, 2])
    [file] = cache.iterdir()
    file.write_bytes(spoil(file.read_bytes()))
    assert kept([], lambda: [1, 2]) == [1, 2]


def test_a_cache_that_cannot_be_written_costs_only_time(cache):
    cache.write_text("no folder")
    assert kept([], lambda: 1) == 1


def test_only_so_many_values_stay(cache, monkeypatch):
    monkeypatch.setattr(keeping, "_MOST_KEPT", 2)
    for i in range(4):
        kept([i], list)
    assert len(list(cache.iterdir())) == 2


@pytest.mark.parametrize("name", ["multi-match", "semiglobal-alignment"])
def test_kept_draws_are_those_of_the_seed(name):
    for how_many, seed in (20, 0), (20, 1), (25, 0):
        drawn = repr(hypothesis_cases(strategy_for(name, extras=True), how_many, seed))
        assert [repr(problem_cases(name, how_many, seed)) for _ in "12"] == [drawn, drawn]
