"""The Gibbs sampler (Lawrence et al., 1993): redraw each site from the profile of the others.

A sweep over the sequences costs O(t n l). Left out: phase shifts, and choosing the length.

>>> gibbs(["TACGT", "ACGAA"], 3, restarts=20)
[1, 0]
"""

from collections.abc import Iterator, Sequence

import numpy as np

from algorithms.motifs.sites import Array, Sites


def gibbs(sequences: Sequence[str], length: int, seed: int = 0, restarts: int = 0) -> list[int]:
    """By default the restarts grow with the sequences, up to 20."""
    sites, rng = Sites(sequences, length), np.random.default_rng(seed)

    def sweeps() -> Iterator[Array]:
        chosen = sites.firsts + rng.integers(sites.counts)
        profile = sites.words[chosen].sum(0)
        for _ in range(min(50, 5 * max(sites.counts))):
            for i, span in enumerate(sites.spans):
                profile -= sites.words[chosen[i]]
                fit = sites.words[span] @ sites.log_odds(profile)
                # The maximum after adding Gumbel noise is a draw in proportion to the odds.
                chosen[i] = span.start + (fit + rng.gumbel(size=len(fit))).argmax()
                profile += sites.words[chosen[i]]
            yield chosen.copy()

    runs = restarts or min(20, 1 + max(sites.counts) // 4)
    return sites.best(sites.polish(np.array([*sweeps()])) for _ in range(runs))
