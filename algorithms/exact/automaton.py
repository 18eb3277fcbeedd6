"""The finite automaton: one table look-up for each text symbol.

State q means that the longest prefix of the pattern that ends the text so far has length q. The
search takes exactly n steps. The full table takes O(m sigma) time and space, but at most 2m of its
transitions lead elsewhere than to state 0. The search keeps only those, so it takes any alphabet.

>>> automaton_table("aba", "ab")
[[1, 0], [1, 2], [3, 0], [1, 2]]
>>> list(states("ababb", "aba"))
[0, 1, 2, 3, 2, 0]
"""

from collections.abc import Iterator

from algorithms.exact.kmp import failure_function
from algorithms.guards import require_pattern


def suffix_function(word: str, pattern: str) -> int:
    """The definition of a state: the length of the longest prefix of the pattern to end `word`."""
    return max(q for q in range(len(pattern) + 1) if word.endswith(pattern[:q]))


def transitions(pattern: str) -> list[dict[str, int]]:
    """One row a state. A symbol that is not in a row leads to state 0."""
    require_pattern(pattern)
    rows = [{pattern[0]: 1}]
    fallback = 0  # the state after reading pattern[1:q]
    for q in range(1, len(pattern)):
        rows.append(rows[fallback] | {pattern[q]: q + 1})
        fallback = rows[fallback].get(pattern[q], 0)
    return [*rows, rows[fallback]]


def automaton_table(pattern: str, alphabet: str) -> list[list[int]]:
    """The transitions in full: one column for each symbol of the alphabet."""
    return [[row.get(symbol, 0) for symbol in alphabet] for row in transitions(pattern)]


def table_from_failure(pattern: str, alphabet: str) -> list[list[int]]:
    """The same table from KMP's: on a mismatch, do what the longest border would do."""
    failure = failure_function(pattern)
    table = [[int(symbol == pattern[0]) for symbol in alphabet]]
    for q in range(1, len(pattern) + 1):
        on_mismatch = table[failure[q - 1]]
        forward = pattern[q : q + 1]
        table.append([q + 1 if c == forward else state for c, state in zip(alphabet, on_mismatch)])
    return table


class Automaton:
    def __init__(self, pattern: str) -> None:
        self.m, self.rows = len(pattern), transitions(pattern)

    def states(self, text: str) -> Iterator[int]:
        """The start state, then the state after each text symbol."""
        state = 0
        yield state
        for symbol in text:
            state = self.rows[state].get(symbol, 0)
            yield state

    def search(self, text: str) -> Iterator[int]:
        for end, state in enumerate(self.states(text)):
            if state == self.m:
                yield end - self.m


def states(text: str, pattern: str) -> Iterator[int]:
    yield from Automaton(pattern).states(text)


def search(text: str, pattern: str) -> Iterator[int]:
    yield from Automaton(pattern).search(text)
