"""MULTIPROFILER (Keich and Pevzner, 2002): correct a window by a wordlet that its neighbours share.

If a window is a site, the other sites are among its neighbours within 2d. A wordlet is d bases at
d positions, all differing from the window. The one that undoes its mutations is in the neighbours
from many sequences. The cost is O(t n^2 (l + log(t n))), with d at most 5.
Left out: a threshold from probabilities (the 64 best wordlets are scored), and unequal backgrounds.

>>> multiprofiler(["TACGT", "ACGAA"], 3)
[1, 0]
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from algorithms.motifs.sites import Array, Sites, indicators


def multiprofiler(sequences: Sequence[str], length: int, seed: int = 0) -> list[int]:
    """It takes d to be about l / 4. The seed picks the two sequences whose windows are tried."""
    sites = Sites(sequences, length, limit=20_000)
    t, d = len(sequences), min(5, max(1, (length + 1) // 4))
    owner = np.repeat(np.arange(t), sites.counts)
    digits = (4 * length) ** np.arange(d)  # a wordlet is a number, with a digit for each base
    subsets = {n: np.array([*combinations(range(n), d)]) for n in range(d, 2 * d + 1)}

    def corrected(window: Array) -> Array:
        differs = sites.codes != window
        distances = differs.sum(1)
        seen = []
        for distance, subset in subsets.items():
            near = np.flatnonzero(distances == distance)
            columns = differs[near].nonzero()[1].reshape(-1, distance)
            bases = 4 * columns + sites.codes[near[:, None], columns]
            seen.append((bases[:, subset] @ digits * t + owner[near, None]).ravel())
        pairs = np.sort(np.concatenate(seen))
        once_a_sequence = pairs[np.diff(pairs, prepend=-1) > 0]
        wordlets, support = np.unique(once_a_sequence // t, return_counts=True)
        best = wordlets[np.argsort(-support, kind="stable")[:64], None] // digits % (4 * length)
        words = np.tile(window, (len(best) + 1, 1))  # the last stays as it is
        words[np.arange(len(best))[:, None], best // 4] = best % 4
        return sites.nearest(indicators(words))

    references = np.random.default_rng(seed).permutation(t)[:2]
    return sites.best(corrected(w) for i in references for w in sites.codes[sites.spans[i]])
