"""The registry entries for palindromes."""

from algorithms.implementation import Implementation

_HERE, _LONGEST = "algorithms.palindromes", "longest-palindrome"

ENTRIES = [
    Implementation(
        "centres", _LONGEST, f"{_HERE}.centres:longest", "n^2", "1", limit="n up to 10,000"
    ),
    Implementation("manacher", _LONGEST, f"{_HERE}.manacher:longest", "n", "n"),
]
