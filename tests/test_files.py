import bz2
import gzip
import lzma
import tracemalloc
from pathlib import Path
from random import Random

import pytest
from Bio import SeqIO
from hypothesis import given, settings
from hypothesis import strategies as st
from lab import DNA, SAVED, bgzf_blocks, flat_file, numbered, xlsx, zipped

from conformance.errors import UsageError
from stringcheck.files import Limits, Reader, fastx

FASTA = ">one café\nACGT\nacgt\n>two\nTTTT\n"
FASTQ = "@one café\nACGT\nacgt\n+\n@III\n+III\n@two\nTTTT\n+two\nIIII\n"
RECORDS = [("one", "ACGTACGT"), ("two", "TTTT")]


@pytest.mark.parametrize("way", SAVED)
def test_however_it_is_saved(read, way):
    save = SAVED[way]
    assert read(save(FASTA)) == read(save(FASTQ)) == read(save(FASTA), "entries") == RECORDS
    assert read(save("Café au\nlait\n")) == [("text", "Café au\nlait")]
    assert [entry for _, entry in read(save("né\n\na b\n"), "entries")] == ["né", "a b"]
    assert bool(read.notes) == (way == "cp1252")


def test_comments_titles_and_blank_lines(read):
    assert read("# a\n\n>one\n;b\nACGT \n\n! c\nacgt\n >two\nTT\n#d\nTT") == RECORDS
    assert read("\n" + FASTQ.replace("@two", "\n@two")) == RECORDS
    assert not read.notes
    assert read("My genes\n>one\nACGTACGTAC\n") == [("one", "ACGTACGTAC")]
    assert read("# primers\n AC \n", "entries") == [("AC", "AC")]
    assert len(read.notes) == 3


def test_settings(read):
    assert read(FASTA, keep_case=True)[0][1] == "ACGTacgt"
    assert read(FASTA, plain=True)[0][1] == FASTA.rstrip()
    assert [e for _, e in read("#a\n b\n", "entries", plain=True)] == ["#a", " b"]
    assert read("ген".encode("cp1251"), encoding="cp1251")[0][1] == "ген"
    assert read("ген".encode("utf-16"), encoding="cp1251")[0][1] == "ген"
    with pytest.raises(UsageError, match="no text encoding"):
        read("a", encoding="rot13")


@pytest.mark.parametrize("text", ["He wrote:\n> no, not so\nAnd left.", "@ann hello\n@bob bye"])
def test_prose_is_not_taken_for_sequences(read, text):
    assert read(text) == [("text", text)]


