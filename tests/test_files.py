import bz2
import gzip
import lzma
from random import Random

import pytest
from Bio import SeqIO

from conformance.errors import UsageError
from stringcheck.files import Reader

FASTA = ">one café\nACGT\nacgt\n>two\nTTTT\n"
FASTQ = "@one café\nACGT\nacgt\n+\n@III\n+III\n@two\nTTTT\n+two\nIIII\n"
RECORDS = [("one", "ACGTACGT"), ("two", "TTTT")]
SAVED = {
    "clean": str.encode,
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "blank lines at the end": lambda text: f"{text}\n\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip in blocks": lambda text: b"".join(gzip.compress(c.encode()) for c in text),
    "bzip2": lambda text: bz2.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode()),
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
}


@pytest.fixture
def read(tmp_path):
    def read(content, how="texts", **settings):
        path = tmp_path / "file"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return getattr(Reader(note=read.notes.append, **settings), how)(str(path))

    read.notes = []
    return read


@pytest.mark.parametrize("way", SAVED)
def test_however_it_is_saved(read, way):
    save = SAVED[way]
    assert read(save(FASTA)) == read(save(FASTQ)) == read(save(FASTA), "entries") == RECORDS
    assert read(save("Café au\nlait\n")) == [("text", "Café au\nlait")]
    assert [entry.symbols for entry in read(save("né\n\na b\n"), "entries")] == ["né", "a b"]
    assert bool(read.notes) == (way == "cp1252")


def test_comments_titles_and_blank_lines(read):
    assert read("# a\n\n>one\n;b\nACGT \n\n! c\nacgt\n >two\nTT\n#d\nTT") == RECORDS
    assert read("\n" + FASTQ.replace("@two", "\n@two")) == RECORDS
    assert not read.notes
    assert read("My genes\n>one\nACGTACGTAC\n") == [("one", "ACGTACGTAC")]
    assert read("# primers\n AC \n", "entries") == [("AC", "AC")]
    assert len(read.notes) == 3


def test_settings(read):
    assert read(FASTA, keep_case=True)[0].symbols == "ACGTacgt"
    assert read(FASTA, plain=True)[0].symbols == FASTA.rstrip()
    assert [e.symbols for e in read("#a\n b\n", "entries", plain=True)] == ["#a", " b"]
    assert read("ген".encode("cp1251"), encoding="cp1251")[0].symbols == "ген"
    assert read("ген".encode("utf-16"), encoding="cp1251")[0].symbols == "ген"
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
        read(content, megabytes=1)
    assert len(read(content, megabytes=2)[0].symbols) == 2**20 + 1


def test_public_files_read_as_biopython_reads_them(data):
    paths = list((data / "formats").iterdir())
    assert len(paths) >= 12
    for path in paths:
        kind = "fasta-blast" if "blast" in path.name else "fasta-pearson"
        theirs = SeqIO.parse(path, "fastq" if path.suffix == ".fastq" else kind)
        assert Reader().texts(str(path)) == [(r.id, str(r.seq).upper()) for r in theirs], path
