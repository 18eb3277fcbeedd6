"""Matchers that are right on capitals, and differ in what more symbols do to them."""


def table_of_256(text, pattern):
    shifts, m = [len(pattern)] * 256, len(pattern)
    for i, symbol in enumerate(pattern[:-1]):
        shifts[ord(symbol)] = m - 1 - i
    start = 0
    while start + m <= len(text):
        if text.startswith(pattern, start):
            yield start
        start += shifts[ord(text[start + m - 1])]


def wrong_on_any_symbols(text, pattern):
    return [start for start in range(20) if text.startswith(pattern, start)]


def lists_the_symbols(text, pattern):
    """It costs n * sigma."""
    seen = []
    for symbol in text:
        for other in seen:
            if other == symbol:
                break
        else:
            seen.append(symbol)
    return [start for start in range(len(text)) if text.startswith(pattern, start)]
