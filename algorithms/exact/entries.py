"""The registry entries for exact matching."""

from algorithms.implementation import Implementation


def _entry(
    name: str, problem: str, entry: str, time: str, space: str, limit: str = ""
) -> Implementation:
    return Implementation(name, problem, f"algorithms.exact.{entry}", time, space, limit=limit)


ENTRIES = [
    _entry("brute-force", "exact-match", "brute_force:search", "n * m", "1"),
    _entry("kmp", "exact-match", "kmp:search", "n + m", "m"),
    _entry("boyer-moore", "exact-match", "boyer_moore:search", "n * m", "m"),
    _entry("boyer-moore-galil", "exact-match", "galil:search", "n + m", "m"),
    _entry("boyer-moore-extended", "exact-match", "extended_bad_character:search", "n * m", "m"),
    _entry("horspool", "exact-match", "horspool:search", "n * m", "sigma"),
    _entry("fingerprint", "exact-match", "fingerprint:search", "n * m", "n + m"),
    _entry("rabin-karp", "exact-match", "rabin_karp:search", "n * m", "1"),
    _entry("automaton", "exact-match", "automaton:search", "n + m", "m"),
    _entry("shift-and", "exact-match", "shift_and:search", "n * m", "m * sigma"),
    _entry("z", "exact-match", "z:search", "n + m", "m"),
    _entry("two-way", "exact-match", "two_way:search", "n + m", "1"),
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
