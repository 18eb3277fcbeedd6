"""The sentence with which the public API refuses a value of the wrong type."""

import reprlib


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {reprlib.repr(value)}")
