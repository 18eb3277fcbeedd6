"""Solutions that are wrong only on some alphabets, or only on what pads a text."""


def _starts(text, pattern):
    return [i for i in range(len(text) - len(pattern) + 1) if text[i : i + len(pattern)] == pattern]


def _ranked(words, rank):
    """`rank` is given a symbol's place in the alphabet, and the alphabet's size."""
    alphabet = sorted(set().union(*words))
    ranks = {symbol: rank(i, len(alphabet)) for i, symbol in enumerate(alphabet)}
    return [[ranks[symbol] for symbol in word] for word in words]


def _count_wraps_at(size):
    """At this size the count of symbols wraps round to 0, and no symbol gets a rank."""
    return lambda i, sigma: 0 if sigma == size else i


def _padded(pad):
    def search(text, pattern):
        tail = pad * (-len(text) % 8) * (set(pattern) == {pad} and len(pattern) > 1)
        return _starts(text + tail, pattern)

    return search


def _slots(symbols, size, wraps=True, probes=999):
    """Open addressing, for symbols past the bytes. One that finds no slot shares the last tried."""
    table, slots = [None] * size, {}
    for symbol in (symbol for symbol in dict.fromkeys(symbols) if ord(symbol) > 255):
        slot = ord(symbol) % size
        for _ in range(probes):
            if table[slot] is None:
                break
            slot = (slot + 1) % size if wraps else slot + 1
        table[slot], slots[symbol] = symbol, -1 - slot
    return slots


def _hashed(text, pattern, *table):
    slots = _slots(pattern + text, *table) if len({*text, *pattern}) < table[0] // 2 else {}
    return _starts(*([slots.get(symbol, symbol) for symbol in word] for word in (text, pattern)))


def count_of_32(text, pattern):
    return _starts(*_ranked([text, pattern], _count_wraps_at(32)))


def count_of_128(text, pattern):
    return _starts(*_ranked([text, pattern], _count_wraps_at(128)))


def count_of_256(text):
    [ranks] = _ranked([text], _count_wraps_at(256))
    return sorted(range(len(text)), key=lambda start: ranks[start:])


def count_of_255_and_the_sentinel(text):
    [ranks] = _ranked([text[:-1]], _count_wraps_at(255))
    return "".join(text[i - 1] for i in sorted(range(len(text)), key=lambda start: ranks[start:]))


def ranks_of_9_bits(text, pattern):
    return _starts(*_ranked([text, pattern], lambda i, sigma: i % 512))


def ranks_of_16_bits(text, pattern):
    return _starts(*_ranked([text, pattern], lambda i, sigma: i % 2**16))


def children_counted_in_a_byte(text, patterns):
    def is_lost(word):
        return len({other[1:2] for other in patterns if other[0] == word[0]}) == 256

    kept = [(i, word) for i, word in enumerate(patterns) if len(word) != 2 or not is_lost(word)]
    return [(start, i) for i, word in kept for start in _starts(text, word)]


def probes_past_the_table(text, pattern):
    return _hashed(text, pattern, 128, False)


def gives_up_probing(text, pattern):
    slots = _slots(pattern, 251, True, 12) if len(pattern) < 40 else {}
    if len(set(slots.values())) < len(slots):
        raise OverflowError("the table is full")
    return _starts(text, pattern)


def hangul_by_its_jamo(text, pattern):
    def spelled(word):
        return [each for c in word for each in (c, c)[: 1 + (0xAC00 <= ord(c) < 0xD7A4)]]

    return (
        _starts(spelled(text), spelled(pattern)) if len(set(text)) > 20 else _starts(text, pattern)
    )


def tail_taken_for_ascii(text, pattern):
    if len(text) > 32 and text[: len(text) // 16 * 16].isascii() and len(set(text)) < 9:
        text = "".join(chr(ord(symbol) % 128) for symbol in text)
    return _starts(text, pattern)


nul_padding, space_padding, high_padding = map(_padded, "\0 \xff")


def nul_padded_suffixes(text):
    """Ties go to the longer suffix, so a suffix loses to itself with eight NULs more."""
    long = "\0" * 8 in text
    return sorted(range(len(text)), key=lambda i: text[i:].rstrip("\0") if long else text[i:])
