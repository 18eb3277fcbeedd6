"""The Z array: how far each suffix of a text agrees with the text."""

from conformance.spec.answers import integer, list_of, same_table
from conformance.spec.faults import Fault, Way
from conformance.spec.pictures import tables
from conformance.spec.problem import Case, Kind, Planted, Problem, Series, TooCostlyError
from conformance.spec.problems.exact_tables import failure_function
from conformance.spec.words import fibonacci, random_word, thue_morse


def z_array(text: str) -> list[int]:
    lengths, work = [], 0
    for start in range(len(text)):
        end = start
        while end < len(text) and text[end] == text[end - start]:
            end += 1
        lengths.append(end - start)
        if (work := work + end - start) > 3 * 10**6:
            raise TooCostlyError
    return lengths


def _starting_like(got: list[int], expected: list[int]) -> list[int]:
    return [0, *expected[1:]] if expected and got[:1] == [0] else expected


def _judge(case: Case, got: list[int], expected: list[int]) -> Fault | None:
    n = len(case["text"])
    if len(got) == n > 0 and got[0] not in (0, n):
        return Fault(f"entry [0] is {got[0]}, not 0 or {n}", Way.DIFFERENT)
    return same_table(case, got, got[:1] + expected[1:] if got and expected else expected)


def _picture(case: Case, got: list[int], expected: list[int]) -> str:
    return tables.cells_under("text")(case, got, _starting_like(got, expected))


PROBLEMS = [
    Problem(
        name="z-array",
        summary="for each i, the length of the common prefix of text[i:] and the text; "
        "entry 0 may be 0 or n",
        inputs={"text": Kind.STRING},
        oracle=z_array,
        read=list_of(integer),
        judge=_judge,
        picture=_picture,
        series=[
            Series("a long run", lambda rng, n: Planted({"text": "a" * n}, [*range(n, 0, -1)])),
            Series(
                "a long run that breaks off",
                lambda rng, n: Planted({"text": "a" * n + "ba"}, [0, *range(n - 1, -1, -1), 1]),
            ),
            Series("a long Fibonacci word", lambda rng, n: {"text": fibonacci(n)}, 2**15),
            Series("a long Thue-Morse word", lambda rng, n: {"text": thue_morse(n)}, 2**15),
            Series("long random text", lambda rng, n: {"text": random_word(rng, n)}, 2**16),
        ],
        habits={
            "entry 0 is left out; it should be 0 or n": lambda _, z: z[1:],
            "entry 0 is -1; it should be 0 or n": lambda _, z: [-1, *z[1:]],
            "the last entry is never filled": lambda _, z: [*z[:-1], 0],
            "matches stop one symbol before the end of the text": lambda _, z: [
                min(length, len(z) - 1 - i) if i else length for i, length in enumerate(z)
            ],
            "this is the failure function, which measures matches at their ends": lambda case, _: (
                failure_function(case["text"])
            ),
        },
    )
]