def test_a_wrapped_sequence_without_a_header_is_pointed_out(read):
    read("ACGTACGTACGT\nACGT\n")
    assert "line ends count as symbols" in read.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        *(
            (pack(FASTA.encode())[:-9], r"truncated.* at byte \d+")
            for pack in (gzip.compress, bz2.compress, lzma.compress)
        ),
        (gzip.compress(b"ACGT")[:-8] + bytes(8), "damaged.*CRC"),
        (FASTQ[:-3], "truncated.*record 2, by line 10"),
        (FASTQ[: FASTQ.index("+two")], "truncated.*record 2, by line 8"),
        ("@one\nACG", "truncated.*record 1"),
        (FASTA + ">thr", "truncated.*line 6"),
        (FASTA.encode("utf-16")[:-1], "truncated inside"),
        ("é\né".encode()[:-1], r"truncated inside.*byte 3 \(line 2\)"),
        ("é\n".encode() + b"\xff a", r"not utf-8 text at byte 3 \(line 2\)"),
        (b"ACGT\nAC\0T", r"binary.*byte 7 \(line 2\)"),
        (Random(0).randbytes(999).replace(b"\0", b""), "binary"),
        (b"PK\x03\x04\0", "zip"),
        (">a\n;1\nACGT\nAC1T\n", "line 4 holds '1'"),
        (">a\nACGT>b\nACGT\n", "line 2 holds '>'"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_broken_file_is_refused_with_cause_and_place(read, content, message):
    with pytest.raises(UsageError, match=message):
        read(content)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_the_size_limit(read, pack):
    content = pack(b"A" * (2**20 + 1))
    with pytest.raises(UsageError, match="more than 1 MB; --max-size"):
        read(content, limits=Limits(megabytes=1))
    assert len(read(content, limits=Limits(megabytes=2))[0][1]) == 2**20 + 1


def test_public_files_read_as_biopython_reads_them(read, data):
    paths = list((data / "formats").iterdir())
    assert len(paths) >= 12
    for path in paths:
        kind = "fasta-blast" if "blast" in path.name else "fasta-pearson"
        theirs = SeqIO.parse(path, "fastq" if path.suffix == ".fastq" else kind)
        assert read(path.read_bytes()) == [(r.id, str(r.seq).upper()) for r in theirs], path


@pytest.mark.parametrize("kind", ["genbank", "embl"])
def test_flat_files(read, kind):
    text, records = flat_file(kind, DNA, "ACGT"), [("AB000000.2", DNA), ("AB000001.2", "ACGT")]
    assert "GAATTC" in text
    for save in SAVED.values():
        assert read(save(text)) == records
    for changed in text.upper(), text.lower(), text.replace("\n", "\n\n"):
        assert read(changed) == read(changed, "entries") == records
    assert read(text.rstrip() + text) == records * 2
    assert read(text, keep_case=True)[1][1] == "acgt"
    assert not read.notes
    assert read(text, plain=True) == [("text", text.rstrip())]
    lines = text.splitlines(keepends=True)
    last = lines.index("//\n")
    for damaged, message in [
        (lines[: last - 2] + lines[last - 1 :], "85 residues, and its first line says 145"),
        (lines[:-1], "truncated"),
        (lines[:last] + lines[last + 1 :], "record of line 1"),
        ([*lines[:3], "//\n"], "no sequence"),
        ([*lines, ">more\nACGT\n"], "begins no record"),
    ]:
        with pytest.raises(UsageError, match=message):
            read("".join(damaged))


def test_a_plasmid_editors_record_and_a_proteins(read):
    plasmid = f"LOCUS       my plasmid  145 bp ds-DNA circular\nORIGIN\n{numbered(DNA)}//\n"
    assert read(plasmid) == [("my", DNA)]
    assert read(plasmid.replace("\n", "\n      ")) == [("my", DNA)]
    assert "across its origin" in read.notes[0]
    protein = "ID   X_HUMAN   Reviewed;  12 AA.\nSQ   SEQUENCE   12 AA;\n     MKVLAAGIVG LE\n//\n"
    assert read(protein) == [("X_HUMAN", "MKVLAAGIVGLE")]


@pytest.mark.parametrize(
    "form", ["{start:>9} {blocks}", "{blocks:70}{end}", "{start}\t{row}", "{start} {blocks} {end}"]
)
def test_a_pasted_sequence(read, form):
    text = numbered(DNA, form)
    for pasted in text, text.lower(), f"ORIGIN\n{text}//\n", text.replace(" ", "\xa0"):
        assert read(pasted) == read(pasted, "entries") == [("text", DNA)]
    assert read(f">a\n{text}>b\n{text}") == [("a", DNA), ("b", DNA)]
    assert read(text, plain=True) == [("text", text.rstrip())]
    lines = numbered(DNA * 2, form).splitlines(keepends=True)
    for header in "", ">a\n":
        with pytest.raises(UsageError, match="lost or gained residues"):
            read("".join([header, *lines[:2], *lines[3:]]))
    read.notes.clear()
    assert read("".join(lines[1:])) == [("text", (DNA * 2)[60:])]
    assert "numbered from 61" in read.notes[0]


def test_blocks_without_numbers_or_under_a_ruler(read):
    assert read(numbered(DNA, "{blocks}")) == [("text", DNA)]
    assert (
        read("   10    20\nMKVLAAGIVG LEDPWQRSTH\n   30\nMKV\n")[0][1] == "MKVLAAGIVGLEDPWQRSTHMKV"
    )
    with pytest.raises(UsageError, match="no residue"):
        read(">qualities\n40 40 30\n")


@pytest.mark.parametrize(
    "text",
    [
        "1 apples\n7 pears",
        "THE CAT AT A GATE",
        "BIG DATA",
        pytest.param("PileUp" + " " * 8000 + "text", id="spaces after PileUp"),
        "# a comment \n" * 60 + "text",
        "<!-- a -->" * 60 + "<p>text",
        "AABA ACAADAABAABA",
        "10 green bottles\n9 green bottles",
        "Locus of control, 12 bp later",
        "Clustal is a program\nthat aligns.",
        "2 cats\nsat on the mat all day\nand on the sofa too",
        "year\tcount\tshare\n2020\t5\t7",
    ],
)
def test_other_text_is_left_as_it_stands(read, text):
    assert read(text) == [("text", text)]
    assert not read.notes


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("@HD\tVN:1.6\n@SQ\tSN:a\tLN:9\n", "SAM"),
        ("r1\t0\ta\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n", "SAM"),
        (b"".join(bgzf_blocks("BAM\x01\0\0\0\0")), "BAM"),
        ("##gff-version 3\n##FASTA\n>a\nACGTACGTACGT\n", "GFF"),
        ('#!build x\na\tme\texon\t1\t9\t.\t+\t.\tgene_id "g";\n', "GTF"),
        ("chr1\t5\t9\tx\t0\t+\n", "BED"),
        ("a|b\t5\t9\tx\tpool\n", "BED"),
        ("S\ta\tACGT\nS\tb\tGG\n", "GFA"),
        ("Kalign (2.0) alignment in ClustalW format\n\na ACGTACGT\n", "Clustal"),
        ("# made by phred \n\nBEGIN_SEQUENCE a\n", "PHD"),
        ('<?xml version="1.0"?>\n<!-- a > b --> <GBSet>\n', "XML"),
        ("PileUp\n \n\n MSF: 9  Type: N\n", "MSF"),
        ("##fileformat=VCFv4.2\n", "VCF"),
        ("CLUSTAL W (1.83) multiple sequence alignment\n\na ACGT\n", "Clustal"),
        ("\n# STOCKHOLM 1.0\na ACGT\n//\n", "Stockholm"),
        (" 2 12\nhuman     ACGTACGTACGT\nmouse     ACGTACGTACGA\n", "PHYLIP"),
        (">P1;CRAB\nalpha crystallin\nMDITIHNPLI*\n", "PIR"),
        (zipped({"word/document.xml": ""}), "Word"),
    ],
    ids=lambda value: value if len(value) < 10 else "",
)
def test_a_format_that_we_do_not_read_is_named(read, content, name):
    for how in "texts", "entries":
        with pytest.raises(UsageError, match=name):
            read(content, how)
    if isinstance(content, str):
        with pytest.raises(UsageError, match=name):
            read(content.replace("\n", "\r\n").encode("utf-16"))
        assert read(content, plain=True) == [("text", content.rstrip("\n"))]


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_every_stream_is_read_and_none_may_be_damaged(read, pack):
    first, second = pack(b">one\nACGTACGT\n"), pack(b">two\n" + b"T" * 200_000)
    whole = [("one", "ACGTACGT"), ("two", "T" * 200_000)]
    assert read(first + second) == read(first + bytes(8) + second + bytes(4)) == whole
    for at in 0, 1, len(second) // 2, len(second) - 6:
        damaged = second[:at] + bytes([second[at] ^ 0x55]) + second[at + 1 :]
        for rest in damaged, second[: at + 1]:
            with pytest.raises(UsageError, match=r"damaged|truncated"):
                read(first + rest)


