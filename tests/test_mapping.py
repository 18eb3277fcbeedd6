import pytest
from support import QUICK, caught, checked, functions_in

from algorithms.guards import SizeLimitError
from algorithms.mapping import scan, seeds
from algorithms.mapping.mutations import call_mutations, mutations
from algorithms.mapping.placement import reverse_complement, runs
from asv_benchmarks.texts import lambda_genome
from conformance.output.describe import describe
from reports.measure.studies.mapping import STUDIES, accuracy
from reports.render.study_plots import draw_study

pytestmark = pytest.mark.xdist_group("read-mapping")
MAPPERS = [seeds.with_kmer_index, seeds.with_fm_index, scan.map_reads]
GENOME = "GATCCTAAAGCGTACGGTCA"


@pytest.mark.parametrize("name", functions_in("wrong_mappers"))
def test_wrong_mappers_are_caught(name):
    assert caught("read-mapping", f"wrong_mappers:{name}", effort=QUICK).verdict == "wrong"


@pytest.mark.parametrize("name", functions_in("unusual_mappers"))
def test_unusual_mappers_pass(name):
    result = checked("read-mapping", f"unusual_mappers:{name}", effort=QUICK)
    assert result.verdict == "pass", describe(result)


@pytest.mark.parametrize("mapper", MAPPERS)
def test_the_better_strand_wins_and_ties_go_forward(mapper):
    reads = ["CCTAAAGC", "GCTTTAGG", "GTAC", "GTACC", "TTTTTTTT"]
    assert mapper(GENOME, reads, 0, both_strands=True) == [
        (3, "8=", "+"),
        (3, "8=", "-"),
        (11, "4=", "+"),
        None,
        None,
    ]
    assert mapper("AAACAGGGGGTTT", ["AAACC"], 1, both_strands=True) == [(8, "5=", "-")]


def test_the_scan_refuses_a_large_table():
    with pytest.raises(SizeLimitError):
        scan.map_reads("A" * 10**6, ["A" * 100], 1)


@pytest.mark.parametrize(
    ("read", "cigar", "expected"),
    [
        ("CCTAGAGC", "8M", [(7, "substitution", "A", "G")]),
        ("CCTAAGC", "5=1D2=", [(6, "deletion", "A", "")]),
        ("CCTAGC", "3=1D1=1D2=", [(6, "deletion", "AA", "")]),
        ("CCTAAAAGC", "6=1I2=", [(6, "insertion", "", "A")]),
        ("CCTGAGC", "3=1X1=1D2=", [(6, "substitution", "A", "G"), (7, "deletion", "A", "")]),
    ],
)
def test_mutations_are_in_genome_coordinates(read, cigar, expected):
    assert mutations(GENOME, read, (3, cigar)) == expected
    assert mutations(GENOME, reverse_complement(read), (3, cigar, "-")) == expected
    assert mutations(GENOME, reverse_complement(read), [3, cigar, "-"]) == expected  # from JSON


def test_a_call_needs_a_majority():
    def calls(changed, unchanged):
        reads = ["CCTAGAGC"] * changed + ["CCTAAAGC"] * unchanged
        return call_mutations(GENOME, [*reads, "T"], [(3, "8M")] * len(reads) + [None])

    assert calls(3, 2) == [(7, "substitution", "A", "G", 3, 5)]
    assert calls(2, 2) == calls(1, 0) == []


def test_a_placement_that_does_not_fit_is_refused():
    with pytest.raises(ValueError, match="does not fit"):
        mutations(GENOME, "ACGT", (18, "4M"))


def test_simulated_mutations_are_called():
    rows = list(accuracy(lambda_genome()[:5000], 20))
    assert all(row["right"] >= 0.8 * max(row["true"], row["called"]) > 0 for row in rows), rows
    assert [len(axes.lines) for axes in draw_study(STUDIES[0].name, rows).axes] == [3, 3]


@pytest.mark.parametrize("mapper", MAPPERS[:2])
def test_real_reads_map_as_by_exhaustive_search(mapper, data):
    genome = "".join((data / "seq/phix174.fa").read_text().splitlines()[1:])
    reads = (data / "seq/ERR266411_1.first1000.fastq").read_text().splitlines()[1::4][::10]

    def edits(find):
        places = find(genome, reads, 4, both_strands=True)
        return [at and (sum(n for n, op in runs(at[1]) if op != "="), at[2]) for at in places]

    found = edits(mapper)
    assert found == edits(scan.map_reads)
    assert {at and at[1] for at in found} == {"+", "-", None}
