"""The Z array from its definition: compare every suffix with the text, from the start.

Best case n comparisons, where the first symbol never comes again. Worst case n^2 / 2, for A^n.

>>> z_array("aabxaab")
[7, 1, 0, 0, 3, 1, 0]
"""

from algorithms.guards import require_size
from algorithms.indexes.lcp import LIMIT, shared_length


def z_array(text: str) -> list[int]:
    require_size(len(text), LIMIT, "comparing every suffix")
    return [shared_length(text, 0, start) for start in range(len(text))]
