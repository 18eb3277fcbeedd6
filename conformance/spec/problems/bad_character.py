"""The table of Boyer-Moore's bad-character rule."""

from collections.abc import Iterator
from random import Random
from typing import Any

from conformance.spec.answers import brief, integer, list_of, same_table
from conformance.spec.faults import Fault, Way
from conformance.spec.pictures import tables
from conformance.spec.problem import Case, Kind, Planted, Problem, Series
from conformance.spec.problems import exact_tables
from conformance.spec.problems.exact_tables import with_alphabet
from conformance.spec.words import random_word, symbols

Table = list[int] | dict[str, int]


def bad_character_table(pattern: str, alphabet: str) -> list[int]:
    return [pattern.rfind(symbol) for symbol in alphabet]


def _read(value: Any) -> Table:
    if isinstance(value, dict):
        return {symbol: integer(position) for symbol, position in value.items()}
    return list(list_of(integer)(value))


def _in_order(case: Case, table: Table) -> list[int | None]:
    return [*map(table.get, case["alphabet"])] if isinstance(table, dict) else [*table]


def _has_every_symbol(case: Case, table: Table) -> Fault | None:
    for symbol in sorted(table.keys() ^ {*case["alphabet"]}) if isinstance(table, dict) else ():
        if symbol in table:
            return Fault(f"{brief(symbol)} is not a symbol of the alphabet", Way.EXTRA)
        return Fault(f"{brief(symbol)} has no entry", Way.MISSING)
    return None


def _judge(case: Case, got: Table, expected: Table) -> Fault | None:
    have, want = _in_order(case, got), _in_order(case, expected)
    if len(have) == len(want):
        for symbol, theirs, ours in zip(case["alphabet"], have, want):
            if theirs != ours:
                return Fault(
                    f"the entry for {brief(symbol)} is {theirs}, not {ours}", Way.DIFFERENT
                )
    return same_table(case, have, want)


def _picture(case: Case, got: Table, expected: Table) -> str:
    return tables.cells_under("alphabet")(case, _in_order(case, got), _in_order(case, expected))


def _hard(rng: Random) -> Iterator[tuple[str, Case]]:
    yield from ((kind, with_alphabet(rng, word)) for kind, word in exact_tables.hard_words(rng))
    for how_many in (4, 26, 62, 129, 257, 300):
        alphabet = symbols(how_many)
        for pattern in (alphabet[:2], alphabet[-2:], alphabet[::-3], alphabet[-1] + alphabet[0]):
            for order in (alphabet, alphabet[::-1]):
                yield "symbols that the pattern lacks", {"pattern": pattern, "alphabet": order}


def _from_notes(given: Case, table: dict[str, int]) -> Planted:
    return Planted(given | {"alphabet": "".join(table)}, [at - 1 for at in table.values()])


def _shifts(pattern: str, alphabet: str, m: int) -> list[int]:
    return [m - 1 - position for position in bad_character_table(pattern, alphabet)]


PROBLEMS = [
    Problem(
        name="bad-character-table",
        summary="each alphabet symbol's last position in the pattern, else -1, "
        "as a list in the alphabet's order or as a mapping",
        inputs={"pattern": Kind.STRING, "alphabet": Kind.STRING},
        objection=exact_tables.alphabet_objection,
        around=exact_tables.word_over_text,
        oracle=bad_character_table,
        read=_read,
        certify=_has_every_symbol,
        judge=_judge,
        picture=_picture,
        examples={"bad-character table, 1-based, 0 for absent": _from_notes},
        hard=_hard,
        draw=lambda rng: with_alphabet(rng, exact_tables.draw_pattern(rng)["pattern"]),
        draws=1000,
        series=[
            Series(
                "symbols at both ends of a long pattern",
                lambda rng, m: {"pattern": f"c{random_word(rng, m)}d", "alphabet": "abcde"},
            )
        ],
        habits={
            "positions are 1-based; they should be 0-based": lambda _, table: [
                position + 1 for position in table
            ],
            "these are first positions; they should be the last": lambda case, _: [
                *map(case["pattern"].find, case["alphabet"])
            ],
            "the last symbol of the pattern is left out, as in Horspool's table": lambda case, _: (
                bad_character_table(case["pattern"][:-1], case["alphabet"])
            ),
            "the first symbol of the pattern is left out": lambda _, table: [
                position or -1 for position in table
            ],
            "a symbol that the pattern lacks has 0; it should have -1": lambda _, table: [
                max(0, position) for position in table
            ],
            "a symbol that the pattern lacks has no entry; it should have -1": lambda case, table: {
                symbol: at for symbol, at in zip(case["alphabet"], table) if at >= 0
            },
            "these are distances from the end; they should be positions": lambda case, _: _shifts(
                case["pattern"], case["alphabet"], len(case["pattern"])
            ),
            "these are Horspool's shifts; they should be positions": lambda case, _: _shifts(
                case["pattern"][:-1], case["alphabet"], len(case["pattern"])
            ),
            "the entries are sorted by symbol; they should follow the alphabet": lambda case, _: (
                bad_character_table(case["pattern"], "".join(sorted(case["alphabet"])))
            ),
        },
        sizes=exact_tables.pattern_sizes,
    )
]
