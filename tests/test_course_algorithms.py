"""That these algorithms work as their names say. `test_spec.py` checks their answers."""

from itertools import pairwise, product

import pytest

from algorithms.approximate import pigeonhole
from algorithms.exact import boyer_moore
from algorithms.exact.extended_bad_character import bad_character_shift, positions_from_right
from algorithms.guards import SizeLimitError
from algorithms.palindromes import centres, manacher
from algorithms.registry import lookup
from algorithms.subsequences import bit_parallel, table
from asv_benchmarks.texts import random_text
from conformance.spec.words import all_words


def test_the_extended_rule_finds_the_nearest_copy_and_never_beats_the_good_suffix_too():
    for pattern in all_words("abc", 6, shortest=1):
        positions, last = positions_from_right(pattern), boyer_moore.last_positions(pattern)
        for (j, good), symbol in product(enumerate(boyer_moore.good_suffix_shifts(pattern)), "abc"):
            if symbol != pattern[j]:
                shift = bad_character_shift(positions, symbol, j)
                assert shift == j - pattern.rfind(symbol, 0, j)
                assert shift <= max(good, j - last.get(symbol, -1))


def test_the_zero_bits_are_where_the_tables_rows_rise():
    for a, b in product(all_words("abc", 3), all_words("abc", 4)):
        for bits, row in zip(bit_parallel.rows(a, b), table.lengths(a, b), strict=True):
            assert bits == sum((x == y) << j for j, (x, y) in enumerate(pairwise(row)))


def test_manacher_agrees_at_every_centre():
    for text in all_words("ab", 9):
        grown = [centres.length_around(text, centre) for centre in range(2 * len(text) + 1)]
        assert manacher.lengths(text) == grown


def test_long_seeds_leave_one_window_to_compare():
    text = random_text(5000)
    assert set(pigeonhole.candidates(text, "N" + text[701:759] + "N", 2)) == {700}


@pytest.mark.parametrize(
    ("problem", "name", "inputs"),
    [
        *(
            ("longest-common-subsequence", name, ["A" * 2 * 10**6] * 2)
            for name in ("table", "hunt-szymanski", "bit-parallel")
        ),
        ("hamming-match", "shift-add", ["A" * 2 * 10**6, "A" * 10**6, 1]),
        ("z-array", "comparing", ["A" * 10**5]),
        ("longest-palindrome", "centres", ["A" * 10**5]),
        ("suffix-tree-edges", "insertion", ["A" * 10**5 + "$"]),
        ("suffix-tree-edges", "ukkonen", [random_text(15_000) + "$"]),
    ],
)
def test_large_input_is_refused(problem, name, inputs):
    with pytest.raises(SizeLimitError):
        list(lookup(problem, name).load()(*inputs))
