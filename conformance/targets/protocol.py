"""The JSON-lines protocol with a target. `docs/library-authors/protocol.md` specifies it."""

import json
from typing import Any

from conformance.spec.answers import brief

VERSION = 1
DEEPEST = 20
_as_utf_8 = json.JSONEncoder(ensure_ascii=False).encode


class ProtocolError(Exception):
    """A line from the target breaks the protocol."""


def encode(message: dict[str, Any]) -> bytes:
    """Symbols go as UTF-8, not as escapes, so that a small parser will do."""
    try:
        return _as_utf_8(message).encode() + b"\n"
    except UnicodeEncodeError:  # a lone surrogate
        return json.dumps(message).encode() + b"\n"


def _too_deep(value: object) -> bool:
    level = [value]
    for _ in range(DEEPEST):
        inner: list[object] = []
        for item in level:
            if isinstance(item, list | dict):
                inner += item.values() if isinstance(item, dict) else item
        if not {list, dict} & set(map(type, inner)):
            return False
        level = inner
    return True


def decode(line: bytes) -> dict[str, Any]:
    try:
        message = json.loads(line.decode().removeprefix("\ufeff"))
    except UnicodeDecodeError:
        raise ProtocolError(f"it wrote a line that is not UTF-8: {brief(line)}") from None
    except RecursionError:
        raise ProtocolError(f"it wrote JSON nested more than {DEEPEST} deep") from None
    except ValueError:
        raise ProtocolError(
            f"it wrote a line that is not JSON: {line[:80].decode(errors='replace')!r}. "
            "Write each reply on one line, and all other output to standard error"
        ) from None
    if not isinstance(message, dict):
        raise ProtocolError(f"it wrote {brief(message)}, where a reply is a JSON object")
    if line.count(b"[") + line.count(b"{") > DEEPEST and _too_deep(message):
        raise ProtocolError(f"it wrote JSON nested more than {DEEPEST} deep")
    return message


def accepted_inputs(greeting: dict[str, Any]) -> frozenset[str]:
    """The optional inputs that the target's first line asks for."""
    version, accepts = greeting.get("protocol"), greeting.get("accepts", [])
    if version is None:
        raise ProtocolError(f'its first line must be {{"protocol": {VERSION}}}')
    if version != VERSION:
        raise ProtocolError(f"it speaks protocol {brief(version)}, and this is protocol {VERSION}")
    if not isinstance(accepts, list) or not all(isinstance(name, str) for name in accepts):
        raise ProtocolError('"accepts" must be a list of input names')
    return frozenset(accepts)


def check_reply(reply: dict[str, Any], request_id: int) -> None:
    if reply.get("id") != request_id:
        found = f"id {brief(reply['id'])}" if "id" in reply else "no id"
        raise ProtocolError(f"its reply has {found}. Write one reply a request, with the same id")
    if not isinstance(reply.get("declined") or "", str):
        raise ProtocolError('"declined" must be a string that gives the reason')
    if "answer" not in reply and not (reply.get("error") or reply.get("declined")):
        raise ProtocolError('its reply has neither "answer" nor "error" nor "declined"')
