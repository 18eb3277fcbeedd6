"""A fit never hides a bug, and never fails code that is right: each shape has a twin of each."""

import pytest
from fitting import TWINS, results, thorough, usually

from conformance.checking.judge import FAILING
from conformance.output.describe import describe, headline

pytestmark = pytest.mark.usefixtures("shared_builds")

ONE_OF_EACH_SHAPE = [
    *("prints-in-sentences", "table-from-another-function", "built-in-scores"),
    *("inputs-in-the-constructor", "answer-in-a-dict", "dollar-ends-the-text", "notebook"),
    *("rosalind-data-file", "cmd-cses-string-matching", "c-buffer-and-lengths"),
    *("cpp-library-checker", "java-solution-class", "js-es-module"),
    *("costs-by-pair-built-in", "js-cses-finding-patterns", "fitting-alignment"),
    *("java-main-needs-a-library", "java-method-opens-a-file", "two-fasta-files-as-arguments"),
    *("rows-printed-in-blocks", "lcs-length-and-word", "trie-as-a-dict-of-dicts"),
    *("mismatches-in-the-name", "bad-characters-in-a-dict"),
]


def told(found):
    return "\n".join(map(describe, found))


def assert_passes(twins, found):
    assert {each.areas.get("core") for each in found} == {"pass"}, told(found)
    own = [each for each in found if each.problem == twins.problem]
    assert own, told(found)
    for result in own:
        assert all(each in " ".join(result.fit["flags"]) for each in twins.flags), told(found)
        assert result.fit["weaker"] == twins.weaker
        assert twins.weaker in headline(result)


def assert_fails(twins, found):
    failed = [each for each in found if each.areas.get("core") in FAILING]
    assert twins.problem in [each.problem for each in failed], told(found)
    assert all(twins.weaker in headline(each) for each in failed)


@pytest.mark.parametrize("name", usually(ONE_OF_EACH_SHAPE[::2], TWINS))
def test_the_right_twin_passes_with_nothing_named(name, tmp_path):
    assert_passes(twins := TWINS[name], results("", twins.right(tmp_path)))


@pytest.mark.parametrize("name", usually(["notebook"], TWINS))
def test_the_right_twin_passes_with_its_problem_named(name, tmp_path):
    assert_passes(twins := TWINS[name], results(twins.problem, twins.right(tmp_path)))


@pytest.mark.parametrize("name", usually(ONE_OF_EACH_SHAPE, TWINS))
def test_the_wrong_twin_fails_with_its_problem_named(name, tmp_path):
    assert_fails(twins := TWINS[name], results(twins.problem, twins.wrong(tmp_path)))


@pytest.mark.parametrize("name", usually(["c-demo-main", "cmd-cses-string-matching"], TWINS))
def test_the_wrong_twin_fails_with_nothing_named(name, tmp_path):
    found = results("", (twins := TWINS[name]).wrong(tmp_path))
    if twins.nameless:  # wrong answers cannot say which problem was meant
        assert all(each.failed for each in found), told(found)
    else:
        assert_fails(twins, found)


# Each of these leaves something right beside what it spoils, which a fit must not settle for.
HALF_RIGHT = {
    "the score beside right rows": ("built-in-scores", "bottom, F[n][m]", "bottom, F[i][j]"),
    "the score above right rows": ("printed-alignment", '", F[n][m]', '", F[n - 1][m - 1]'),
    "a row beside the right score": ("built-in-scores", "return top, bottom", "return top, top"),
    "a row below the right score": ("printed-alignment", "print(bottom)", "print(top)"),
    "rows without gaps": ("built-in-scores", "return top, bottom", "return s, t"),
    "the starts beside their count": ("answer-in-a-dict", "append(i)", "append(j)"),
    "the buffer beside its length": ("c-buffer-and-lengths", "found++] = i", "found++] = j"),
    "the starts in right sentences": ("prints-in-sentences", 'index", i)', 'index", i + 2)'),
    "the word beside its length": ("two-texts", "longest:end]", "longest:end - 1]"),
    "the result after right prints": ("prints-as-it-goes", "hits.append(i)", "hits = [i]"),
}
MOST_TEMPTING = [
    *("the score beside right rows", "a row beside the right score"),
    *("the starts beside their count", "the result after right prints"),
]


@pytest.mark.parametrize("spoiled", usually(MOST_TEMPTING, HALF_RIGHT))
def test_a_right_part_does_not_cover_for_a_wrong_one(spoiled, tmp_path):
    name, *bug = HALF_RIGHT[spoiled]
    assert_fails(twins := TWINS[name], results(twins.problem, twins.wrong(tmp_path, bug)))


# What a fit may not say. Nor may it find another problem, for which the bug does not matter.
NO_CONVENTION = {
    "overlaps are dropped": ("rosalind-data-file", "(t, start + 1)", "(t, start + len(t))"),
    "the last window is missed": ("answer-in-a-dict", "len(p) + 1", "len(p)"),
    "it is nearly right": ("score-alone", "return prev[-1]", "return prev[-1] - (s[0] != t[0])"),
    "long patterns are not its job": ("ends", "state = 0", "state = 0; assert len(pattern) < 9"),
    "z is not its job": ("js-only-lower-case", "index >= 26", "index >= 25"),
    "an edge of the table is free": ("score-alone", "row = [-indel * i]", "row = [0]"),
}


@pytest.mark.parametrize("is_named", [False, pytest.param(True, marks=thorough)])
@pytest.mark.parametrize("excuse", NO_CONVENTION)
def test_a_fit_may_not_say_that(excuse, is_named, tmp_path):
    name, *bug = NO_CONVENTION[excuse]
    twins = TWINS[name]
    assert_fails(twins, results(twins.problem * is_named, twins.wrong(tmp_path, bug)))


def test_a_score_too_wrong_to_show_its_scheme_gets_no_verdict(tmp_path):
    """The table that it prints is right, and must not be read in place of the score."""
    twins = TWINS["arguments"]
    [result] = results(twins.problem, twins.wrong(tmp_path, ["max(map(max, H))", "max(max(H))"]))
    assert not result.checked, describe(result)
