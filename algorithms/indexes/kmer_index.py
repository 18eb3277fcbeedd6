"""A k-mer index: a hash table from each word of k symbols to its starts.

Look up the pattern's first k symbols, and verify each candidate. That takes O(m) on random text,
and O(nm) on A^n, where every position is a candidate. A pattern shorter than k is a prefix of a
range of the sorted keys.

>>> index = KmerIndex("panamabananas", k=3)
>>> index.locate("anan"), sorted(index.locate("as"))
([7], [11])
"""

from bisect import bisect_left, bisect_right

from algorithms.guards import require_pattern


class KmerIndex:
    def __init__(self, text: str, k: int = 8) -> None:
        if k < 1:
            raise ValueError("k must be at least 1")
        self.text, self.k = text, k
        self.starts: dict[str, list[int]] = {}
        for start in range(len(text)):  # the last few words are shorter
            self.starts.setdefault(text[start : start + k], []).append(start)
        self._words = sorted(self.starts)

    def locate(self, pattern: str) -> list[int]:
        require_pattern(pattern)
        m = len(pattern)
        if m >= self.k:
            candidates = self.starts.get(pattern[: self.k], [])
            return [start for start in candidates if self.text.startswith(pattern, start)]
        first = bisect_left(self._words, pattern)
        beyond = bisect_right(self._words, pattern, key=lambda word: word[:m])
        return [start for word in self._words[first:beyond] for start in self.starts[word]]

    def count(self, pattern: str) -> int:
        return len(self.locate(pattern))
