"""Edit distance: by wavefronts while the strings seem similar, and else by bands of bit vectors.

Wavefronts take about d^2 / 2 steps, and bands nd / 64, so they break even near d = n / 20.
"""

from typing import Any

import numpy as np

from algorithms.compiled import bands, wavefronts
from algorithms.compiled.buffers import Array, dense_codes, numbered
from algorithms.compiled.kernels import kernel
from algorithms.compiled.strings import memory_of, on_two_strings
from algorithms.guards import require_size


@kernel
def _by_wavefronts(a: Array, b: Array, end_mark: int) -> int:
    n, gap = max(len(a), len(b)), abs(len(a) - len(b))
    most = n // 20 + 12
    if gap > most or n > wavefronts.LONGEST:
        return wavefronts.GAVE_UP
    return int(wavefronts.distance(a, b, end_mark, most // 8 + 4, most))


@kernel
def _of_ascii(shorter: Any, longer: Any) -> int:
    a, b = memory_of(shorter)[0], memory_of(longer)[0]
    found: int = _by_wavefronts(a, b, 255)
    if found != wavefronts.GAVE_UP:
        return found
    codes, symbols = numbered(np.concatenate((a, b)))
    return int(bands.distance(codes[: len(a)], codes[len(a) :], len(symbols)))


_compiled = on_two_strings(_of_ascii)
_is_ascii = str.isascii  # which also refuses all but strings


def distance(a: str, b: str) -> int:
    if len(a) > len(b):
        a, b = b, a
    if not a:
        return len(b)
    if _is_ascii(a) and _is_ascii(b):
        return _compiled()(a, b)  # type: ignore[no-any-return]
    (rows, columns), symbols = dense_codes(a, b)
    if (found := _by_wavefronts(rows, columns, -1)) != wavefronts.GAVE_UP:
        return int(found)
    sigma = len(symbols)
    require_size(len(a) // 64 * sigma, 2 * 10**8, "the compiled edit distance", "words of masks")
    return int(bands.distance(rows, columns, sigma))
