"""What people's names for things suggest. They order the guesses, and never settle one."""

import re
from functools import cache

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")

_PARAMETERS = {
    "text": "text txt haystack genome reference ref dna sequence seq string str source src t s",
    "pattern": "pattern pat patt pttrn needle query motif kmer sub substr substring word key p w",
    "patterns": "patterns pats needles queries keywords words dictionary dict keys ps arr",
    "texts": "texts strings strs documents docs sequences seqs seq dna dnas list arr",
    "sequences": "sequences seqs dna dnas strings strs texts list",
    "genome": "genome reference ref text",
    "column": "column bwt bw last transform text string str s",
    "a": "a x v s seq sequence str string word first source text dna",
    "b": "b y w t seq sequence str string word second target text dna",
    "length": "length k l len width",
    "k": "k edits errors distance dist d mismatches",
    "alphabet": "alphabet sigma symbols",
    "d": "d mismatches distance",
    "match": "match reward award",
    "mismatch": "mismatch mis miss mu sub subst substitution pxy mm",
    "gap": "gap indel sigma pgap extend extension ext epsilon eps penalty space ins del insert "
    "delete insertion deletion d e",
    "gap_open": "open opening start sigma gap go o h",
    "scores": "matrix mat scores score scoring blosum pam submat subst substitution sim similarity",
    "symbols": "alphabet sigma symbols",
    "size": "n m len length size l t num count i j end",
    "first": "i j start begin idx index pos offset from lo low",
    "prime": "q prime mod modulus modulo",
    "radix": "d base radix r alphabet sigma upper k alpha",
    "rounds": "n iterations iters iter runs times restarts repeats trials",
    "cost": "cost ins del sub insert delete replace insertion deletion substitution weight",
    "memo": "memo cache dp lookup seen",
    "table": "table lps pi next failure fail prefix border borders f arr array sa lcp z bad "
    "badchar",
    "out": "out output result results res ans matches positions occurrences found indices hits",
    "count": "count n size len num total",
}

_MATCHERS = "kmp|knuth|boyer|moore|horspool|rabin|karp|search"
_PROBLEMS = {
    "exact-match": f"{_MATCHERS}|match|naive|brute|pattern count|occur|find|\\bz\\b",
    "first-match": f"{_MATCHERS}|str str|strstr|index of|find",
    "multi-match": "aho|corasick|trie|multi|patterns",
    "approximate-match": "approx|fuzzy",
    "suffix-array": "suffix ?arr|sais|\\bsa\\b|\\bdc\\b|skew",
    "lcp-array": "lcp|kasai",
    "bwt": "bwt|burrows|\\bbw\\b",
    "inverse-bwt": "inver|revers|decode|ibwt",
    "longest-common-substring": "common ?substr|shared|\\blcs\\b",
    "edit-distance": "edit|leven|min distance|wagner",
    "global-alignment": "global|needle ?man|wunsch|\\bnw\\b|gotoh|hirschberg",
    "local-alignment": "local|smith|waterman|\\bsw\\b",
    "semiglobal-alignment": "semi|fitting|overlap|glocal",
    "alignment-count": "count.*align",
    "median-string": "median",
    "motif-search": "greedy|gibbs|random|motif ?search",
    "planted-motif": "enumerat|planted",
    "failure-function": "prefix fun|failure|lps|border",
    "maximal-repeats": "repeat",
    "longest-common-subsequence": "common ?subseq|\\blcs\\b",
    "hamming-match": "approx|hamming|mismatch|\\bmm\\b|pigeon",
    "z-array": "\\bz\\b|\\bz(arr|func|alg)",
    "longest-repeat": "longest ?(rep|dup)|\\blrs\\b",
    "longest-palindrome": "longest ?pal|manacher",
    "trie-edges": "(build|construct|make|create) ?trie|trie ?(constr|edges)|^(rosalind )?trie$",
    "suffix-tree-edges": "suffix ?tree",
    "bad-character-table": "bad ?(char|symbol)|last ?occ",
    "leftmost-longest-match": "leftmost|longest ?match|non ?overlap",
}