def test_bgzf_needs_its_end_marker(read):
    blocks = bgzf_blocks(">one\nACGT\nACGT\n", ">two\nTTTT\n")
    assert read(b"".join(blocks)) == RECORDS
    assert read(b"".join(blocks * 2)) == RECORDS * 2
    for cut in blocks[:1], blocks[:2], [*blocks, blocks[0]]:
        with pytest.raises(UsageError, match="without their end marker"):
            read(b"".join(cut))


def test_a_download_from_ncbi(read):
    files = {
        "GCF_1/GCF_1_x_genomic.fna": ">one\nACGTACGT\n",
        "GCF_1/cds_from_genomic.fna": ">cds\nACG\n",
        "GCF_1/genomic.gbff": flat_file("genbank", "ACGTACGT"),
        "GCF_1/genomic.gff": "##gff-version 3\n",
        "GCF_1/protein.faa": ">p\nMKV\n",
        "GCF_2/GCF_2_y_genomic.fna": ">two\nTTTT\n",
        "dataset_catalog.json": "{}",
    }
    download = zipped({"README.md": "a"} | {f"ncbi_dataset/data/{k}": v for k, v in files.items()})
    assert read(download) == RECORDS
    assert "GCF_2_y_genomic.fna; --member" in read.notes[0]
    assert read(download, members=("*.faa",)) == [("p", "MKV")]
    with pytest.raises(UsageError, match=r"genomic\.gff, which is a GFF"):
        read(download, members=("genomic.gff",))
    with pytest.raises(UsageError, match="no --member x; it holds"):
        read(download, members=("x",))


