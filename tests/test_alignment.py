"""Alignment and approximate matching."""

from itertools import combinations
from random import Random

import pytest
from Bio import SeqIO
from fitting import usually
from support import QUICK, caught, checked, functions_in

from algorithms.alignment import counting, gotoh, myers
from algorithms.alignment.matrices import load_matrix
from algorithms.approximate import genasm
from algorithms.guards import SizeLimitError
from algorithms.libraries import biopython
from algorithms.registry import entries, lookup
from conformance.output.describe import describe
from conformance.spec.examples import facts
from conformance.spec.problems import alignment_inputs, edits, problem_named
from conformance.spec.problems import alignment_oracle as oracle
from conformance.spec.problems.alignment_inputs import Extra
from conformance.spec.trial import Trial
from conformance.spec.words import random_word

PROBLEMS = {
    **{mode: f"{mode}-alignment" for mode in ("global", "local", "semiglobal")},
    **{table: f"alignment-{table}" for table in ("count", "matrix")},
    "edit": "edit-distance",
    "approximate": "approximate-match",
}


def drawn(how_many, longest, extras=~Extra.NONE, shortest=0):
    rng = Random(5)
    for _ in range(how_many):
        pair = tuple(random_word(rng, rng.randint(shortest, longest), "ACG") for _ in "ab")
        case = alignment_inputs.scores(rng, pair, extras)
        yield case.pop("a"), case.pop("b"), case


def test_the_oracles_tables_agree_with_enumeration():
    for a, b, scores in drawn(300, 4):
        for local in (False, True):
            scheme = oracle.Scheme(**scores | {"free": ()} if local else scores)
            best = oracle.enumerated_best(a[: 4 - local], b[: 4 - local], scheme, local)
            assert oracle.tabled_best(
                a[: 4 - local], b[: 4 - local], scheme, local
            ) == pytest.approx(best)
    for a, b, scores in drawn(100, 4, Extra.TENTHS):
        scheme = oracle.Scheme(**scores)
        assert oracle.tabled_count(a, b, scheme) == oracle.enumerated_count(a, b, scheme)


def test_the_oracles_wide_rows_are_its_narrow_ones():
    for a, b, scores in drawn(100, 12, shortest=1):
        for local in (False, True):
            arguments = a, b, oracle.Scheme(**scores), local
            for wide, narrow in zip(oracle._wide_rows(*arguments), oracle._rows(*arguments)):
                assert list(wide) == pytest.approx(narrow)


def test_approximate_matchs_oracle_is_the_definition():
    for text, pattern, _ in drawn(60, 4, shortest=1):
        least = [
            min(edits.edit_distance(text[start:end], pattern) for start in range(end + 1))
            for end in range(len(text) + 1)
        ]
        assert edits.approximate_match(text, pattern, 2) == [
            [*e] for e in enumerate(least) if e[1] <= 2
        ]


@pytest.mark.parametrize(("given", "expected"), facts("all optimal alignments"))
def test_all_optimal_alignments(given, expected):
    assert sorted(map(list, counting.optimal_alignments(**given))) == expected


def test_listing_is_lazy_and_agrees_with_the_count():
    assert next(counting.optimal_alignments("A" * 200, "A" * 100, 1, -1, -2))[0] == "A" * 200
    for a, b, scores in drawn(60, 5, Extra.TENTHS):
        assert len(set(counting.optimal_alignments(a, b, **scores))) == counting.count(
            a, b, **scores
        )


def assert_agrees_with_biopython(a, b, free, **scores):
    ours = gotoh.align_semiglobal(a, b, free=free, **scores).score
    aligner = biopython._aligner("global", a, b, **scores)
    for end in free:
        setattr(aligner, biopython._FREE_ENDS[end], 0)
    assert ours == pytest.approx(aligner.align(a, b).score)  # its score() is a known failure here
    for mode, align in (("global", gotoh.align_global), ("local", gotoh.align_local)):
        assert align(a, b, **scores).score == pytest.approx(
            biopython.score(a, b, **scores, mode=mode)
        )


def test_scores_agree_with_biopython():
    for a, b, scores in drawn(300, 15, shortest=1):
        assert_agrees_with_biopython(a, b, **scores)


def test_scores_agree_with_biopython_on_proteins(data):
    with (data / "seq/NC_005816.faa").open() as file:
        proteins = sorted((str(record.seq) for record in SeqIO.parse(file, "fasta")), key=len)
    ends = [ends for size in range(5) for ends in combinations(alignment_inputs.ENDS, size)]
    scores = {"match": 0, "mismatch": 0, "gap": -1, "gap_open": -10}
    pairs = [*combinations(proteins[:6], 2), proteins[-2:]]
    for (a, b), free in zip(pairs, ends, strict=True):
        assert_agrees_with_biopython(a, b, free, **scores, matrix=load_matrix("BLOSUM62"))