_ROSALIND = {
    "exact-match": "subs ba1a ba1d ba9h",
    "multi-match": "ba9b ba9l ba9m ba9n",
    "suffix-array": "ba9g",
    "bwt": "ba9i",
    "inverse-bwt": "ba9j",
    "longest-common-substring": "lcsm ba9e",
    "edit-distance": "edta ba5g",
    "global-alignment": "glob gaff gcon ba5e ba5j ba5l",
    "local-alignment": "loca laff ba5f",
    "semiglobal-alignment": "sims oap smgb ba5h ba5i",
    "alignment-count": "ctea",
    "median-string": "ba2b",
    "motif-search": "ba2d ba2e ba2f ba2g",
    "planted-motif": "ba2a",
    "failure-function": "kmp",
    "longest-common-subsequence": "lcsq ba5c",
    "hamming-match": "ba1h",
    "longest-repeat": "ba9d",
    "trie-edges": "ba9a",
    "suffix-tree-edges": "ba9c suff",
}

_SPOKEN_OF = {
    "exact-match": "knuth|boyer|rabin",
    "multi-match": "corasick",
    "edit-distance": "edit distance|levenshtein",
    "global-alignment": "global alignment|needleman",
    "local-alignment": "local alignment|waterman",
    "suffix-array": "suffix array",
    "failure-function": "failure (array|function)|prefix function",
}

PREPARES = re.compile(
    r"\b(build|compute|init|fill|pre|construct|make|create|run|solve|align|calc|set|process|exec|fin)"
)
_VARIANT = re.compile(
    r"\b(mm|rc)\b|approx|fuzzy|mismatch|complement|wildcard|insensitive|ignore|hamming|damerau|weighted|overlapping"
)
_OWN_WORDS = {
    "hamming-match": {"mm", "approx", "fuzzy", "mismatch", "hamming"},
    "leftmost-longest-match": {"overlapping"},
}
COUNTS = re.compile(r"\b(count|num)")
ADDS = re.compile(r"\b(add|insert|put|enter)")
DEMONSTRATES = re.compile(r"\b(main|test|demo|example|driver|bench|check|verify|compare)")


@cache
def words_of(name: str) -> str:
    """`computeLPSArray2` gives `compute lps array`."""
    return " ".join(_WORD.findall(name)).lower()


@cache
def meanings(name: str) -> frozenset[str]:
    """The keys of `_PARAMETERS` that a parameter's name may stand for."""
    words = set(words_of(name).split())
    found = {role for role, usual in _PARAMETERS.items() if words & set(usual.split())}
    if words & {"len", "length", "size"} and len(words) > 1:  # as in pattern_length
        return frozenset(found & {"size", "length", "radix"})
    for role, overruled in [
        ("mismatch", {"match", "gap", "scores"}),
        ("match", {"gap", "scores"}),
        ("pattern", {"text"}),
    ]:
        found -= overruled if role in found else set()
    if words & {"open", "opening"}:
        found -= {"gap", "scores"}
    elif words & {"gap", "indel"}:
        found -= {"scores"} | (
            {"gap_open"} if words & {"extend", "extension", "ext", "e"} else set()
        )
    return frozenset(found)


def spoken_of(source: str) -> frozenset[str]:
    """The problems that a source names, in its comments or in what it prints."""
    return frozenset(name for name, words in _SPOKEN_OF.items() if re.search(words, source, re.I))


def is_variant(problem: str, name: str) -> bool:
    """Whether a routine's name says that it does something else, as `naive_2mm` does."""
    found = {each[0] for each in _VARIANT.finditer(words_of(name))}
    return problem != "approximate-match" and bool(found - _OWN_WORDS.get(problem, set()))


def mismatches_in(name: str) -> str:
    """The k that a name such as `naive_2mm` states, if it does."""
    stated = re.search(r"(?<!\d)(\d)_?(mm|mismatch)", name, re.I)
    return stated[1] if stated else ""


@cache
def suggests(problem: str, name: str) -> bool:
    """Whether the name of a file or a routine points to a problem."""
    if set(re.split(r"[\W_]+", name.lower())) & set(_ROSALIND.get(problem, "").split()):
        return True
    return bool(re.search(_PROBLEMS.get(problem, problem.replace("-", " ")), words_of(name)))
