"""A search, put to a target as plain cases, and its answers gathered into hits."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from operator import ne
from typing import NamedTuple

from algorithms.mapping.extend import extend
from algorithms.mapping.placement import runs
from algorithms.nucleotides import BASES
from conformance.errors import UsageError
from conformance.spec.problem import Answer, Case, Kind, MalformedError, Problem
from stringcheck.files.records import quoted
from stringcheck.hits.shapes import SHAPES, is_search, takes_iupac
from stringcheck.hits.spellings import Speller, Spelling
from stringcheck.inputs import MOST_CASES, Inputs

_NO_CODE = re.compile(f"(?i)[^{''.join(BASES)}I.-]")
_MOST_WORDS = 5_000_000


class Hit(NamedTuple):
    text: int
    """Its place in a collection, else 0."""
    start: int
    end: int
    entry: int
    """Which pattern or read it is of."""
    strand: str
    edits: int
    symbols: str
    """The word that was sought."""
    cigar: str = ""


def require_search(problem: Problem, flag: str) -> None:
    if not is_search(problem):
        raise UsageError(f"{flag} is for searches ({', '.join(SHAPES)}), not for {problem.name}")
    if flag == "--iupac" and not takes_iupac(problem):
        raise UsageError(f"--iupac is for patterns, not for {problem.name}")


def _placed(text: str, read: Spelling, start: int, cigar: str) -> Hit:
    edits, i, j = 0, 0, start
    for count, operation in runs(cigar):
        pairs = read.symbols[i : i + count], text[j : j + count]
        edits += count if operation in "ID" else sum(map(ne, *pairs))
        i, j = i + count * (operation != "D"), j + count * (operation != "I")
    if i != read.length:
        raise ValueError(f"{cigar} does not fit a read of {read.length}")
    return Hit(0, start, j, read.entry, read.strand, edits, read.symbols, cigar)


class Search:
    def __init__(self, problem: Problem, inputs: Inputs, both_strands: bool, iupac: bool) -> None:
        for flag in ["--both-strands"] * both_strands + ["--iupac"] * iupac:
            require_search(problem, flag)
        self.problem, self.inputs, self.shape = problem, inputs, SHAPES[problem.name]
        self._of_a_list = problem.inputs[self.shape.sought] is Kind.STRINGS
        texts = {id(each): each for case in inputs.cases for each in self._texts(case)}
        alphabet = Speller.alphabet_of(list(texts.values())) if both_strands or iupac else ""
        self._speller = Speller(alphabet, both_strands, iupac, self.shape.is_every_exact_hit)
        self._known: dict[int, tuple[list[Spelling], list[str]]] = {}
        self.cases: list[Case] = []
        """What the target is asked."""
        for case in inputs.cases:
            words = self._spelled(case)[1]
            asked = [words] if self._of_a_list else words
            self.cases += [case | {self.shape.sought: each} for each in asked]
            if len(self.cases) > MOST_CASES:
                raise UsageError(f"the patterns' spellings make over {MOST_CASES:,} searches")

    def _texts(self, case: Case) -> list[str]:
        value = case[self.shape.searched]
        return value if isinstance(value, list) else [value]

    def _spelled(self, case: Case) -> tuple[list[Spelling], list[str]]:
        """Cases that share their patterns share the spellings."""
        value = case[self.shape.sought]
        if id(value) not in self._known:
            words = value if self._of_a_list else [value]
            self._require_nucleotides(words)
            most = max(_MOST_WORDS, 2 * len(words))
            spellings = list(islice(self._speller.spellings(words), most + 1))
            if len(spellings) > most:
                raise UsageError(f"--iupac: the patterns stand for more than {most:,} words")
            if self.problem.name == "leftmost-longest-match":  # of equal words it may give any
                first = {each.symbols: each for each in reversed(spellings)}
                spellings = [each for each in spellings if first[each.symbols] is each]
            self._known[id(value)] = spellings, [each.symbols for each in spellings]
        return self._known[id(value)]

    def _require_nucleotides(self, words: Sequence[str]) -> None:
        flag = "--iupac" if self._speller.iupac else "--both-strands" * self._speller.both_strands
        for word in words if flag and self.shape.sought != "reads" else ():
            if odd := _NO_CODE.search(word):
                raise UsageError(f"{flag} is for nucleotides, and {quoted(word)} has {odd[0]!r}")

    def _found(self, case: Case, asked: Sequence[Spelling], answer: Answer) -> Iterator[Hit]:
        """The hits in one of the target's answers."""
        texts, name = self._texts(case), self.problem.name
        if name == "read-mapping":
            places = zip(asked, answer, strict=True)
            yield from (_placed(texts[0], read, *place) for read, place in places if place)
            return
        if name == "first-match":
            answer = [] if answer in (-1, None) else [answer]
        for item in answer:
            said = dict(zip(self.shape.fields, item if self.shape.fields[1:] else [item]))
            word, number = asked[said.get("entry", 0)], said.get("text", 0)
            if "end" in said:  # `with_start` finds the rest, for those who need it
                start, end, edits = said["end"], said["end"], said["edits"]
            else:
                start, edits = said["start"] - word.offset, 0
                end = start + word.length
            if name == "hamming-match":
                edits = sum(map(ne, word.symbols, texts[0][start:end]))
            if not word.whole or (start >= 0 and word.whole.match(texts[number], start)):
                yield Hit(number, start, end, word.entry, word.strand, edits, word.symbols)

    def _gathered(self, case: Case, answers: Iterator[Answer]) -> list[Hit]:
        spellings, texts = self._spelled(case)[0], self._texts(case)
        best: dict[object, Hit] = {}
        for asked in [spellings] if self._of_a_list else ([each] for each in spellings):
            for hit in self._found(case, asked, self.problem.read(next(answers))):
                if min(hit[:4]) < 0 or hit.end > len(texts[hit.text]):
                    raise ValueError(f"a hit from {hit.start} to {hit.end} is outside the text")
                key = hit.entry if hit.cigar else hit[:5]
                if key not in best or hit.edits < best[key].edits:
                    best[key] = hit
        hits = sorted(best.values(), key=lambda hit: (hit.text, hit.start, hit.entry, hit.strand))
        return hits[:1] if self.problem.name == "first-match" else hits

    def hits(self, answers: Sequence[Answer]) -> list[list[Hit]]:
        """For each of the user's cases, in order of position."""
        remaining = iter(answers)
        try:
            return [self._gathered(case, remaining) for case in self.inputs.cases]
        except (MalformedError, LookupError, ValueError) as error:
            raise UsageError(f"the target's answer is no list of hits: {error}") from None

    def with_start(self, text: str, hit: Hit) -> Hit:
        """An approximate match is known by its end. Aligning backwards from there gives a start."""
        if "end" not in self.shape.fields:
            return hit
        before = text[max(0, hit.end - len(hit.symbols) - hit.edits) : hit.end]
        if not (found := extend(before[::-1], hit.symbols[::-1], [0], hit.edits)):
            raise UsageError(f"the target's answer is wrong: no such match ends at {hit.end}")
        return hit._replace(start=hit.end - len(found[1].replace("I", "")))

    def answer(self, case: Case, hits: Sequence[Hit]) -> Answer:
        """As the problem writes it, with the strand last if both were searched."""
        fields = [*self.shape.fields, *["strand"] * self._speller.both_strands]
        rows = [[getattr(hit, field) for field in fields] for hit in hits]
        items = rows if fields[1:] else [row[0] for row in rows]
        if self.problem.name == "read-mapping":
            places = {hit.entry: item for hit, item in zip(hits, items)}
            return [places.get(i) for i in range(len(case["reads"]))]
        return [*items, -1][0] if self.problem.name == "first-match" else items
