"""Right solvers of exact-match that cost more than they seem to."""

from algorithms.exact import boyer_moore, kmp


def linear(text, pattern):
    return kmp.search(text, pattern)


def slices(text, pattern):
    return [i for i in range(len(text)) if text[i : i + len(pattern)] == pattern]


def starts_with(text, pattern):
    return [i for i in range(len(text)) if text.startswith(pattern, i)]


def find_in_a_loop(text, pattern):
    i = text.find(pattern)
    while i >= 0:
        yield i
        i = text.find(pattern, i + 1)


def list_copies(text, pattern):
    found = []
    for start in kmp.search(text, pattern):
        found = found + [start]  # noqa: RUF005
    return found


def quadratic_preprocessing(text, pattern):
    for i in range(0, len(pattern), 8):
        for _ in range(0, i, 8):
            pass
    return kmp.search(text, pattern)


def without_galil(text, pattern):
    return boyer_moore.search(text, pattern)


def log_factor(text, pattern):
    for i in range(len(text)):
        while i:
            i //= 2
    return kmp.search(text, pattern)


def _log_factor_after_a_large_table(text, pattern):
    for _ in range(2**15):
        pass
    return log_factor(text, pattern)


def _linear_after_a_large_table(text, pattern):
    for _ in range(2**15):
        pass
    return linear(text, pattern)


def _shifts_never_take_effect(text, pattern):
    for start in range(len(text) - len(pattern) + 1):
        j = len(pattern) - 1
        while j >= 0 and text[start + j] == pattern[j]:
            j -= 1
        if j < 0:
            yield start


def _brute_force(text, pattern):
    for i in range(len(text) - len(pattern) + 1):
        j = 0
        while j < len(pattern) and text[i + j] == pattern[j]:
            j += 1
        if j == len(pattern):
            yield i


def _copies_the_text(text, pattern):
    return kmp.search(list(text), pattern)


def _wrong(text, pattern):
    return []


def _exponential(text, pattern):
    for _ in range(4 ** len(text) // 2):
        pass
    return linear(text, pattern)


def _out_of_memory(text, pattern):
    if len(text) >= 512:
        raise MemoryError
    return linear(text, pattern)
