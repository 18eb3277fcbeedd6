import csv
import io

import pytest
from lab import SAVED, xlsx

from conformance.errors import UsageError
from conformance.spec.problems import problem_named
from stringcheck.commands.input_flags import InputFlags
from stringcheck.files import SheetReader
from stringcheck.inputs import read_inputs

PRIMERS = [("Éco, RI", "GAATTC"), ("HincII", "GTYRAC"), ("p3", "GCAGCGCAACACCCTTATCT")]
NAMED = [list(each) for each in PRIMERS]
LAYOUTS = {
    "no header": NAMED,
    "header": [["name", "sequence"], *NAMED],
    "unknown header": [["Bezeichnung", "Sequenz"], *NAMED],
    "a header of codes": [["Name", "DNA"], *NAMED],
    "titles": [["Primers"], ["ordered in May", ""], [], ["Name", "Sequence (5'-3')"], *NAMED],
    "a title and no header": [["Primers"], *NAMED],
    "sequence first": [["Primers"], ["Seq", "ID"], *(row[::-1] for row in NAMED)],
    "more columns": [
        ["#", "Well", "Sequence Name", "Sequence", "Tm", "Tag"],
        *([i, f"A{i}", *row, "55,3", "ACGTACGT"] for i, row in enumerate(NAMED)),
    ],
    "typed": [[name, f"5′- {s[:3]} {s[3:]} -3′"] for name, s in PRIMERS],
    "joined": [["id", "oligo"], NAMED[0], ["id", "oligo"], *NAMED[1:]],
}
PAIRS = [["Name", "Forward", "Reverse"], ["x", "GAATTC", "GGATCC"], ["y", "AAGCTT", ""]]


def saved(rows, separator=","):
    csv.writer(stream := io.StringIO(), delimiter=separator, lineterminator="\n").writerows(rows)
    return stream.getvalue()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_sheet_in_any_separator_and_letter_case(read, layout):
    for case in str, str.lower, str.upper:
        rows = [[case(str(cell)) for cell in row] for row in LAYOUTS[layout]]
        for content in [*(saved(rows, each) for each in ",;\t|"), xlsx(a=rows, empty=[])]:
            for how in "entries", "texts":
                assert read(content, how) == [(case(name), s) for name, s in PRIMERS], content
    assert sum("sequences from column" in note for note in read.notes) == 3 * 5 * 2


@pytest.mark.parametrize("way", SAVED)
def test_a_sheet_in_any_encoding(read, way):
    assert read(SAVED[way](saved(LAYOUTS["titles"], ";")), "entries") == PRIMERS


@pytest.mark.parametrize(
    "text",
    [
        "5'-GAATTC-3'\nGGA TCC\n",
        "5’ gaa ttc 3’\n3'-CCTAGG-5'\n",
        "gaa ttc\ngga tcc\n",
        "Sequence\ngaattc\nggatcc\n",
        "a GAATTC\nb  GGA TCC\n",
        "primer a: GAATTC\nprimer b: 5'-GGA TCC-3'\n",
        "a, GAATTC\nb, GGATCC\n",
        "a GAATTC F\nb GGATCC R\n",
        "a A GAATTC\nb C GGATCC\n",
        "a long name\tGAATTC\nb\t\t\tGGATCC\n",
        '"GAATTC"\n"GGATCC"\n',
        "name,sequence\na,GAATTC\nlost,NA\nb,GGATCC\nlater,TBD\n",
        "name,sequence (3'-5')\na,CTTAAG\nb,CCTAGG\n",
        "chr1\t5\t11\ta\t0\t+\tGAATTC\nchr1\t15\t21\tb\t0\t-\tGGATCC\n",
        "sep=;\n#1;GAATTC\n#old;AAGCTT\n#2;GGATCC\n",
    ],
)
def test_typed_lists(read, text):
    assert [symbols for _, symbols in read(text, "entries")] == ["GAATTC", "GGATCC"]
    assert read(text, "entries", plain=True) == [(line, line) for line in text.splitlines()]


@pytest.mark.parametrize(
    "text",
    [
        "Hello, world\nWell, well\n",
        "cat,tag\nact,data\nthat,attack\n",
        "the cat, the hat\nnow, attack\n",
        "a cat\nat a gate\n",
        "Smith, John\nmen, children\nyes, certainly\n",
        "first, second\norder, sequence\nup, down\n",
        "pattern\nsequence\nread\n",
        "to be; or not\nthat is, the question\n",
        '"Off, off," she said\n"why\n',
        "gaattc\nGGATCC\n",
        "def find(text, pattern, start):\nreturn search(text, pattern, start)\n",
        "Roses, site, and more\nthe end, at, last\n",
        "cat, Gattaca\ndog, Alien\n",
        "We saw a film, Gattaca, last night.\n",
        "pattern\nstrengths\ncharacteristically\n",
        "HEART ATTACK\n",
    ],
)
def test_phrases_and_bare_lists_are_read_as_they_stand(read, text):
    assert read(text, "entries") == [(line, line) for line in text.splitlines()]
    assert read(text) == [("text", text.rstrip())]