@pytest.mark.parametrize(
    ("name", "problem", "solver", "matrix", "scores"),
    [
        ("BA5E", "global", "needleman-wunsch", "BLOSUM62", {"gap": -5}),
        ("BA5F", "local", "smith-waterman", "PAM250", {"gap": -5}),
        ("BA5H", "semiglobal", "semiglobal", None, {"gap": -1, "free": ["b-start", "b-end"]}),
        ("BA5J", "global", "gotoh", "BLOSUM62", {"gap": -1, "gap_open": -10}),
    ],
)
def test_published_alignments(data, name, problem, solver, matrix, scores):
    a, b = (data / f"published-answers/{name}.in").read_text().split()
    case = {"a": a, "b": b, "match": 1, "mismatch": -1, **scores}
    case |= {"matrix": load_matrix(str(data / "matrices" / matrix))} if matrix else {}
    answer = list(lookup(PROBLEMS[problem], solver).load()(**case))
    assert answer[0] == int((data / f"published-answers/{name}.out").read_text().split()[0])
    assert Trial(problem_named(PROBLEMS[problem]), case).fault(answer) is None


def test_published_edit_distance(data):
    a, b = (data / "published-answers/BA5G.in").read_text().split()
    assert myers.distance(a, b) == int((data / "published-answers/BA5G.out").read_text())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_matrix_file_as_users_save_it(tmp_path, encoding):
    (tmp_path / "m").write_bytes("# é\r\n\r\n  a  c\r\nc -2 1.5\r\n\r\na 3 -1\r\n".encode(encoding))
    assert load_matrix(str(tmp_path / "m")) == {"A": {"A": 3, "C": -1}, "C": {"A": -2, "C": 1.5}}


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("", "line of symbols"),
        ("A C\nA 1\nC 1 2", "row A"),
        ("A\nA x", "no NCBI"),
        ("A\nA nan", "finite"),
    ],
)
def test_a_bad_matrix_file_is_named(tmp_path, content, says):
    (tmp_path / "m").write_text(content)
    with pytest.raises(ValueError, match=says):
        load_matrix(str(tmp_path / "m"))


@pytest.mark.parametrize("length", [1, 8, 60])
@pytest.mark.parametrize("unit", [2**-14, 1e-12])
def test_tiny_scores_are_judged_at_their_own_scale(length, unit):
    case = {"a": "A" * length, "b": "A" * length, "match": unit, "mismatch": -unit, "gap": -unit}
    trial = Trial(problem_named("global-alignment"), case)
    assert trial.fault(length * unit) is None
    assert "too low" in trial.fault((length - 1) * unit)


def test_windows_follow_a_long_read():
    rng = Random(2)
    genome = random_word(rng, 3000, "ACGT")
    read = alignment_inputs.edited(rng, genome[500:2500], 30, "ACGT")
    case = {"genome": genome, "reads": [read], "k": 100}
    [placement] = genasm.map_reads_windowed(**case)
    assert placement[0] == 500
    assert problem_named("read-mapping").certify(case, [list(placement)]) is None


@pytest.mark.parametrize(
    "entry",
    [entry for entry in entries() if entry.entry.startswith("algorithms.alignment.")],
    ids=lambda entry: f"{entry.problem}-{entry.name}",
)
def test_large_input_is_refused(entry):
    case = {
        "a": "A" * 4 * 10**6,
        "b": "C" * 10**6,
        "match": 1,
        "mismatch": -1,
        "gap": -1,
        "free": [],
    }
    with pytest.raises(SizeLimitError):
        entry.load()(*(case[name] for name in problem_named(entry.problem).inputs))


@pytest.mark.xdist_group("aligners")
@pytest.mark.parametrize("name", functions_in("wrong_aligners"))
def test_a_wrong_solver_is_caught(name):
    result = caught(PROBLEMS[name.split("_")[0]], f"wrong_aligners:{name}", effort=0.4)
    assert result.verdict == "wrong", describe(result)


@pytest.mark.parametrize(
    ("problem", "name"),
    [
        ("global-alignment", "_other_ties"),
        ("global-alignment", "_rounded_for_show"),
        ("edit-distance", "_plain_recursion"),
    ],
)
def test_an_unusual_solver_passes(problem, name):
    result = checked(problem, f"wrong_aligners:{name}", effort=QUICK)
    assert result.verdict == "pass", describe(result)


@pytest.mark.parametrize("seed", usually([0], range(2)))
def test_a_target_without_optional_inputs_meets_every_size(tmp_path, seed):
    (tmp_path / "short.py").write_text(
        "from Bio.Align import PairwiseAligner\n"
        "def score(a, b, match, mismatch, gap):\n"
        "    aligner = PairwiseAligner(match=match, mismatch=mismatch, gap_score=gap)\n"
        "    return aligner.score(a[:30_000], b) if a and b else gap * len(a + b)\n"
    )
    result = caught("global-alignment", f"{tmp_path}/short.py:score", seed=seed, effort=0.5)
    assert result.verdict == "wrong"
    assert len(result.failure.input["a"]) > 30_000
