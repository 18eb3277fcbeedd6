"""Values that are dear to make and the same in every run, kept in the cache folder."""

import hashlib
import json
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from conformance.errors import UsageError
from conformance.storage import cache_folder, write_atomically

_MOST_KEPT = 500


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest()[:24].encode()


def kept(ingredients: Sequence[object], make: Callable[[], Any]) -> Any:
    """What `make` gives, now or earlier, as JSON has it. The ingredients are all that it depends
    on, its source code too. A damaged file, or a folder that cannot be written, costs only time."""
    key = _digest(ascii([sys.version, *ingredients]).encode())
    path = cache_folder() / "inputs" / key.decode()
    with suppress(OSError):
        digest, _, data = path.read_bytes().partition(b"\n")
        if digest == _digest(key + data):
            return json.loads(data)
    data = json.dumps(make()).encode()
    with suppress(OSError, UsageError):
        write_atomically(path, _digest(key + data) + b"\n" + data)
        for stale in sorted(path.parent.iterdir(), key=os.path.getmtime)[:-_MOST_KEPT]:
            stale.unlink()
    return json.loads(data)
