"""Wrong solvers of exact-match, one for each kind of fault."""

import re
import unicodedata
from array import array


def _right(text, pattern):
    return [i for i in range(len(text)) if text.startswith(pattern, i)]


def _kmp(text, pattern, table=list, mask=-1, fall=True):
    failure, k = table([0] * len(pattern)), 0
    for i in range(1, len(pattern)):
        while k and pattern[i] != pattern[k]:
            k = failure[k - 1] if fall else 0
        k += pattern[i] == pattern[k]
        failure[i] = k & mask
    k = 0
    for i, symbol in enumerate(text):
        while k and symbol != pattern[k]:
            k = failure[k - 1]
        k += symbol == pattern[k]
        if k == len(pattern):
            yield i - k + 1
            k = failure[k - 1]


def _unverified(text, pattern, radix, modulus):
    m, wanted, value = len(pattern), 0, 0
    leading = pow(radix, m - 1, modulus)
    for symbol in pattern:
        wanted = (wanted * radix + ord(symbol)) % modulus
    for i, symbol in enumerate(text):
        value = (value * radix + ord(symbol)) % modulus
        if i >= m - 1:
            if value == wanted:
                yield i - m + 1
            value -= ord(text[i - m + 1]) * leading


def one_based(text, pattern):
    return [i + 1 for i in _right(text, pattern)]


def ends(text, pattern):
    return [i + len(pattern) for i in _right(text, pattern)]


def no_overlaps(text, pattern):
    return [hit.start() for hit in re.finditer(re.escape(pattern), text)]


def first_only(text, pattern):
    return _right(text, pattern)[:1]


def byte_offsets(text, pattern):
    return _right(text.encode(), pattern.encode())


def misses_the_last(text, pattern):
    return [i for i in range(len(text) - len(pattern)) if text.startswith(pattern, i)]


def prints_instead(text, pattern):
    print(_right(text, pattern))


def reports_twice(text, pattern):
    return _right(text, pattern) + _right(text, pattern)[20:21]


def ignores_case(text, pattern):
    return _right(text.lower(), pattern.lower())


def unescaped(text, pattern):
    return [hit.start() for hit in re.finditer(f"(?={pattern})", text)]


def strips(text, pattern):
    return _right(text.rstrip("\n"), pattern)


def normalises(text, pattern):
    return _right(unicodedata.normalize("NFC", text), unicodedata.normalize("NFC", pattern))


def rare_separator(text, pattern):
    joined = pattern + "\x1f" + text
    return [i for i in _right(text, pattern) if not text.startswith(joined[: len(pattern) + 1], i)]


def low_byte(text, pattern):
    return _right(*("".join(chr(ord(c) & 255) for c in word) for word in (text, pattern)))


def low_half(text, pattern):
    return _right(*("".join(chr(ord(c) & 65535) for c in word) for word in (text, pattern)))


def fails_on_empty_text(text, pattern):
    return _right(text, pattern) if text[0] else []


def table_without_fall_back(text, pattern):
    return _kmp(text, pattern, fall=False)


def table_of_bytes(text, pattern):
    return _kmp(text, pattern, mask=255)


def table_of_shorts(text, pattern):
    return _kmp(text, pattern, table=lambda zeros: array("H", zeros), mask=65535)


def one_word_of_pattern(text, pattern):
    return [i for i in _right(text, pattern[:64]) if i + len(pattern) <= len(text)]


def skips_one_position(text, pattern):
    return [
        i
        for i in _right(text, pattern[:17])
        if text.startswith(pattern[18:], i + 18 if len(pattern) > 17 else i)
    ]


def small_hash(text, pattern):
    return _unverified(text, pattern, 256, 101)


def customary_hash(text, pattern):
    return _unverified(text, pattern, 0x110000, 10**9 + 7)


def wrapping_hash(text, pattern):
    return _unverified(text, pattern, 2654435761, 2**64)


def short_positions(text, pattern):
    return [i & 65535 for i in _right(text, pattern)]


def blocks_without_overlap(text, pattern):
    blocks = range(0, len(text), 4096)
    if len(pattern) > 100:
        return _right(text, pattern)
    return [start + i for start in blocks for i in _right(text[start : start + 4096], pattern)]


def drops_a_full_last_block(text, pattern):
    return _right(text if len(text) % 1024 else text[:-1024], pattern)


def capped_hits(text, pattern):
    return _right(text, pattern)[:10_000]


def recursive(text, pattern, start=0):
    i = text.find(pattern, start)
    return [] if i < 0 else [i, *recursive(text, pattern, i + 1)]


def drops_the_remainder(text, pattern):
    whole = len(text) // 3 * 3 if len(text) > 20_000 else len(text)
    return [start for start in _right(text, pattern) if start < whole]


def shared_default(text, pattern, found=[]):  # noqa: B006
    found.extend(_right(text, pattern))
    return found


_patterns = {}


def stale_cache(text, pattern):
    return _right(text, _patterns.setdefault((len(pattern), pattern[:12]), pattern))


def _slow_on_runs(text, pattern):
    if len(set(pattern)) == 1:
        for _ in range(len(pattern) ** 4):
            pass
    return _right(text[:5000], pattern)


def _two_faults(text, pattern):
    return [] if len(pattern) == 65 else byte_offsets(text, pattern)
