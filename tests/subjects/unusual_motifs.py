"""Correct motif finders: slow, and with other tie-breaks. The prefix names the problem."""

from itertools import product

from wrong_motifs import _distance, _score, _total, _words


def median_last_of_ties(sequences, length):
    return min(reversed(_words(length)), key=_total(sequences))


def starts_last_of_ties(sequences, length):
    choices = product(*(range(len(s) - length, -1, -1) for s in sequences))
    return max(choices, key=_score(sequences, length))


def planted_as_a_set(d, length, sequences):
    return {w for w in _words(length) if all(_distance(w, s) <= d for s in sequences)}
