"""The registry entries for exact matching."""

from dataclasses import replace

from algorithms.implementation import Implementation


def _entry(
    name: str, problem: str, entry: str, time: str, space: str, limit: str = ""
) -> Implementation:
    return Implementation(name, problem, f"algorithms.exact.{entry}", time, space, limit=limit)


def _matcher(name: str, module: str, matcher: str, time: str, space: str) -> Implementation:
    return replace(_entry(name, "exact-match", f"{module}:search", time, space), matcher=matcher)


ENTRIES = [
    _matcher("brute-force", "brute_force", "BruteForce", "n * m", "1"),
    _matcher("kmp", "kmp", "KMP", "n + m", "m"),
    _matcher("boyer-moore", "boyer_moore", "BoyerMoore", "n * m", "m"),
    _matcher("boyer-moore-galil", "galil", "Galil", "n + m", "m"),
    _matcher(
        "boyer-moore-extended", "extended_bad_character", "ExtendedBadCharacter", "n * m", "m"
    ),
    _matcher("horspool", "horspool", "Horspool", "n * m", "sigma"),
    _matcher("fingerprint", "fingerprint", "Fingerprint", "n * m", "n + m"),
    _matcher("rabin-karp", "rabin_karp", "RabinKarp", "n * m", "1"),
    _matcher("automaton", "automaton", "Automaton", "n + m", "m"),
    _matcher("shift-and", "shift_and", "ShiftAnd", "n * m", "m * sigma"),
    _matcher("z", "z", "Z", "n + m", "m"),
    _matcher("two-way", "two_way", "TwoWay", "n + m", "1"),
    _entry("kmp", "failure-function", "kmp:failure_function", "m", "m"),
    _entry("z", "failure-function", "z:failure_function", "m", "m"),
    _entry("boyer-moore", "good-suffix-shifts", "boyer_moore:good_suffix_shifts", "m", "m"),
    _entry("comparing", "z-array", "z_by_comparing:z_array", "n^2", "1", "n up to 5,000"),
    _entry("z", "z-array", "z:z_array", "n", "n"),
    _entry(
        "boyer-moore",
        "bad-character-table",
        "boyer_moore:bad_character_table",
        "m + sigma",
        "sigma",
    ),
    _entry("automaton", "automaton-table", "automaton:automaton_table", "m * sigma", "m * sigma"),
    _entry("kmp", "automaton-table", "automaton:table_from_failure", "m * sigma", "m * sigma"),
    _entry("shift-and", "shift-and-matrix", "shift_and:shift_and_matrix", "n * m", "n * m"),
]
