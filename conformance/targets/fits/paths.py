"""Paths into what a call returned."""

from typing import Any

Path = tuple[str, ...]
"""Keys and indexes that lead into a value."""


def path_in(text: str) -> Path:
    """As `--answer` writes it, with dots between the steps."""
    return tuple(text.split(".")) if text else ()


def part_of(value: Any, path: Path) -> Any:
    for step in path:
        if isinstance(value, str):
            raise TypeError
        value = value[step] if isinstance(value, dict) else value[int(step)]
    return value
