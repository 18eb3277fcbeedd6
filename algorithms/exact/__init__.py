"""Exact matching of one pattern.

Each matcher is a class. Its constructor does all that the pattern alone decides, and its `search`
yields the starts in a text from left to right, lazily. A search keeps its state in local variables,
so one matcher serves any number of texts, even at the same time.

>>> from algorithms.exact.kmp import KMP
>>> matcher = KMP("aba")
>>> matcher.failure
[0, 0, 1]
>>> list(matcher.search("ababa")), list(matcher.search("cabac"))
([0, 2], [1])

Each module's own `search(text, pattern)` takes both steps, for a single text.
"""
