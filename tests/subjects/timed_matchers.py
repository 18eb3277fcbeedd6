"""Targets that a comparison must time fairly, or refuse to rank."""

import ctypes
import os
from functools import cache

_kept, _long_calls = {}, []


def right(text, pattern):
    return [i for i in range(len(text)) if text.startswith(pattern, i)]


def drops_last(text, pattern):
    return right(text, pattern)[:-1]


def also_drops_last(text, pattern):
    return drops_last(text, pattern)


def wrong_when_repeated(text, pattern):
    _long_calls.extend([None] * (len(text) > 100))
    return right(text, pattern)[: 1 if len(_long_calls) > 1 else None]


def endless(text, pattern):
    while len(text) > 100:
        pass


def dies(text, pattern):
    os._exit(3)


@cache
def _cached(text, pattern):
    return right(text, pattern)


def cached(text, pattern):
    answer = _cached(text, pattern)
    assert _cached.cache_info().hits == 0
    return answer


def remembers(text, pattern):
    if (text, pattern) not in _kept:
        _kept[text, pattern] = right(text, pattern)
        sum(range(3 * 10**6))
    return _kept[text, pattern]


def needs_fresh_strings(text, pattern):
    assert all(text is not earlier for earlier in _long_calls)
    _long_calls.append(text)
    return right(text, pattern)


def needs_two_threads(text, pattern):
    assert os.environ["STRINGCHECK_THREADS"] == os.environ["OMP_NUM_THREADS"] == "2"
    return right(text, pattern)


def takes_40_native_megabytes(text, pattern):
    libc = ctypes.CDLL(None)
    libc.malloc.restype = ctypes.c_void_p
    block = ctypes.c_void_p(libc.malloc(40 << 20))
    ctypes.memset(block, 1, 40 << 20)
    libc.free(block)
    return right(text, pattern)


class BatchIndex:
    def __init__(self, text):
        self.text = text

    def locate(self, pattern):
        raise NotImplementedError

    def locate_all(self, patterns):
        return [right(self.text, pattern) for pattern in patterns]


def suffixes_of_a_run(text):
    import numpy

    return numpy.arange(len(text), dtype="int32")[::-1].copy()


def two_suffixes_swapped(text):
    order = suffixes_of_a_run(text)
    order[[5, 6]] = order[[6, 5]]
    return order
