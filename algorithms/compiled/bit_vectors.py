"""One column of Myers' algorithm, for one word of rows in each lane of a vector.

`algorithms.alignment.myers` explains it. Here a string is cut into words, so the change along the
row above comes in as `grew` and `shrank`, each 0 or 1.
"""

from typing import Any

from algorithms.compiled.kernels import kernel


@kernel
def next_column(
    equal: Any, rises: Any, falls: Any, grew: Any, shrank: Any, one: Any, ones: Any
) -> tuple[Any, Any, Any, Any]:
    """Where the new column rises and falls, and which rows grew and shrank from the last."""
    equal = equal | shrank
    as_diagonal = (((equal & rises) + rises) ^ rises) | equal | falls
    grows, shrinks = falls | (as_diagonal | rises) ^ ones, rises & as_diagonal
    above_grows, above_shrinks = grows << one | grew, shrinks << one | shrank
    rises = above_shrinks | (as_diagonal | above_grows) ^ ones
    return rises, above_grows & as_diagonal, grows, shrinks
