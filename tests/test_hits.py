import csv
import io
import json
from pathlib import Path
from random import Random

import pysam
import pytest
from Bio.Data.IUPACData import ambiguous_dna_values
from Bio.Seq import reverse_complement
from lab import DNA, LAMBDA, flat_file

from algorithms.mapping import scan, seeds
from algorithms.mapping.mutations import mutations
from conformance.errors import UsageError
from conformance.spec.problems import problem_named
from stringcheck.commands.input_flags import InputFlags
from stringcheck.hits.sam import sam
from stringcheck.hits.search import Search
from stringcheck.hits.tables import bed, tsv
from stringcheck.inputs import read_inputs

RNA, RNA_READ = "ACGGUUACGAUUCAGGCAUUAGC", "GCCUGAAUCGUAAC"


def searched(problem, both_strands=True, iupac=False, **flags):
    """A search and its hits, with the problem's oracle for a target."""
    spec = problem_named(problem)
    search = Search(spec, read_inputs(spec, InputFlags(**flags), 0), both_strands, iupac)
    return search, search.hits([spec.oracle(**case) for case in search.cases])


def answer(problem, case, **how):
    search, [hits] = searched(problem, source=json.dumps(case), **how)
    return search.answer(case, hits)


def differs(code, symbol):
    covered, bases = (set(ambiguous_dna_values[c.replace("U", "T")]) for c in (code, symbol))
    return not bases <= covered


def distances(text, pattern):
    """For each end, the least edits of the pattern against a piece of the text that ends there."""
    row = [0] * (len(text) + 1)
    for i, code in enumerate(pattern, 1):
        above, row = row, [i]
        for j, symbol in enumerate(text):
            row.append(min(above[j] + differs(code, symbol), above[j + 1] + 1, row[j] + 1))
    return row


def windows(text, pattern, k=0):
    return sorted(
        [i, strand]
        for strand, word in (("+", pattern), ("-", reverse_complement(pattern)))
        for i in range(len(text) - len(word) + 1)
        if sum(map(differs, word, text[i:])) <= k
    )


@pytest.mark.parametrize("seed", range(30))
def test_strands_and_codes_agree_with_their_definition(seed):
    rng = Random(seed)
    text = "".join(rng.choices(rng.choice(["ACGT", "AACCGGTTNR", "ACGU", "AT"]), k=40))
    short = "".join(rng.choices("ACGTATRYWN", k=rng.randint(1, 4)))
    vague = "".join(rng.choices("ATNNNNWBD", k=rng.randint(5, 12)))
    both = [windows(text, short), windows(text, vague)]
    assert answer("exact-match", {"text": text, "pattern": vague}, iupac=True) == both[1]
    assert answer("multi-match", {"text": text, "patterns": [short, vague]}, iupac=True) == sorted(
        [start, i, strand] for i, hits in enumerate(both) for start, strand in hits
    )
    assert answer("collection-match", {"texts": ["", text], "pattern": vague}, iupac=True) == [
        [1, *hit] for hit in both[1]
    ]
    case = {"text": text, "pattern": short}
    assert answer("first-match", case, iupac=True) == [*both[0], -1][0]
    assert answer("hamming-match", case | {"k": 1}, iupac=True) == windows(text, short, 1)
    assert sorted(answer("approximate-match", case | {"k": 1}, iupac=True)) == sorted(
        [end, edits, strand]
        for strand, word in (("+", short), ("-", reverse_complement(short)))
        for end, edits in enumerate(distances(text, word))
        if edits <= 1
    )


def test_a_tie_goes_to_the_given_strand():
    assert answer("leftmost-longest-match", {"text": "GAATTC", "patterns": ["GAATTC"]}) == [
        [0, 0, "+"]
    ]
    assert answer("first-match", {"text": "GAATTC", "pattern": "GAATTC"}) == [0, "+"]
    assert answer("read-mapping", {"genome": "AT", "reads": ["AT"], "k": 0}) == [[0, "2=", "+"]]


def test_the_complement_of_rna_is_rna():
    case = {"genome": RNA, "reads": [RNA_READ, "AACCG"], "k": 0}
    expected = [(3, "14=", "-"), (1, "5=", "-")]
    assert answer("read-mapping", case) == list(map(list, expected))
    for mapper in scan.map_reads, seeds.with_kmer_index, seeds.with_fm_index:
        assert mapper(**case, both_strands=True) == expected
    assert mutations(RNA, "AACCG", expected[1]) == []
    assert answer("exact-match", {"text": RNA, "pattern": RNA_READ}) == [[3, "-"]]


def test_the_hincii_sites_of_lambda_with_any_target(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "def search(text, pattern):\n"
        "    return [i for i in range(len(text)) if text.startswith(pattern, i)]\n"
    )
    given = "--text", LAMBDA, "--pattern", "GTYRAC", "--iupac"
    sites = json.loads(cli("run", "exact-match", *given).stdout)
    assert len(sites) == 35
    both = json.loads(cli("run", "exact-match", "mine.py:search", *given, "--both-strands").stdout)
    assert both == [[site, strand] for site in sites for strand in "+-"]
    done = cli("compare", "exact-match", "kmp", *given, "--runs", 1)
    assert (done.returncode, "IUPAC" in done.stdout) == (0, True)


