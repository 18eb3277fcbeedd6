from pathlib import Path

import pytest

from conformance.spec.problems import problem_named
from stringcheck.commands.input_flags import InputFlags
from stringcheck.inputs import read_inputs


@pytest.fixture
def notes(capsys):
    def notes(problem, first, second=None, **flags):
        spec = problem_named(problem)
        for (name, kind), content in zip(spec.inputs.items(), filter(None, [first, second])):
            Path(name).write_text(content)
            is_list = kind.name == "STRINGS"
            flags[name] = [content] if name == "pattern" else [name] if is_list else name
        read_inputs(spec, InputFlags(**flags), 0)
        return capsys.readouterr().err

    return notes


@pytest.mark.parametrize(
    ("problem", "first", "second", "said"),
    [
        ("exact-match", ">r\nACGGAAUUCAA\n", "GAATTC", "--text has U where --pattern has T"),
        ("multi-match", "acggaattcaa", "gaauuc\n", "--patterns has U where --text has T"),
        ("edit-distance", "ACGU", "ACGT", "--a has U where --b has T"),
        ("longest-common-substring", "ACGU\nACGT\n", None, "both U and T"),
        ("exact-match", "ACGTCAACG", "GTYRAC", "code R, which matches only R; with --iupac"),
        ("exact-match", ">s\nACGGANTTCAA\n", "GAATTC", "--text has the IUPAC code N"),
        ("exact-match", ">s1\nACGGA--ATTCAA\n>s2\nACGGAATTC--AA\n", "GAATTC", "alignment gaps"),
        ("edit-distance", ">p\nMKV-LE\n", ">q\nMKVLE\n", "--a has alignment gaps"),
        ("edit-distance", ">p\nMKVLE\n", ">q\nMKVLE*\n", "--b has a protein's final *"),
        ("exact-match", ">p\nMKVLE\n", "VLE*", "--pattern has a protein's final *"),
        ("exact-match", ">p\nMKVLE\n", "KXL", "'X', which matches nothing"),
        ("multi-match", "ACGATCG", "a,gatc\n", "give --sequence-column"),
        ("exact-match", "ACGGAATTCAA", "5'-gaa ttc-3'", "is taken as GAATTC"),
        ("exact-match", f"My gene\n{'ACGT' * 15}\nACGT\n", "A", "line ends count as symbols"),
        ("exact-match", "ATG ACC GAA TTC", "GAATTC", "as do spaces"),
        ("collection-match", ">a\tGAATTC\n>b\nGGATCC\n", "GA", "no sequence under the header of a"),
        ("exact-match", "ATAT\nGATATATGC\n", "ATAT", "data set as --input"),
    ],
)
def test_notation_that_changes_the_answer_is_pointed_out(notes, problem, first, second, said):
    assert said in notes(problem, first, second)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (">r\nACGGAAUUCAA\n", "GAAUUC"),
        (">r\nACGGAAUUCAA\n", "ACGG"),
        (">p\nMKVLETNR*\n", "TNR"),
        ("banana", "nan"),
        ("ABACABAD", "BAD"),
        ("A well-known TUTU.", "TUT"),
    ],
)
def test_other_input_gets_no_note(notes, first, second):
    assert notes("exact-match", first, second) == ""


def test_the_flag_that_a_note_names_ends_it(notes):
    assert notes("exact-match", ">r\nACGGUCAACAA\n", "GTYRAC", iupac=True) == ""
