"""Myers' search: Sellers' table with each column in two bit vectors. O(nm / w), whatever k is.

>>> list(search("survey", "surgery", 3))
[(5, 3), (6, 2)]
"""

from collections.abc import Iterator

from algorithms.alignment.myers import bottom_row


def search(text: str, pattern: str, k: int) -> Iterator[tuple[int, int]]:
    for end, edits in enumerate(bottom_row(text, pattern, top_step=0)):
        if edits <= k:
            yield end, edits
