"""Many patterns, text indexes, the BWT and repeats."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import QUICK, caught, checked, functions_in

from algorithms.guards import SizeLimitError
from algorithms.indexes import bwt, doubling, insertion, lcp, sais
from algorithms.indexes.array_search import WithLcp
from algorithms.indexes.backward_search import END, CountArraySearch, LastToFirstSearch
from algorithms.indexes.fm_index import FMIndex
from algorithms.indexes.kmer_index import KmerIndex
from algorithms.indexes.suffix_tree import CompressedTrie
from algorithms.indexes.suffix_trie import SuffixTrie
from algorithms.indexes.ukkonen import UkkonenTree
from algorithms.multi.trie import Trie
from algorithms.registry import implementations
from algorithms.repeats import on_array, on_tree
from asv_benchmarks.texts import fibonacci_word, lambda_genome
from conformance.output.describe import describe
from conformance.spec.examples import facts
from conformance.spec.problems import suffixes
from conformance.spec.problems.exact import occurrences
from conformance.spec.trial import Trial

PROBLEMS = [
    *("multi-match", "collection-match", "failure-links", "suffix-array", "lcp-array", "bwt"),
    *("inverse-bwt", "last-to-first", "longest-common-substring", "maximal-repeats"),
]
OURS = [entry for entry in implementations("text-index") if entry.origin == "textbook"]


def each_fact(title):
    return pytest.mark.parametrize(("given", "expected"), facts(title))


@each_fact("trie nodes, the root included")
def test_trie_nodes(given, expected):
    assert len(Trie(**given).children) == expected


@each_fact("suffix tree leaves")
@pytest.mark.parametrize("build", [CompressedTrie, UkkonenTree])
def test_suffix_tree_leaves(build, given, expected):
    tree = build(given["text"].removesuffix("$"))  # the tree has an end mark of its own
    assert len(list(tree.leaves(tree.root))) == expected


@each_fact("count array")
def test_count_array(given, expected):
    counts = CountArraySearch(bwt.inverse(given["column"])[:-1]).counts
    columns = [counts[END if symbol == "$" else ord(symbol)] for symbol in given["alphabet"]]
    assert [list(row) for row in zip(*columns)] == expected


@each_fact("backward search rows, both ends included")
@pytest.mark.parametrize("build", [LastToFirstSearch, CountArraySearch, FMIndex])
def test_backward_search_rows(build, given, expected):
    rows = build(given["text"][:-1]).rows(given["pattern"])
    assert [rows[0], rows[-1]] == expected


@each_fact("checkpoint rows and partial suffix array (row: position), every 5")
def test_checkpoints_and_samples(given, expected):
    index = FMIndex(given["text"][:-1], checkpoint_step=5, sample_step=5)
    full = CountArraySearch(given["text"][:-1]).counts
    for symbol, counts in index.checkpoints.items():
        assert list(counts) == [full[symbol][row] for row in expected["checkpoints"]]
    assert {str(row): position for row, position in index.samples.items()} == expected["kept"]


words = st.text("ab$", max_size=30)
patterns = st.text("ab$", min_size=1, max_size=4)


@pytest.mark.parametrize("entry", OURS, ids=lambda entry: entry.name)
@given(words, patterns)
def test_every_index_counts(entry, text, pattern):
    assert entry.load()(text).count(pattern) == len(occurrences(text, pattern))


@given(words, patterns, st.integers(1, 9), st.integers(1, 9))
def test_any_steps_and_any_k(text, pattern, first, second):
    assert sorted(FMIndex(text, first, second).locate(pattern)) == occurrences(text, pattern)
    assert sorted(KmerIndex(text, first).locate(pattern)) == occurrences(text, pattern)


@given(words)
def test_both_constructions_give_one_tree(text):
    def shape(tree):
        nodes = tree.nodes(tree.root)
        return sorted((repr(tree.text[n.position :][: n.depth]), n.length) for n in nodes)

    assert shape(UkkonenTree(text)) == shape(CompressedTrie(text))


@given(words)
def test_the_oracle_for_long_texts_is_the_definition(text):
    assert suffixes.sorted_by_ranks(text) == suffixes.suffix_array(text)


def test_the_certificate_of_a_long_suffix_array_can_fail():
    text = fibonacci_word(5000)
    order, certify = sais.suffix_array(text), suffixes.SUFFIX_ARRAY.certify
    assert certify({"text": text}, order) is None
    for wrong in (
        order[1:],
        [order[1], *order[1:]],
        [*order[:70], order[71], order[70], *order[72:]],
    ):
        assert certify({"text": text}, wrong)


@pytest.mark.parametrize("text", ["A" * 10**5, fibonacci_word(10**5), lambda_genome()], ids=len)
def test_large_texts(text):
    pattern = text[1000:1500]
    for build in (UkkonenTree, WithLcp, FMIndex):
        assert build(text).count(pattern) == len(occurrences(text, pattern))
    assert Trial(suffixes.SUFFIX_ARRAY, {"text": text}).fault(doubling.suffix_array(text)) is None


@pytest.mark.parametrize(
    "build",
    [SuffixTrie, CompressedTrie, insertion.suffix_array, lcp.by_comparing, bwt.by_rotations],
)
def test_quadratic_methods_refuse_large_input(build):
    with pytest.raises(SizeLimitError, match="at most"):
        build("A" * 10**5 + "$")


def test_published_answers(data):
    def read(name):
        return [
            (data / f"published-answers/{name}.{end}").read_text().split() for end in ("in", "out")
        ]

    (text, *listed), starts = read("BA9B")
    for entry in implementations("multi-match"):
        if entry.origin == "textbook" and entry.limit != "n up to 1,500":
            assert sorted({s for s, _ in entry.load()(text, listed)}) == [*map(int, starts)]
    for module in (on_tree, on_array):
        [text], [repeat] = read("BA9D")
        assert max(module.maximal_repeats(text), key=len) == repeat
        texts, [common] = read("BA9E")
        found = module.longest_common_substring(texts)
        assert len(found) == len(common)
        assert all(found in text for text in texts)
    [text], order = read("BA9G")
    for module in (insertion, doubling, sais):
        assert module.suffix_array(text) == [int(start.strip(",")) for start in order]
    [text], [column] = read("BA9I")
    assert (bwt.from_suffix_array(text), bwt.inverse(column)) == (column, text)
    (column, *listed), counts = read("BA9M")
    index = FMIndex(bwt.inverse(column)[:-1])
    assert [index.count(pattern) for pattern in listed] == [*map(int, counts)]


@pytest.mark.xdist_group("indexes")
@pytest.mark.parametrize("name", functions_in("wrong_indexes"))
def test_a_wrong_solver_is_caught(name):
    problem = next(problem for problem in PROBLEMS if problem.startswith(name.split("_")[0]))
    result = caught(problem, f"wrong_indexes:{name}", effort=0.5)
    assert result.verdict == "wrong", describe(result)


def test_every_longest_common_substring_passes():
    result = checked("longest-common-substring", "wrong_indexes:_last_of_the_longest", effort=QUICK)
    assert result.verdict == "pass", describe(result)


def test_a_cubic_inverse_bwt_is_slow_and_not_wrong(tmp_path):
    (tmp_path / "slow.py").write_text(
        "def invert(column):\n"
        "    rows = [''] * len(column)\n"
        "    for _ in column:\n"
        "        rows = [c + row for c, row in zip(column, rows)]\n"
        "        rows.sort(key=lambda row: [-1 if c == '$' else ord(c) for c in row])\n"
        "    return rows[0][1:] + '$'\n"
    )
    result = checked("inverse-bwt", f"{tmp_path}/slow.py:invert")
    assert result.verdict == "pass", result.failure
