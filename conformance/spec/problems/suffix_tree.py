"""The labels on the edges of a suffix tree."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from random import Random

from conformance.spec.answers import bag_of, same_items, string
from conformance.spec.pictures.grid import first_difference
from conformance.spec.problem import Answer, Case, Kind, Planted, Problem, Series, TooCostlyError
from conformance.spec.problems import text_inputs
from conformance.spec.words import fibonacci, random_word


def _paths(words: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each edge as the word above it and its label: all that the words with one start share."""
    nodes, work = [("", sorted(words))], 0
    while nodes:
        above, rests = nodes.pop()
        for _, alike in groupby(filter(None, rests), key=lambda rest: rest[0]):
            group = list(alike)
            label = group[0][: first_difference(group[0], group[-1])] if group[1:] else group[0]
            yield above, label
            nodes.append((above + label, [rest[len(label) :] for rest in group]))
        if (work := work + len(rests)) > 500_000:
            raise TooCostlyError


def _suffixes(text: str) -> list[str]:
    if len(text) > 5000:
        raise TooCostlyError
    return [text[start:] for start in range(len(text))]


def suffix_tree_edges(text: str) -> list[str]:
    return [label for _, label in _paths(_suffixes(text))]


def _objection(case: Case) -> str | None:
    ends_so = case["text"].endswith("$") and case["text"].count("$") == 1
    return None if ends_so else "the text must end in its only $"


def _ended(text: str) -> Case:
    return {"text": text + "$"}


def _long_run(rng: Random, n: int) -> Planted:
    return Planted(_ended("a" * n), ["$"] * n + ["a"] * (n - 1) + ["a$"])


def _sizes(case: Case, labels: Answer) -> dict[str, float]:
    """occ is the length of all labels together, which is quadratic in most texts."""
    occ = sum(map(len, labels)) if isinstance(labels, list) else 0
    return {"n": len(case["text"]), "occ": occ, "sigma": len(set(case["text"]))}


def _without_lone_end(case: Case, labels: list[str]) -> list[str]:
    at = labels.index("$")
    return labels[:at] + labels[at + 1 :]


PROBLEMS = [
    Problem(
        name="suffix-tree-edges",
        summary="the label of every edge of the suffix tree, in any order",
        inputs={"text": Kind.STRING},
        objection=_objection,
        around=lambda text, _: _ended(text),
        reserved="$",
        oracle=suffix_tree_edges,
        read=bag_of(string),
        judge=same_items,
        hard=lambda rng: ((kind, _ended(text)) for kind, text in text_inputs.hard(rng)),
        draw=lambda rng: _ended(text_inputs.draw(rng)),
        draws=1200,
        cheap=67,  # a trie of the suffixes has a node for each distinct substring
        series=[
            Series("a long run", _long_run, top=2**15),
            Series("a long Fibonacci word", lambda rng, n: _ended(fibonacci(n)), 2**11),
            Series("long random text", lambda rng, n: _ended(random_word(rng, n, "ACGT")), 2**11),
            Series("a long repeat", lambda rng, n: _ended(text_inputs.long_repeat(rng, n)), 2**9),
        ],
        habits={
            "the suffix $ has no edge": _without_lone_end,
            "a label that several edges share is listed only once": lambda _, labels: [*{*labels}],
            "the root has no edge above it, so no label is empty": lambda _, labels: ["", *labels],
            "this is the suffix trie; paths that do not branch should be one edge": (
                lambda _, labels: [*"".join(labels)]
            ),
            "these are paths from the root; each label should start at its parent": (
                lambda case, _: [above + label for above, label in _paths(_suffixes(case["text"]))]
            ),
            "only the edges to leaves are listed": lambda _, labels: [
                label for label in labels if label.endswith("$")
            ],
            "the $ is left off the labels": lambda _, labels: [e.rstrip("$") for e in labels],
            "it adds a $, though the text has one": lambda case, _: suffix_tree_edges(
                case["text"] + "$"
            ),
        },
        sizes=_sizes,
    )
]