def test_what_is_sought_in_prose_is_words(tmp_path):
    def patterns(content, **flags):
        (tmp_path / "list").write_bytes(content.encode() if isinstance(content, str) else content)
        given = InputFlags(text=str(tmp_path / "text"), patterns=[str(tmp_path / "list")], **flags)
        return read_inputs(problem_named("multi-match"), given, 0).cases[0]["patterns"]

    (tmp_path / "text").write_text("They saw the film, GATTACA, and played cat tag.")
    assert patterns("film, GATTACA\n") == ["film, GATTACA"]
    assert patterns("cat tag\n", pattern=["tag cat"]) == ["tag cat", "cat tag"]
    assert patterns('name,pattern\nx,"the film, G"\ny,cat\n') == ["the film, G", "cat"]
    assert patterns(xlsx(a=[["the film"], ["cat"]])) == ["the film", "cat"]
    assert patterns("x,saw\ny,and\n", sequence_column=["2"]) == ["saw", "and"]
    with pytest.raises(UsageError, match="--sequence-column word: no sheet has"):
        patterns("name,pattern\nx,saw\n", sequence_column=["word"])


def test_a_sheet_with_a_bad_row_is_not_searched_as_text(read):
    with pytest.raises(UsageError, match="row 3"):
        read("name,sequence\na,GAATTC\nb,to do\n")


def test_a_table_of_counts_is_no_pasted_sequence(read):
    counts = "GGGCGGCGAC\t20\nAGATAAGGGT\t30\n"
    assert [symbols for _, symbols in read(counts, "entries")] == ["GGGCGGCGAC", "AGATAAGGGT"]


def test_peptides(read):
    peptides = [("a", "SIINFEKL"), ("b", "GILGFVFTL")]
    for text in "a,SIINFEKL\nb,GILGFVFTL\n", "id,peptide\na,siinfekl\nb,gilgfvftl\n":
        assert read(text, "entries") == peptides


def test_a_choice_is_the_users(read):
    for content in saved(PAIRS), xlsx(a=PAIRS):
        with pytest.raises(
            UsageError, match=r"2 \('Forward'\), 3 \('Reverse'\); --sequence-column"
        ):
            read(content, "entries")
        assert read(content, "entries", sheets=SheetReader(["3"])) == [("x", "GGATCC")]
        assert "no sequence in row 3" in read.notes[-1]
        both = read(content, "entries", sheets=SheetReader(["forward", "REVERSE"]))
        assert both == [("x:Forward", "GAATTC"), ("x:Reverse", "GGATCC"), ("y:Forward", "AAGCTT")]
    book = xlsx(notes=[["by", "me"]], May=NAMED, June=[["q", "AAGCTT"]])
    with pytest.raises(UsageError, match="'May', 'June'; --sheet"):
        read(book)
    assert read(book, worksheets=("june",)) == [("q", "AAGCTT")]
    with pytest.raises(UsageError, match="--sequence-column"):
        read(book, worksheets=("notes",))
    assert read(xlsx(notes=[["by", "me"]], May=NAMED)) == PRIMERS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,sequence\na,GAATTC\nb,/5Phos/GGATCC\n", "'/5Phos/GGATCC' in row 3"),
        ("a,GAATXC\nb,GGATCC\nc,AAGCTT\n", "'GAATXC' in row 1"),
        ("name,sequence\na,to do\nb,GGATCC\n", "'to do' in row 2"),
        ("a,GAATTC\nb, the second,GGATCC\nc,AAGCTT\n", "--sequence-column"),
        ('a,GAATTC\n"b,GGATCC\nc,AAGCTT\n', "stray quote in line 2"),
        *(
            (f"a,{odd}\nb,GGATCC\nc,AAGCTT\n", "in row 1")
            for odd in ("GGTCTC(1/5)", "AG^CT", "A*C*G*TAC*G*T", "GGCACCUCGUdTdT", "rGrCrArU")
        ),
        ("a,Ac-SIINFEKL-NH2x1\nb,GILGFVFTL\n", "in row 1"),
        ("enzyme,site\na,G^AATTC\nb,G^GATCC\n", "in row 2"),
        ("name,sequence\na,GGCACCUCGUdTdT\n", "in row 2"),
        ("name,sequence,name 2,sequence 2\na,GAATTC,b,GGATCC\n", "--sequence-column"),
        ("name,forward,reverse\n" + "a,GAATTC,\n" * 300 + "b,,GGATCC\n", "--sequence-column"),
        ("ACGTACGTACGTACGT TTGCATTGCATTGCAT\n", "--sequence-column"),
        ("a,GAATTC\n" * 300 + "b,GG4TCC\n", "row 301"),
    ],
)
def test_no_row_is_lost_in_silence(read, text, message):
    with pytest.raises(UsageError, match=message):
        read(text, "entries")
