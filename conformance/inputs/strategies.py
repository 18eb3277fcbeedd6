"""A Hypothesis strategy for the inputs of each problem.

A word, or a whole list of words, is one draw: a recipe in which a to h stand for themselves, p to
w for parts of another word, _ for nothing, and | for the end of a word. So occurrences, overlaps
and near misses are common. A palette, drawn apart, spells a to h in real symbols, most often only
two. The shape of a case and its symbols each shrink on their own.

A case draws each type (text, binary, integer, sample) once at most. Hypothesis follows an example
with up to five in which one draw is copied over another of its type, and here those are wasted.

`stringcheck.strategy` loads this file by path: import only the standard library and Hypothesis.
"""

from collections.abc import Callable
from functools import cache, partial
from itertools import cycle
from typing import Any

from hypothesis import strategies as st

Case = dict[str, Any]
Spell = Callable[[str], str]

_LETTERS, _PARTS = "abcdefgh", "pqrstuvw"
_NEXT = str.maketrans(_LETTERS, _LETTERS[1:] + _LETTERS[0])
_PLAIN = ("ab", "abc", "ACGT", "ab", "AC", "aab", "ab", "abc", "ACGT", "01", "aA", _LETTERS)
_ODD = (
    *("a$", "a#$", "a ", "a\0", "a\n", "a-", ".*\\(", "\0\1", "a|~!"),
    *("aé", "aš", "日本", "a😀", "\uff5e😀", "e\u0301é", "\xff\u0100", "a\U0010ffff"),
)
_ENDS = ("a-start", "a-end", "b-start", "b-end")


def _recipes(steps: str, least: int, most: int) -> st.SearchStrategy[str]:
    """The least size is the likeliest. Steps shrink to _, so a recipe can still come to nothing."""
    return st.binary(min_size=least, max_size=most).map(
        lambda codes: "".join(steps[code % len(steps)] for code in codes)
    )


_MOTIF = st.text(_LETTERS, min_size=1, max_size=4)
_PATTERN = st.text(_LETTERS + "prtv", min_size=1, max_size=7)
_TEXT = st.text("_" + _LETTERS + _PARTS, min_size=3, max_size=16)
_COLUMNS = st.text("_abcdefghijklmnopqrst", min_size=3, max_size=14)
_FEW = _recipes("_abcdefg", 0, 3)
_AROUND = _recipes("_abcdefg" + _PARTS, 1, 12)
_LIST = _recipes("_ab|cd||" + _PARTS, 5, 14)
_COPIES = _recipes("_ab|cd|xyz|pqrsx", 6, 18)
_DIALS = st.binary(min_size=6, max_size=6)
_DIALS_AND_MATRIX = st.binary(min_size=14, max_size=14)
_K, _D = st.integers(0, 3), st.integers(0, 2)


