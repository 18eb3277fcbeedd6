"""The longest palindrome, by growing one outwards from every centre.

Best case O(n), where all palindromes are short, as in random text. Worst case n^2 / 2 comparisons,
for A^n.

>>> [length_around("abba", centre) for centre in range(9)]
[0, 1, 0, 1, 4, 1, 0, 1, 0]
>>> longest("bananas")
'anana'
"""

from algorithms.guards import require_size

LIMIT = 10_000


def length_around(text: str, centre: int) -> int:
    start = centre // 2
    end = centre - start
    while start > 0 and end < len(text) and text[start - 1] == text[end]:
        start, end = start - 1, end + 1
    return end - start


def longest(text: str) -> str:
    require_size(len(text), LIMIT, "growing from every centre")
    length, centre = max((length_around(text, c), c) for c in range(2 * len(text) + 1))
    return text[(centre - length) // 2 : (centre + length) // 2]
