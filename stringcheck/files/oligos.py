"""Short sequences as people type them, such as `5'-GGA TCC-3'`, and how to tell them from words."""

import re
from collections.abc import Sequence

from algorithms.nucleotides import BASES

_PRIME = "['’‘′´`ʹ]"
_DASH = r"[\s\-‐‑–—−]*+"
_OPENS = re.compile(rf"([53])\s*+(?:{_PRIME}{_DASH}|-{_DASH})")
_CLOSES = re.compile(rf"(?:[53]\s?{_PRIME}|-\s?[53])$")
_CODES = re.compile(f"(?i)[{''.join(BASES)}I]+")  # I is inosine
_AMINO_ACIDS = re.compile(r"(?i)[ACDEFGHIKLMNPQRSTVWYX-]+\*?")
_MODIFIED = re.compile(r"(?:[ACGTU]*+[drm](?=[ACGTU])){2,}[ACGTU]++")  # as in rGrC, or dTdT
_PLACEHOLDER = re.compile(r"(?i)#?n/?a|nan|null|none|tb[acd]|[-–—?.]+")
_LETTERS = re.compile(r"[A-Za-z][A-Za-z*.-]*|[.-]+[A-Za-z][A-Za-z*.-]*")


def has_ends(cell: str) -> bool:
    return bool(_OPENS.match(cell))


def is_reversed(cell: str) -> bool:
    return cell.startswith("3") and has_ends(cell)


def bare(cell: str) -> str:
    """From 5' to 3', without the marks of its ends, and without spaces."""
    if cell.isalpha():
        return cell
    opening, closing = _OPENS.match(cell), _CLOSES.search(cell)
    inner = cell[opening.end() if opening else 0 : closing.start() if closing else len(cell)]
    symbols = "".join(inner.split()).rstrip("-‐‑–—−" if closing else "")
    return symbols[::-1] if is_reversed(cell) else symbols


def is_letters(cell: str) -> bool:
    return bool(_LETTERS.fullmatch(bare(cell)))


def is_oligo(cell: str) -> bool:
    """Whether it could be one. So could `data`."""
    symbols = bare(cell).replace("-", "").replace(".", "")
    return bool(_CODES.fullmatch(symbols)) and not is_modified(cell)


def is_modified(cell: str) -> bool:
    return bool(_MODIFIED.fullmatch(bare(cell)))


def is_placeholder(cell: str) -> bool:
    """What stands in a sheet for no value. Most are spelled in IUPAC codes."""
    return len(cell) < 5 and bool(_PLACEHOLDER.fullmatch(cell))


def is_near(cell: str) -> bool:
    """Whether it is a sequence with a slip, a cut site or a modification, as `G^AATTC` is."""
    letters = re.sub(r"/[^/]*/|\(.*?\)|[^A-Za-z]", "", cell[:200])
    if re.search(r"(?i:[ACGTU]{6})|(?:[drm][ACGTU]){4}", letters):
        return True
    if re.search(r"[\^*/(-]", cell) and re.search("[A-Z]{4}", letters):
        return is_oligo(letters) or (len(letters) >= 8 and is_peptide(letters))
    return len(letters) >= 6 and share_of_bases(letters) >= 0.8


def share_of_bases(symbols: str) -> float:
    return sum(map(symbols.upper().count, "ACGTUN")) / max(1, len(symbols))


def is_in_groups(cell: str) -> bool:
    """As in `GGA TCC A` and `G AATTC`, and not as in `a cat at a gate` or two whole oligos."""
    sizes = [len(group) for group in cell.split()]
    if sizes[1:] and min(sizes) > 10:
        return False
    is_bases = cell.isupper() and share_of_bases(cell.replace(" ", "")) > 0.9
    return is_bases or all(size >= 3 for size in sizes[:-1])


def is_surely_oligo(cell: str) -> bool:
    """Whether it is one that no word or phrase is likely to be."""
    if not is_oligo(cell) or not (has_ends(cell) or is_in_groups(cell)):
        return False
    symbols = bare(cell).replace("-", "")
    if has_ends(cell) or re.fullmatch("(?i)[ACGT]{6,}|[ACGU]{6,}", symbols):
        return True
    if " " in cell:  # a phrase has more chances than a word to be spelled in codes
        return len(symbols) >= (4 if symbols.isupper() else 15) and share_of_bases(symbols) > 0.75
    return len(symbols) >= (4 if symbols.isupper() else 10) and share_of_bases(symbols) > 0.6


def is_peptide(cell: str) -> bool:
    return bool(_AMINO_ACIDS.fullmatch(cell))


def is_surely_peptide(cell: str) -> bool:
    """Many words are spelled in amino acids, but few are long and short of vowels."""
    if not is_peptide(cell) or "-" in cell:
        return False
    vowels = sum(map(cell.upper().count, "AEIY")) / len(cell)
    is_enough = (cell.isupper() and len(cell) >= 8) or (vowels <= 0.25 and len(cell) >= 12)
    return len(cell) >= 22 or (vowels <= 0.38 and is_enough)


def are_oligos(cells: Sequence[str]) -> bool:
    """Whether half of them could be, and one surely is."""
    return 2 * sum(map(is_oligo, cells)) >= len(cells) and any(map(is_surely_oligo, cells))


def are_peptides(cells: Sequence[str]) -> bool:
    return 2 * sum(map(is_peptide, cells)) >= len(cells) and any(map(is_surely_peptide, cells))


def are_sequences(cells: Sequence[str]) -> bool:
    return are_oligos(cells) or are_peptides(cells)
