"""What an option's value may be. Each parser refuses with the words that follow "--option"."""

import os
from collections.abc import Callable
from contextlib import suppress
from enum import StrEnum
from math import inf, isfinite
from pathlib import Path
from typing import Any

from typer import BadParameter

from conformance.checking.settings import LONGEST_TIMEOUT, MOST_EFFORT
from conformance.errors import given

Parser = Callable[[str], Any]

_MOST_DIGITS = 100


def _parser(convert: Parser, wanted: str, admits: Callable[[Any], bool]) -> Parser:
    def parse(word: str) -> Any:
        with suppress(ValueError):
            if admits(value := convert(str(word))):  # a default comes as a number
                return value
        raise BadParameter(f"must be {wanted}, not {given(word)}")

    return parse


def _integer(word: str) -> int:
    """`8.0` is 8."""
    digits, _, fraction = word.partition(".")
    if len(digits) > _MOST_DIGITS and digits.lstrip("+-").isdecimal():
        raise BadParameter(f"must have at most {_MOST_DIGITS} digits, not {given(word)}")
    return int(word if fraction.strip("0") else digits)


def whole(least: float = -inf, most: float = inf) -> Parser:
    span = f" from {least} to {most}" if most < inf else f", {least} or more" * (least > -inf)
    return _parser(_integer, f"a whole number{span}", lambda value: least <= value <= most)


def one_of(choices: type[StrEnum]) -> Parser:
    *others, last = choices
    return _parser(lambda word: choices(word.lower()), f"{', '.join(others)} or {last}", bool)


def seconds(least: float = 0) -> Parser:
    span = f"from {least} to" if least else "above 0 and at most"
    return _parser(
        float,
        f"a number of seconds {span} {LONGEST_TIMEOUT}",
        lambda value: value > 0 and least <= value <= LONGEST_TIMEOUT,
    )


def folder(word: str) -> Path:
    if os.path.exists(word) and not os.path.isdir(word):
        raise BadParameter(f"must be a folder, and {given(str(word))} is a file")
    return Path(word)


SCORE = _parser(float, "a number, such as 2 or -0.5", isfinite)
EFFORT = _parser(
    float, f"a number above 0 and at most {MOST_EFFORT}", lambda value: 0 < value <= MOST_EFFORT
)
