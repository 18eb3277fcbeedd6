"""Right solvers of exact-match that a careless harness would fail."""

import os
import sys
import time
from collections import deque
from functools import cache

import numpy as np


def _right(text, pattern):
    return [i for i in range(len(text)) if text.startswith(pattern, i)]


def backwards_tuple(text, pattern):
    return tuple(reversed(_right(text, pattern)))


def as_set(haystack, needle):
    return set(_right(haystack, needle))


def pattern_first(pattern, text):
    yield from _right(text, pattern)


def short_names(p, t, unused=101):
    return deque(_right(t, p))


def keywords_only(*, pattern, text):
    return dict.fromkeys(_right(text, pattern)).keys()


def any_arguments(*arguments):
    return map(np.int64, _right(*arguments))


def numpy_array(s, t):
    return np.array(_right(s, t))


def chatty(text, pattern):
    print('{"id": 1, "answer": []}', text[:50])
    os.write(1, b"\xff\n")
    print("note", file=sys.stderr)
    return _right(text, pattern)


def sleepy(text, pattern):
    time.sleep(0.01)
    return _right(text, pattern)


def cubic(text, pattern):
    n = len(text)
    return [i for i in range(n) for j in range(i, n + 1) if list(text[i:j]) == list(pattern)]


def exponential(text, pattern):
    def waste(depth):
        return depth <= 0 or (waste(depth - 1) and waste(depth - 1))

    waste(min(len(text), 200))
    return _right(text, pattern)


@cache
def memoised(text, pattern):
    return _right(text, pattern)


class Index:
    def __init__(self, text):
        self.text = text

    def locate(self, pattern):
        return _right(self.text, pattern)


class Solution:
    def search(self, text, pattern):
        return _right(text, pattern)


if __name__ == "__main__":
    raise SystemExit("this block must not run")
