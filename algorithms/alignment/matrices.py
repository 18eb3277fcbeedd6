"""Substitution matrices, by name or from a file in NCBI's format.

>>> load_matrix("blosum62")["W"]["W"]
11
"""

import codecs
from io import StringIO
from math import isfinite
from pathlib import Path

_LARGEST = 2**20


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST + 1)
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > _LARGEST:
        raise ValueError(f"{path} is larger than 1 MB, too large for a substitution matrix")
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if wide else "utf-8-sig", "replace")


def load_matrix(name_or_path: str) -> dict[str, dict[str, float]]:
    """`matrix[x][y]`, or a `ValueError` that names the cause. A file of that name comes first."""
    from Bio.Align import substitution_matrices

    names = substitution_matrices.load()
    if Path(name_or_path).exists():
        lines = (line.strip() for line in _text(Path(name_or_path)).splitlines())
        rows = [line.upper().split() for line in lines if line and not line.startswith("#")]
        if len(rows) < 2 or sorted(rows[0]) != sorted({row[0] for row in rows[1:]}):
            raise ValueError(f"{name_or_path} needs a line of symbols, and then a row for each")
        for row in rows[1:]:
            if len(row) != len(rows):
                raise ValueError(f"{name_or_path}: row {row[0]} should have {len(rows) - 1} scores")
        in_order = [rows[0], *sorted(rows[1:], key=lambda row: rows[0].index(row[0]))]
        try:
            table = substitution_matrices.read(StringIO("\n".join(map(" ".join, in_order))))
        except (ValueError, AssertionError) as error:
            raise ValueError(f"{name_or_path} is no NCBI substitution matrix: {error}") from None
    elif name_or_path.upper() in names:
        table = substitution_matrices.load(name_or_path.upper())
    else:
        raise ValueError(f"{name_or_path!r} is no file, and none of {', '.join(names)}")
    if not all(map(isfinite, table.flat)):
        raise ValueError(f"{name_or_path} holds a score that is not finite")
    return {
        x: {y: int(s) if (s := float(table[x][y])).is_integer() else s for y in table.alphabet}
        for x in table.alphabet
    }
