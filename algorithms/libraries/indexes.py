"""Libraries that index a text."""

from collections.abc import Sequence
from typing import Any

from algorithms.libraries.conventions import require

_PRIVATE_USE = "suffix-trees keeps Unicode's private use areas for its end marks"


def _codes(text: str) -> Any:
    """pydivsufsort takes bytes, or an array of wider integers."""
    import numpy

    if text.isascii():
        return text.encode()
    return numpy.frombuffer(text.encode("utf-32-le", "surrogatepass"), numpy.uint32).copy()


def divsufsort_array(text: str) -> Any:
    from pydivsufsort import divsufsort

    return divsufsort(_codes(text))


def divsufsort_bwt(text: str) -> str:
    """Its end mark is left out, both of the text and of the column, which comes with its row."""
    from pydivsufsort import bw_transform

    require(text.isascii(), "pydivsufsort's BWT takes bytes")
    row, column = bw_transform(text[:-1].encode())
    symbols: str = column.tobytes().decode()
    return f"{symbols[:row]}${symbols[row:]}"


class FMIndexLibrary:
    def __init__(self, text: str) -> None:
        from fm_index import FMIndex

        index = FMIndex(text)
        self.locate, self.count = index.locate, index.count


def fm_index_collection(texts: Sequence[str], pattern: str) -> list[tuple[int, int]]:
    from fm_index import MultiFMIndex

    found: Any = MultiFMIndex(texts).locate(pattern)
    return [(i, start) for i, starts in found.items() for start in starts]


def _is_private(symbol: str) -> bool:
    return "\ue000" <= symbol <= "\uf8ff" or symbol >= "\U000f0000"


class SuffixTreesLibrary:
    def __init__(self, text: str) -> None:
        from suffix_trees.STree import STree

        require(not any(map(_is_private, set(text))), _PRIVATE_USE)
        self._tree = STree(text)

    def locate(self, pattern: str) -> list[int]:
        require(not any(map(_is_private, set(pattern))), _PRIVATE_USE)
        return list(self._tree.find_all(pattern))

    def count(self, pattern: str) -> int:
        return len(self.locate(pattern))
