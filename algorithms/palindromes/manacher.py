"""Manacher's algorithm: the longest palindrome around every centre, in O(n) in every case.

Keep the palindrome that reaches furthest right. A centre inside it has a mirror image on the left,
whose palindrome is copied as far as that reach. Only symbols beyond it are compared, and each match
moves the reach on. No separator is put between the symbols, so none is reserved.

>>> lengths("abba")
[0, 1, 0, 1, 4, 1, 0, 1, 0]
>>> longest("bananas")
'anana'
"""


def lengths(text: str) -> list[int]:
    """For each centre, the length of the longest palindrome around it."""
    found: list[int] = []
    furthest = reach = 0  # the centre of the palindrome that reaches furthest, and its end
    for centre in range(2 * len(text) + 1):
        known = centre % 2
        if centre < 2 * reach:
            mirror = 2 * furthest - centre
            known = min(found[mirror], 2 * reach - centre)
        start, end = (centre - known) // 2, (centre + known) // 2
        while end >= reach and start > 0 and end < len(text) and text[start - 1] == text[end]:
            start, end = start - 1, end + 1
        found.append(end - start)
        if end > reach:
            furthest, reach = centre, end
    return found


def longest(text: str) -> str:
    found = lengths(text)
    length = max(found)
    start = (found.index(length) - length) // 2
    return text[start : start + length]