def _part(step: str, word: str) -> str:
    """The word, a piece of it or a near miss, for p to w. Other letters stand for themselves."""
    if step not in _PARTS:
        return step.strip("_")
    left, right = word[: len(word) // 2], word[len(word) // 2 :]
    misses = left + right[:1].translate(_NEXT) + right[1:], left + right[1:]
    return (word, word, word[:-1], word[1:], left, right, *misses)[_PARTS.index(step)] or "b"


def _grown(recipe: str, word: str = "", longest: int = 28) -> str:
    """Without another word, the parts are of this one so far, which gives borders and repeats."""
    grown = ""
    for step in recipe:
        grown = (grown + _part(step, word or grown))[:longest]
    return grown


def _cut(recipe: str) -> list[str]:
    return [piece for piece in recipe.split("|") if piece]


def _edited(edits: str, word: str) -> str:
    """From the left, p to s keep 1 to 4 symbols, x changes one, y drops one and z swaps two.
    Any other letter is inserted. What the edits do not reach is kept."""
    done = ""
    for edit in edits.replace("_", ""):
        used = {"p": 1, "q": 2, "r": 3, "s": 4, "x": 1, "y": 1, "z": 2}.get(edit, 0)
        part, word = word[:used], word[used:]
        done += {"x": part.translate(_NEXT), "y": "", "z": part[::-1]}.get(edit, part)
        done += "" if used else edit
    return done + word


def _relatives(draw: st.DrawFn) -> list[str]:
    """Each pattern is grown from the one before."""
    patterns = [""]
    for recipe in _cut(draw(_LIST)):
        patterns.append(_grown(recipe, patterns[-1], 8))
    return [pattern for pattern in patterns if pattern]


def _text(draw: st.DrawFn, spell: Spell, end: str = "") -> Case:
    return {"text": spell(_grown(draw(_TEXT))) + end}


def _mirrors(draw: st.DrawFn, spell: Spell) -> Case:
    """Each part is written backwards, so that it mirrors what came before."""
    text = ""
    for step in draw(_TEXT):
        text = (text + _part(step, text)[::-1])[:28]
    return {"text": spell(text)}


def _patterns(draw: st.DrawFn, spell: Spell) -> Case:
    return {"patterns": list(map(spell, _relatives(draw)))}


def _pattern(draw: st.DrawFn, spell: Spell) -> Case:
    return {"pattern": spell(_grown(draw(_TEXT), longest=20) or "a")}


def _automaton(draw: st.DrawFn, spell: Spell) -> Case:
    case = _pattern(draw, spell)
    alphabet = dict.fromkeys([*spell(_grown(draw(_FEW))), *sorted(case["pattern"])])
    return case | {"alphabet": "".join(alphabet)}


def _column(draw: st.DrawFn, spell: Spell) -> Case:
    """The Burrows-Wheeler transform of a text, since most other words are the column of none."""
    text = _text(draw, spell)["text"]
    rows = sorted(range(len(text) + 1), key=lambda start: text[start:])
    return {"column": "".join(text[start - 1] if start else "$" for start in rows)}


def _search(draw: st.DrawFn, spell: Spell) -> Case:
    pattern = _grown(draw(_PATTERN), longest=10)
    return {"text": spell(_grown(draw(_AROUND), pattern)), "pattern": spell(pattern)}


def _near_search(draw: st.DrawFn, spell: Spell) -> Case:
    return _search(draw, spell) | {"k": draw(_K)}


def _multi_search(draw: st.DrawFn, spell: Spell) -> Case:
    patterns = _relatives(draw)
    text = "".join(map(_part, draw(_TEXT), cycle(patterns or ["a"])))
    return {"text": spell(text[:28]), "patterns": list(map(spell, patterns))}


def _collection(draw: st.DrawFn, spell: Spell) -> Case:
    pattern = _grown(draw(_PATTERN), longest=6)
    texts = [spell(_grown(recipe, pattern, 20)) for recipe in _cut(draw(_LIST))]
    return {"texts": texts, "pattern": spell(pattern)}


def _texts(draw: st.DrawFn, spell: Spell) -> Case:
    return {"texts": _collection(draw, spell)["texts"] or [""]}


def _mapping(draw: st.DrawFn, spell: Spell) -> Case:
    """A read is an edited window of the genome. Its first step says where the window starts."""
    genome, reads = _grown(draw(_TEXT)), []
    for edits in _cut(draw(_COPIES))[:3]:
        start = (ord(edits[0]) - ord("_")) % (len(genome) // 2 + 1)
        reads.append(spell(_edited(edits[1:5], genome[start : start + 8]) or "a"))
    return {"genome": spell(genome), "reads": reads, "k": draw(_K)}


def _pair(draw: st.DrawFn, spell: Spell) -> Case:
    """The columns of an alignment: a to h match, i to p are gaps, and q to t are mismatches."""
    columns = draw(_COLUMNS)
    rows = (
        columns.translate(str.maketrans("ijklmnopqrst", symbols)).replace("_", "")
        for symbols in ("abcd____abcd", "____abcdbadc")
    )
    return dict(zip("ab", map(spell, rows)))


def _scored(draw: st.DrawFn, spell: Spell, takes: tuple[str, ...]) -> Case:
    """Each byte picks one setting, and shrinks towards the first."""
    case, dials = (
        _pair(draw, spell),
        cycle(draw(_DIALS_AND_MATRIX if "matrix" in takes else _DIALS)),
    )

    def pick(*values: int) -> int:
        return values[next(dials) % len(values)]

    match = pick(1, 2, 3, 4, 1, 2, 5, 9)
    mismatch = min(pick(-1, 0, -2, -3, -1, -4, -9, 1), match - 1)
    scores = {"match": match, "mismatch": mismatch, "gap": pick(-1, -2, 0, -3, -1, -2, -5, -8)}
    if "gap_open" in takes and (gap_open := pick(0, -1, 0, -2, 0, -5, 0, 0)):
        scores["gap_open"] = gap_open
    divisor = pick(*[1] * 14, 2, 4) if "fractions" in takes else 1
    case |= {name: s / divisor if s % divisor else s // divisor for name, s in scores.items()}
    if "free" in takes:
        chosen = next(dials)
        case["free"] = [end for bit, end in enumerate(_ENDS) if chosen >> bit & 1]
    used = sorted({*case["a"], *case["b"]})
    if "matrix" in takes and used and pick(0, 0, 0, 0, 0, 1):
        case["matrix"] = {x: {y: 2 + 4 * (x == y) - next(dials) % 8 for y in used} for x in used}
    if "modes" in takes:
        modes: list[Case] = [{}, {"local": True}, {"free": ["a-start"]}, {"free": ["b-start"]}]
        case |= modes[pick(0, 0, 0, 0, 0, 1, 2, 3)]
    return case


def _motifs(draw: st.DrawFn, spell: Spell) -> Case:
    motif = draw(_MOTIF)
    copies = [_edited(edits, motif)[:10] for edits in _cut(draw(_COPIES))[:4]] or [motif]
    return {"sequences": [spell(c.ljust(len(motif), "a")) for c in copies], "length": len(motif)}


def _planted_motifs(draw: st.DrawFn, spell: Spell) -> Case:
    return _motifs(draw, spell) | {"d": draw(_D)}


_EXTRAS = {
    "global-alignment": ("fractions", "matrix", "gap_open"),
    "local-alignment": ("fractions", "matrix", "gap_open"),
    "semiglobal-alignment": ("fractions", "matrix", "gap_open"),
    "alignment-matrix": ("fractions", "matrix", "modes"),
    "alignment-count": ("fractions",),
}
_BUILDERS: dict[str, Callable[..., Case]] = {
    **dict.fromkeys(("exact-match", "first-match", "shift-and-matrix"), _search),
    **dict.fromkeys(("failure-function", "good-suffix-shifts"), _pattern),
    **dict.fromkeys(("suffix-array", "lcp-array", "maximal-repeats"), _text),
    **dict.fromkeys(("inverse-bwt", "last-to-first"), _column),
    **dict.fromkeys(("median-string", "motif-search"), _motifs),
    **dict.fromkeys(("z-array", "longest-repeat"), _text),
    **dict.fromkeys(("automaton-table", "bad-character-table"), _automaton),
    **dict.fromkeys(("multi-match", "leftmost-longest-match"), _multi_search),
    **dict.fromkeys(("failure-links", "trie-edges"), _patterns),
    "longest-palindrome": _mirrors,
    "collection-match": _collection,
    "longest-common-substring": _texts,
    **dict.fromkeys(("bwt", "suffix-tree-edges"), partial(_text, end="$")),
    **dict.fromkeys(("approximate-match", "hamming-match"), _near_search),
    "read-mapping": _mapping,
    **dict.fromkeys(("edit-distance", "longest-common-subsequence"), _pair),
    "planted-motif": _planted_motifs,
}
_BUILDERS.update(dict.fromkeys(_EXTRAS, _scored))
PROBLEM_NAMES = tuple(_BUILDERS)


def _palettes(problem_name: str) -> list[str]:
    if problem_name in ("median-string", "motif-search", "planted-motif"):
        return ["ACGT", "AC", "TGCA", "GT"]
    has_end = problem_name in ("bwt", "inverse-bwt", "last-to-first", "suffix-tree-edges")
    reserved = {"$"} if has_end else {"-"} if problem_name in _EXTRAS else set()
    return [palette for palette in (*_PLAIN * 5, *_ODD) if reserved.isdisjoint(palette)]


@cache
def strategy_for(problem_name: str, extras: bool = False) -> st.SearchStrategy[Case]:
    """Small valid cases. `extras` adds the optional inputs, and halves and quarters as scores."""
    build = _BUILDERS[problem_name]
    if build is _scored:
        free = ("free",) if problem_name == "semiglobal-alignment" else ()
        build = partial(_scored, takes=free + (_EXTRAS[problem_name] if extras else ()))
    palettes = st.sampled_from(_palettes(problem_name))

    @st.composite
    def cases(draw: st.DrawFn) -> Case:
        table = str.maketrans(dict(zip(_LETTERS, cycle(draw(palettes)))))
        return build(draw, lambda word: word.translate(table))

    return cases()
