"""MEME (Bailey and Elkan, 1995): expectation maximisation, from profiles made of single windows.

A round costs O(t n l) a profile. The model has one site in each sequence. Left out: the other
models, several motifs, choosing the length, and trying every window: a sample is tried.

>>> meme(["TACGT", "ACGAA"], 3)
[1, 0]
"""

from collections.abc import Sequence

import numpy as np

from algorithms.motifs.sites import Array, Sites


def refine(sites: Sites, profiles: Array, rounds: int = 5) -> Array:
    """The choice to which each profile leads."""
    for _ in range(rounds):
        weights, profiles = sites.log_odds(profiles), np.zeros_like(profiles)
        for span in sites.spans:
            fit = sites.words[span] @ weights.T
            odds = np.exp(fit - fit.max(0))  # expectation: where the site is
            profiles += (odds / odds.sum(0)).T @ sites.words[span]  # maximisation
    return sites.polish(sites.nearest(sites.log_odds(profiles)))


def meme(sequences: Sequence[str], length: int, seed: int = 0, tries: int = 1024) -> list[int]:
    sites = Sites(sequences, length)
    starts = np.random.default_rng(seed).permutation(len(sites.words))[:tries]
    batches = (starts[i : i + 64] for i in range(0, len(starts), 64))
    return sites.best(refine(sites, sites.words[batch]) for batch in batches)
