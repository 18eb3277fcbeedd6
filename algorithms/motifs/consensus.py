"""CONSENSUS: pair the closest windows of two sequences, then add the best window of each other one.

It costs O(n^2 l + t n l), nearly all for the first pair. It draws nothing, so the seed has no
effect. Left out from Hertz and Stormo (1999): many partial alignments, and information content.

>>> consensus(["TACGT", "ACGAA", "GGACG"], 3)
[1, 0, 2]
"""

from collections.abc import Sequence

import numpy as np

from algorithms.motifs.sites import Sites, by_column


def consensus(sequences: Sequence[str], length: int, seed: int = 0) -> list[int]:
    sites = Sites(sequences, length)
    first, *others = (sites.words[span] for span in sites.spans)
    starts = [int(np.argmax([(others[0] @ word).max() for word in first])) if others else 0]
    profile = first[starts[0]]
    for words in others:
        starts.append(int(by_column(profile + words).max(2).sum(1).argmax()))
        profile = profile + words[starts[-1]]
    return starts
