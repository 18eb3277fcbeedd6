"""Wrong solvers of the alignment problems. Each name starts with its problem's first word."""

from algorithms.alignment import (
    counting,
    edit_table,
    gotoh,
    myers,
    needleman_wunsch,
    semiglobal,
    smith_waterman,
)
from algorithms.approximate import sellers


def global_with_wrong_rows(a, b, match, mismatch, gap):
    width = max(len(a), len(b))
    score = needleman_wunsch.align(a, b, match, mismatch, gap).score
    return score, a.ljust(width, "-"), b.ljust(width, "-")


def global_with_a_double_gap(a, b, match, mismatch, gap):
    score, row_a, row_b = needleman_wunsch.align(a, b, match, mismatch, gap)
    return score, row_a + "-", row_b + "-"


def global_in_16_bits(a, b, match, mismatch, gap):
    return max(-(2**15), needleman_wunsch.align(a, b, match, mismatch, gap).score)


def global_in_whole_numbers(a, b, match, mismatch, gap):
    return int(needleman_wunsch.align(a, b, match, mismatch, gap).score)


def global_with_a_transposed_matrix(a, b, match, mismatch, gap, matrix=None):
    return needleman_wunsch.align(b, a, match, mismatch, gap, matrix).score


def global_opening_in_place_of_the_first(a, b, match, mismatch, gap, gap_open=0):
    return gotoh.align_global(a, b, match, mismatch, gap, min(0, gap_open - gap)).score


def local_with_rows_from_the_start(a, b, match, mismatch, gap):
    score, row_a, row_b = gotoh.align_local(a, b, match, mismatch, gap)
    before = a[: a.find(row_a.replace("-", ""))]
    return score, before + row_a, "-" * len(before) + row_b


def semiglobal_with_sides_exchanged(a, b, match, mismatch, gap, free):
    return semiglobal.align(b, a, match, mismatch, gap, free).score


def count_in_floats(a, b, match, mismatch, gap):
    return float(counting.count(a, b, match, mismatch, gap))


def matrix_without_its_edges(a, b, match, mismatch, gap):
    return [[0, *row[1:]] for row in needleman_wunsch.table(a, b, match, mismatch, gap)]


def edit_with_swaps(a, b):
    return 1 if len(a) == 2 and a == b[::-1] != b else edit_table.distance(a, b)


def edit_in_one_word(a, b):
    return edit_table.distance(a[:64], b[:64]) + abs(len(a[64:]) - len(b[64:]))


def approximate_best_only(text, pattern, k):
    hits = list(sellers.search(text, pattern, k))
    return [hit for hit in hits if hit[1] == min(edits for _, edits in hits)]


def _other_ties(a, b, match, mismatch, gap, gap_open=0):
    score, row_b, row_a = gotoh.align_global(b[::-1], a[::-1], match, mismatch, gap, gap_open)
    return float(score), row_a[::-1], row_b[::-1]


def _plain_recursion(a, b):
    if not a or not b or max(len(a), len(b)) > 400:
        return edit_table.distance(a, b)
    rest = _plain_recursion(a[1:], b[1:]) + (a[0] != b[0])
    return min(rest, _plain_recursion(a[1:], b) + 1, _plain_recursion(a, b[1:]) + 1)


def global_in_hundredths(a, b, match, mismatch, gap):
    return needleman_wunsch.align(a, b, *(round(s, 2) for s in (match, mismatch, gap))).score


def local_with_a_coarse_tolerance(a, b, match, mismatch, gap):
    score = gotoh.align_local(a, b, match, mismatch, gap).score
    return 0 if score < 1e-3 else score


def count_with_a_coarse_tolerance(a, b, match, mismatch, gap):
    scores = match, mismatch, gap
    return counting.count(a, b, *(0 if abs(score) < 1e-3 else score for score in scores))


def _rounded_for_show(a, b, match, mismatch, gap):
    return round(needleman_wunsch.align(a, b, match, mismatch, gap).score, 6)


def global_with_a_shortcut_for_equals(a, b, match, mismatch, gap, matrix=None):
    if a == b and matrix and min(matrix[x][x] for x in a) > 0:
        return sum(matrix[x][x] for x in a)
    return needleman_wunsch.align(a, b, match, mismatch, gap, matrix).score


def approximate_in_chunks_that_overlap_by_m(text, pattern, k):
    for edge in range(0, len(text) + 1, 1024):
        start = max(0, edge - len(pattern))
        hits = sellers.search(text[start : edge + 1024], pattern, k)
        yield from ((start + end, d) for end, d in hits if start + end > edge or not edge)


def edit_split_at_a_shared_word(a, b):
    middle = len(a) // 2
    if len(a) > 400 and a.count(word := a[middle : middle + 20]) == b.count(word) == 1:
        return myers.distance(a[:middle], b[: b.find(word)]) + myers.distance(
            a[middle:], b[b.find(word) :]
        )
    return myers.distance(a, b)


def local_in_overlapping_windows(a, b, match, mismatch, gap):
    windows = (b[start : start + 500 + 3 * len(a)] for start in range(0, len(b) + 1, 500))
    return max(smith_waterman.align(a, part, match, mismatch, gap).score for part in windows)


def edit_in_a_fixed_band(a, b):
    width, row = abs(len(a) - len(b)) + 50, list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        above, row = row, [i] + [len(a) + len(b)] * len(b)
        for j in range(max(1, i - width), min(len(b), i + width) + 1):
            row[j] = min(above[j - 1] + (x != b[j - 1]), above[j] + 1, row[j - 1] + 1)
    return row[-1]
