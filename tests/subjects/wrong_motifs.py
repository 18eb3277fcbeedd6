"""Motif finders with one fault each. The prefix names the problem."""

from collections import Counter
from functools import lru_cache
from itertools import product
from operator import ne


def _words(length):
    return ["".join(word) for word in product("ACGT", repeat=length)]


def _windows(sequence, length):
    return [sequence[i : i + length] for i in range(len(sequence) - length + 1)]


@lru_cache(maxsize=2**16)
def _distance(word, sequence):
    return min(sum(map(ne, word, w)) for w in set(_windows(sequence, len(word))))


def _total(sequences):
    counts = Counter(sequences).items()
    return lambda word: sum(times * _distance(word, s) for s, times in counts)


def _score(sequences, length):
    return lambda starts: sum(
        max(map(column.count, "ACGT"))
        for column in zip(*(s[i : i + length] for s, i in zip(sequences, starts)))
    )


def median_of_windows_only(sequences, length):
    return min((w for s in sequences for w in _windows(s, length)), key=_total(sequences))


def median_by_worst_distance(sequences, length):
    return min(_words(length), key=lambda word: max(_distance(word, s) for s in sequences))


def median_counting_duplicates_once(sequences, length):
    return min(_words(length), key=_total(set(sequences)))


def _median_below(infinity, sequences, length):
    total = _total(sequences)
    return min(_words(length), key=lambda word: min(infinity, total(word)))


def median_with_a_small_infinity(sequences, length):
    return _median_below(999, sequences, length)


def starts_nearest_a_median_with_a_small_infinity(sequences, length):
    word = _median_below(255, sequences, length)
    rows = ([_distance(word, w) for w in _windows(s, length)] for s in sequences)
    return [row.index(min(row)) for row in rows]


def starts_without_the_last_window(sequences, length):
    choices = product(*(range(max(1, len(s) - length)) for s in sequences))
    return max(choices, key=_score(sequences, length))


def starts_assuming_equal_lengths(sequences, length):
    choices = product(range(min(map(len, sequences)) - length + 1), repeat=len(sequences))
    return max(choices, key=_score(sequences, length))


def starts_chosen_greedily(sequences, length):
    pair = product(*(range(len(s) - length + 1) for s in sequences[:2]))
    starts = max(pair, key=_score(sequences, length))
    for s in sequences[2:]:
        longer = [(*starts, i) for i in range(len(s) - length + 1)]
        starts = max(longer, key=_score(sequences, length))
    return starts


def planted_below_d(sequences, length, d):
    return [w for w in _words(length) if all(_distance(w, s) < max(d, 1) for s in sequences)]


def planted_windows_only(sequences, length, d):
    words = {w for s in sequences for w in _windows(s, length)}
    return [w for w in words if all(_distance(w, s) <= d for s in sequences)]


def planted_on_average(sequences, length, d):
    return [w for w in _words(length) if _total(sequences)(w) <= d * len(sequences)]
