"""Translations that several adapters need."""

from collections.abc import Iterable

from algorithms.guards import OutsideDomainError


def require(condition: object, domain: str) -> None:
    """Decline an input that the library's documentation, or its own check, rules out."""
    if not condition:
        raise OutsideDomainError(domain)


def utf8(word: str) -> bytes:
    try:
        return word.encode()
    except UnicodeEncodeError:
        raise OutsideDomainError("a lone surrogate has no UTF-8 form") from None


def code_points(text: str, byte_offsets: Iterable[int]) -> list[int]:
    """Offsets into the text's UTF-8, as positions in the text."""
    offsets = list(byte_offsets)
    if text.isascii():
        return offsets
    data, positions = utf8(text), {}
    done = symbols = 0
    for offset in sorted(set(offsets)):
        symbols += len(data[done:offset].decode())
        positions[offset], done = symbols, offset
    return [positions[offset] for offset in offsets]