def test_other_zips(read):
    clutter = {"__MACOSX/._a.fa": b"\0", "a/": "", "notes.txt": "a"}
    assert read(zipped({"a.fa.gz": gzip.compress(FASTA.encode())} | clutter)) == RECORDS
    assert read(zipped({"a.xlsx": xlsx(a=[["x", "GAATTC"]])})) == [("x", "GAATTC")]
    with pytest.raises(UsageError, match=r"a\.fa, b\.fa; --member"):
        read(zipped({"a.fa": FASTA, "b.fa": FASTA}))
    with pytest.raises(UsageError, match="more than 1 MB"):
        read(zipped(dict.fromkeys("ab", "A" * 600_000)), members=("*",), limits=Limits(1))


@pytest.mark.parametrize(
    "record",
    [">a\nA\n", "@a\nA\n+\n+\n", "A\n", "p,GAATTC\n", "LOCUS a 1 bp\nORIGIN\n        1 a\n//\n"],
)
def test_the_limit_on_records(read, record):
    assert len(read(record * 3, "entries", limits=Limits(records=3))) == 3
    for count in 4, 5000:
        with pytest.raises(UsageError, match="more than 3 records; --max-records"):
            read(record * count, "entries", limits=Limits(records=3))


def test_too_many_records_are_refused_before_the_text_is_built(read, monkeypatch):
    content = gzip.compress(b">a\nA\n" * 4_000_000, 1)
    monkeypatch.setattr(fastx, "Record", None)
    tracemalloc.start()
    try:
        with pytest.raises(UsageError, match="more than 100,000 records"):
            read(content, limits=Limits(records=100_000))
        assert tracemalloc.get_traced_memory()[1] < 30_000_000  # the bytes are 20 MB
    finally:
        tracemalloc.stop()


ROWS = [["Order"], ["name", "sequence"], ["a", "5'-GAA TTC-3'"], ["b", DNA]]
PLAIN_SAMPLES = [
    *(FASTA, FASTQ, flat_file("genbank", DNA, DNA), flat_file("embl", DNA), numbered(DNA)),
    *(
        ">a\n" + numbered(DNA),
        "name;sequence\n\"a;b\";GAATTC\nc;5'-GGA TCC-3'\n",
        "a GAATTC\nb GGATCC",
    ),
]
CHECKSUMMED = [
    *(gzip.compress(FASTA.encode(), mtime=0) * 2, b"".join(bgzf_blocks(FASTA, FASTA))),
    *(pack(FASTA.encode()) * 2 for pack in (bz2.compress, lzma.compress)),
    *(zipped({"a.fa": FASTA}), xlsx(a=ROWS)),
]


@st.composite
def damaged(draw, sample):
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(sample)))
        lost = draw(st.sampled_from([0, 1, 1, 7, 70, len(sample)]))
        symbols = st.sampled_from([b"\n", b'"', b">", b"//\n", b"9" * 30, b" ", b"\xc3\xa9", b"\r"])
        sample = sample[:at] + draw(st.binary(max_size=2) | symbols) + sample[at + lost :]
    return sample


def records_or_refusal(content, how):
    Path("file").write_bytes(content)
    try:
        return getattr(Reader(), how)("file")
    except UsageError as error:
        assert str(error).startswith("file ")  # noqa: PT017
        return None


@settings(max_examples=500)
@given(st.data(), st.sampled_from(["texts", "entries"]))
def test_a_damaged_file_gives_records_or_a_refusal(data, how):
    samples = [each.encode(code) for each in PLAIN_SAMPLES for code in ("utf-8", "utf-16")]
    content = data.draw(st.sampled_from(samples + CHECKSUMMED).flatmap(damaged))
    for record in records_or_refusal(content, how) or ():
        assert record.name
        assert "\0" not in record.symbols


@settings(max_examples=200)
@given(st.sampled_from(CHECKSUMMED), st.data())
def test_a_changed_byte_never_changes_what_a_packed_file_gives(sample, data):
    at, change = data.draw(st.integers(10, len(sample) - 1)), data.draw(st.integers(1, 255))
    content = sample[:at] + bytes([sample[at] ^ change]) + sample[at + 1 :]
    assert records_or_refusal(content, "texts") in (None, records_or_refusal(sample, "texts"))
