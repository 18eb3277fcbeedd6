"""The usual layouts of a program's input: Rosalind's, Coursera's, CSES's and Library Checker's."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations

from conformance.spec.problem import Kind, Problem
from conformance.targets.fits.fit import is_within
from conformance.targets.fits.names import words_of
from conformance.targets.fits.ways import Run
from conformance.targets.languages.language import Language
from conformance.targets.languages.signatures import Survey

_FILE = re.compile(
    r"[^\n%{}*]{1,200}\.(txt|in|inp|fa|fas|fna|fasta|dat|seq|input|out|output)", re.I
)
_STDIN = re.compile(
    r"\b(stdin|cin|f?scanf(_s)?|f?gets|getline|getchar\w*|fileinput|System\s*\.\s*in)\b"
    r"|\binput\s*\(|= *input\b|\b(open|read|readFileSync)\(\s*0|\A\Z"
)
_ARGV = re.compile(r"\bargv\s*[\[.]|= *sys\.argv|\bargs\s*\[\s*\w|\bparse_args\b")
_MOST_FILES = 3
INPUT_FILE = "input.txt"


@lru_cache(maxsize=1)
def reads_stdin(source: str) -> bool:
    """Whether it may. Of a program without a source, nothing is known."""
    return bool(_STDIN.search(source))


def file_names(survey: Survey) -> list[str]:
    return [each for each in dict.fromkeys(survey.literals) if _FILE.fullmatch(each)]


def is_output(file: str) -> bool:
    return bool(
        re.search(r"\b(out(put|file)?s?|ans(wer)?s?|res(ult)?s?|sol(ution)?)\b", words_of(file))
    )


def _named(problem: Problem, *kinds: Kind) -> list[str]:
    return [name for name, kind in problem.inputs.items() if kind in kinds]


def _orders(problem: Problem, names: list[str]) -> list[tuple[str, ...]]:
    """Two strings of equal standing need not be tried both ways round."""
    return (
        [tuple(names)]
        if names in (["a", "b"], ["texts[0]", "texts[1]"])
        else [*permutations(names)]
    )


def _fields(*names: str, between: str = "\n") -> str:
    return between.join(f"{{{name}}}" for name in names)


def _of_strings(names: tuple[str, ...]) -> Iterator[str]:
    lengths = [f"len({name})" for name in names]
    yield _fields(*names)
    yield _fields(*names, between=" ")
    yield "\n".join(f">Rosalind_{i:04}\n{{{name}}}" for i, name in enumerate(names, 1))
    yield f"1\n{_fields(*names)}"  # the number of cases
    for first in ("", "1\n"):
        yield f"{first}{_fields(*lengths, between=' ')}\n{_fields(*names)}"
    yield _fields(*(each for pair in zip(lengths, names) for each in pair))
    yield f"1\n{_fields(*names, between=' ')}"


def _of_a_list(name: str) -> list[str]:
    listed = f"{{{name}}}"
    return [listed, f"{{len({name})}}\n{listed}", f"{{{name}: }}", f"{{{name}:fasta}}"]


def _bodies(problem: Problem) -> Iterator[str]:
    """Layouts of the inputs that hold symbols."""
    strings, lists = _named(problem, Kind.STRING), _named(problem, Kind.STRINGS)
    if not lists:
        layouts = zip(*map(_of_strings, _orders(problem, strings)))
        yield from (layout for each in layouts for layout in each)
        return
    for listed in _of_a_list(lists[0]):
        yield "\n".join([*map(_fields, strings), listed])
        yield "\n".join([listed, *map(_fields, strings)])
    if lists == ["texts"] and not strings:
        yield from _of_strings(("texts[0]", "texts[1]"))


def _numbers(problem: Problem) -> list[str]:
    """Layouts of the others. Scores are most often built in."""
    if problem.is_scored:
        signs = (["match", "-mismatch", "-gap"], ["match", "mismatch", "gap"])
        return ["", *(_fields(*each, between=c) for each in signs for c in " \n")]
    numbers = _named(problem, Kind.INTEGER)
    if numbers == ["length"] and "sequences" in problem.inputs:
        return ["{length}", "{length} {len(sequences)}", "{length} {len(sequences)} 100"]
    return [*dict.fromkeys(_fields(*numbers, between=c) for c in " \n")]


def layouts(problem: Problem) -> list[tuple[float, str]]:
    """Each with its cost, which is higher for the less usual."""
    found: dict[str, float] = {}
    for i, body in enumerate(dict.fromkeys(_bodies(problem))):
        for j, numbers in enumerate(_numbers(problem)):
            for k, parts in enumerate([(numbers, body), (body, numbers)]):
                if not numbers or i < 4:
                    found.setdefault("\n".join(filter(None, parts)) + "\n", (i + j + k) / 8)
    return [(cost, layout) for layout, cost in found.items()]


def input_files(survey: Survey, language: Language) -> list[str]:
    """Those that the code may take its input from."""
    named = [name for name in file_names(survey) if not is_output(name)]
    usable = [name for name in named if language.redirects or is_within(name)]
    return ([*survey.opened] or usable)[:_MOST_FILES]


def _as_arguments(problem: Problem) -> Iterator[tuple[float, Run]]:
    """Strings on the command line, or each in a file that is named there."""
    if _named(problem, Kind.STRINGS, Kind.INTEGER) and list(problem.inputs) != ["texts"]:
        return
    for names in _orders(problem, _named(problem, Kind.STRING) or ["texts[0]", "texts[1]"]):
        for cost, form in [(0.2, ""), (0.4, ":file"), (0.5, ":fasta")]:
            yield cost, Run("", _fields(*(name + form for name in names), between=" "))


def runs(
    problem: Problem, source: str, files: Sequence[str], only_files: bool
) -> list[tuple[float, Run]]:
    """Every way worth trying to give a program its inputs."""
    channels, found = [(0.05, "", name) for name in files], []
    channels += [(0.0, "", "")] if reads_stdin(source) and not only_files else []
    if not only_files and (_ARGV.search(source) or not source):
        channels.append((0.1, INPUT_FILE, INPUT_FILE))
        found = list(_as_arguments(problem))
    return found + [
        (cost + extra, Run(layout, arguments, file))
        for cost, layout in layouts(problem)
        for extra, arguments, file in channels
    ]
