"""Edit distances with one fault in an option. Each name starts with its area."""


def _table(a, b, swaps=lambda i, j: False, band=None):
    table = {(i, 0): i for i in range(len(a) + 1)} | {(0, j): j for j in range(len(b) + 1)}
    for i, x in enumerate(a, start=1):
        for j, y in enumerate(b, start=1):
            cell = min(table[i - 1, j - 1] + (x != y), table[i - 1, j] + 1, table[i, j - 1] + 1)
            if i > 1 and j > 1 and (x, y) == (b[j - 2], a[i - 2]) and swaps(i, j):
                cell = min(cell, table[i - 2, j - 2] + 1)
            table[i, j] = cell if band is None or abs(i - j) <= band else 10**6
    return table[len(a), len(b)]


def cutoff_clamped(a, b, cutoff=None):
    return _table(a, b) if cutoff is None else min(_table(a, b), cutoff)


def cutoff_exclusive(a, b, cutoff=-1):
    return distance if (distance := _table(a, b)) < cutoff or cutoff < 0 else None


def cutoff_zero_means_equal_lengths(a, b, cutoff=None):
    return -(len(a) != len(b)) if cutoff == 0 else _table(a, b)


def cutoff_band_of_one_word(a, b, cutoff=None):
    return _table(a, b, band=cutoff and min(cutoff, 31))


def osa_not_at_the_start(a, b, osa=False):
    return _table(a, b, lambda i, j: osa and i > 2)


def osa_not_across_words(a, b, osa=False):
    return _table(a, b, lambda i, j: osa and j % 64 != 1)


def damerau_restricted(a, b, damerau=False):
    return _table(a, b, lambda i, j: damerau)


def core_always_transposing(a, b):
    return _table(a, b, lambda i, j: True)
