"""Numbers and words in what a program prints, often inside sentences."""

import re
from enum import Enum, auto
from typing import Any

_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
_NUMBER = r"(?<![\w.])-?\d+(?:\.\d+)?(?:[eE][-+]\d+)?"
_NUMBERS = re.compile(_NUMBER)
_RUN = rf"[^\w]*?{_NUMBER}(?:[^\w\n]*?{_NUMBER})*(?:[^\w\n]*\n[^A-Za-z\n]*(?![^\n]))*"
"""Numbers with no word between them, and any further lines that hold nothing else."""
_LABELLED_RUN = re.compile(rf"([A-Za-z]\w*){_RUN}")
_WORD = re.compile(r"[A-Za-z0-9$_]+")
_ROW = re.compile(r"[A-Za-z0-9_-]+")
_TRUTH = re.compile(r"\b(yes|true|1)\b|\b(no|false|0)\b", re.I)
_ASSENT = re.compile(r"\b(yes|true|found|match|present|occur|contain|exist|substring|1\b)", re.I)
_DENIAL = re.compile(r"\b(no|not|false|absent|0)\b|n't\b", re.I)


class Want(Enum):
    """The form that an answer has."""

    NUMBER = auto()
    NUMBERS = auto()
    TABLE = auto()
    """Rows of numbers."""
    WORD = auto()
    WORDS = auto()
    LINE = auto()
    """A word that may hold spaces and punctuation."""
    LINES = auto()
    TRUTH = auto()
    TRUTHS = auto()
    STRUCTURE = auto()
    """Anything else, which in print is rows of numbers and words."""

    @property
    def is_single(self) -> bool:
        return self.is_word or self in (Want.NUMBER, Want.TRUTH)

    @property
    def is_word(self) -> bool:
        return self in (Want.WORD, Want.LINE)


def is_token(word: str) -> bool:
    """Whether a word can be told from the text around it."""
    return not word or bool(_WORD.fullmatch(word))


def plain(text: str) -> str:
    return _COLOUR.sub("", text).replace("\r\n", "\n")


def lines(text: str) -> list[str]:
    """Blank ones count, since an empty answer is one."""
    return text.removesuffix("\n").split("\n")


def _number(token: str) -> float:
    return int(token) if token.lstrip("-").isdecimal() else float(token)


def tokens(text: str, want: Want) -> list[Any]:
    if want in (Want.NUMBER, Want.NUMBERS):
        return list(map(_number, _NUMBERS.findall(text)))
    if want is Want.TABLE:
        return [row for line in lines(text) if (row := tokens(line, Want.NUMBERS))]
    if want in (Want.LINE, Want.LINES):
        return list(filter(None, lines(text)))
    if want is Want.TRUTH:
        return (
            [False]
            if not text.strip() or _DENIAL.search(text)
            else [True] * bool(_ASSENT.search(text))
        )
    if want is Want.TRUTHS:
        return [bool(yes) for yes, _ in _TRUTH.findall(text)]
    if want is Want.STRUCTURE:
        rows = (_WORD.findall(line) for line in lines(text))
        return [[int(each) if each.isdecimal() else each for each in row] for row in rows if row]
    return _WORD.findall(text)


def after(text: str, label: str, want: Want) -> str:
    """What follows a label wherever it stands: a run of numbers, or else the rest of its line."""
    rest = _RUN if want in (Want.NUMBER, Want.NUMBERS, Want.TABLE) else r"(?:[ :=]*\n)?.*"
    return "\n".join(re.findall(rf"(?<!\w){re.escape(label)}\b({rest})", text))


def labels(text: str, want: Want) -> list[str]:
    """The words that an answer might follow."""
    if want in (Want.NUMBER, Want.NUMBERS, Want.TABLE):
        return _LABELLED_RUN.findall(text)
    return re.findall(r"([A-Za-z]\w*)(?= *[:=]| +\S+ *$)", text, re.M)


def row(line: str) -> str:
    """The row of an alignment on a line, without its label or any spaces between its symbols."""
    found = _ROW.findall(re.split("[:=]", line)[-1])
    return "".join(found) if all(len(each) == 1 for each in found) else found[-1]
