"""Boyer-Moore with the extended bad-character rule, as its only rule.

The plain rule looks up the last copy of the mismatched text symbol in the whole pattern. Over a
small alphabet that copy is mostly right of the mismatch, and gives no shift. The extended rule
takes the nearest copy to the left of the mismatch, so it always moves the pattern on.

Each symbol has a list of its positions, from the right. Those passed over in it lie in the suffix
that has just matched, so the look-up at most doubles the work, and the table takes O(m) space.
Best case n/m comparisons. Worst case (n - m + 1)m, for YXXXX in a text of Xs.

With the good-suffix rules there would be nothing to see: wherever the extended rule beats the plain
one, they shift at least as far.

>>> positions = positions_from_right("ATCACATCATCA")
>>> positions["C"]
[10, 7, 4, 2]
>>> bad_character_shift(positions, "C", 9), bad_character_shift(positions, "G", 9)
(2, 10)
>>> list(search("ABCEFGABCDE", "ABCD"))
[6]
"""

from collections.abc import Iterator

from algorithms.guards import require_pattern


def positions_from_right(word: str) -> dict[str, list[int]]:
    positions: dict[str, list[int]] = {}
    for j in reversed(range(len(word))):
        positions.setdefault(word[j], []).append(j)
    return positions


def bad_character_shift(positions: dict[str, list[int]], symbol: str, j: int) -> int:
    """The shift that puts a copy of the symbol where j was, or else the whole pattern past it."""
    for copy in positions.get(symbol, ()):
        if copy < j:
            return j - copy
    return j + 1


class ExtendedBadCharacter:
    def __init__(self, pattern: str) -> None:
        require_pattern(pattern)
        self.pattern, self.positions = pattern, positions_from_right(pattern)

    def search(self, text: str) -> Iterator[int]:
        pattern, n, m = self.pattern, len(text), len(self.pattern)
        start = 0
        while start <= n - m:
            j = m - 1
            while j >= 0 and (symbol := text[start + j]) == pattern[j]:
                j -= 1
            if j < 0:
                yield start
                start += 1
            else:
                start += bad_character_shift(self.positions, symbol, j)


def search(text: str, pattern: str) -> Iterator[int]:
    yield from ExtendedBadCharacter(pattern).search(text)