@pytest.mark.parametrize(
    ("problem", "case", "message"),
    [
        ("edit-distance", {"a": "A", "b": "C"}, "--both-strands is for searches"),
        ("read-mapping", {"genome": "A", "reads": ["A"], "k": 0}, "--iupac is for patterns"),
        ("exact-match", {"text": "MKVLE", "pattern": "VLE"}, "for nucleotides, and 'VLE' has 'L'"),
        ("hamming-match", {"text": "ACGT", "pattern": "N" * 7, "k": 0}, "more than 4,096 words"),
    ],
)
def test_searches_that_are_refused(problem, case, message):
    with pytest.raises(UsageError, match=message):
        answer(problem, case, iupac=True)


@pytest.mark.parametrize("wrong", [[99], [-1], "none", [[0, 1]]])
def test_a_wrong_answer_is_not_written_as_hits(wrong):
    search, _ = searched("exact-match", False, source='{"text": "ACGT", "pattern": "CG"}')
    with pytest.raises(UsageError, match="no list of hits"):
        search.hits([wrong])


def test_bed_as_htslib_reads_it(cli, tmp_path):
    (tmp_path / "g.gb").write_text(flat_file("genbank", DNA, DNA[::-1]))
    (tmp_path / "g.fa").write_text(f">AB000000.2\n{DNA}\n>AB000001.2\n{DNA[::-1]}\n")
    words = {"z_last": DNA[100:112], "minus": reverse_complement(DNA[5:17]), "two": DNA[:-13:-1]}
    (tmp_path / "p.csv").write_text(
        "".join(f"{k.replace('_', ' ')},{v}\n" for k, v in words.items())
    )
    given = "--text", "g.gb", "--patterns", "p.csv", "--both-strands", "--format", "BED"
    (tmp_path / "hits.bed").write_text(cli("run", "exact-match", *given).stdout)
    indexed = pysam.tabix_index(str(tmp_path / "hits.bed"), preset="bed")  # it must be sorted
    with (
        pysam.TabixFile(indexed, parser=pysam.asBed()) as rows,
        pysam.FastaFile(str(tmp_path / "g.fa")) as genome,
    ):
        found = {
            row.name: (genome.fetch(row.contig, row.start, row.end), row.strand)
            for row in rows.fetch()
        }
    assert found == {
        "z_last": (words["z_last"], "+"),
        "minus": (DNA[5:17], "-"),
        "two": (words["two"], "+"),
    }


def test_tsv_gives_an_approximate_match_its_start_and_keeps_names_text():
    Path("t").write_text(f'>=a"b\n{DNA}\n')
    pattern = DNA[20:26] + DNA[27:34]
    found = searched("approximate-match", text="t", pattern=[pattern], k=2)
    rows = list(csv.DictReader(io.StringIO("".join(tsv(*found))), delimiter="\t"))
    assert {"start": "20", "end": "34", "edits": "1", "record": "'=a\"b"}.items() <= min(
        rows, key=lambda row: row["edits"]
    ).items()
    for row in rows:
        assert row["matched"] == DNA[int(row["start"]) : int(row["end"])]
        assert problem_named("edit-distance").oracle(row["matched"], pattern) == int(row["edits"])
    Path("t").write_text(">a\nACGT\n>a\nCGTA\n")
    with pytest.raises(UsageError, match="two records are named 'a'"):
        list(bed(*searched("exact-match", text="t", pattern=["CG"])))


def test_sam_as_htslib_reads_it(cli, tmp_path):
    genome = {"near": DNA[:29] + "N" + DNA[30:50], "whole": DNA}
    reads = {
        "twice": DNA[20:40],
        "empty": "",
        "minus@1": reverse_complement(DNA[70:80] + DNA[82:95]),
        "nowhere": "A" * 20,
    }
    quality = "".join(map(chr, range(40, 70)))
    (tmp_path / "g").write_text("".join(f">{k}\n{v}\n" for k, v in genome.items()))
    (tmp_path / "r").write_text(
        "".join(f"@{k}\n{v}\n+\n{quality[: len(v)]}\n" for k, v in reads.items())
    )
    given = "--genome", "g", "--reads", "r", "--k", 2, "--both-strands", "--format", "sam"
    (tmp_path / "a.sam").write_text(cli("run", "read-mapping", *given).stdout)
    pysam.sort("-n", "-o", str(tmp_path / "a.bam"), str(tmp_path / "a.sam"))
    with pysam.AlignmentFile(str(tmp_path / "a.bam")) as file:
        assert dict(zip(file.references, file.lengths)) == {"near": 50, "whole": 145}
        lines = list(file)
    assert [(a.query_name, a.flag, a.reference_name, a.reference_start) for a in lines] == [
        ("empty", 4, None, -1),
        ("minus_1", 16, "whole", 70),
        ("nowhere", 4, None, -1),
        ("twice", 0, "whole", 20),
        ("twice", 256, "near", 20),
    ]
    for line in lines[1:]:
        read = reads[line.query_name.replace("_", "@")]
        assert line.get_forward_sequence() == read
        assert [q + 33 for q in line.get_forward_qualities()] == [*map(ord, quality[: len(read)])]
        if line.is_mapped:
            text = genome[line.reference_name]
            pairs = line.get_aligned_pairs()
            edits = sum(
                i is None or j is None or line.query_sequence[i] != text[j] for i, j in pairs
            )
            assert line.get_tag("NM") == edits


def test_sam_writes_rna_as_dna():
    case = {"genome": RNA, "reads": [RNA_READ], "k": 0}
    *_, line = sam(*searched("read-mapping", source=json.dumps(case)))
    assert line.split("\t")[1:10:4] == ["16", "14=", RNA[3:17].replace("U", "T")]
