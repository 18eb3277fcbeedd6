"""Writing files so that an interruption leaves either the old content or the new."""

import os
import uuid
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from conformance.errors import UsageError


def cache_folder() -> Path:
    """Where things are kept that can be made again. `STRINGCHECK_CACHE` moves it."""
    return Path(os.environ.get("STRINGCHECK_CACHE") or user_cache_path("stringcheck"))


def write_atomically(path: Path, content: str | bytes) -> None:
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    final = Path(os.path.realpath(path))
    draft = final.parent / f".{uuid.uuid4().hex}.part"
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            path.write_bytes(data)
            return
        final.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(data)
        draft.replace(final)
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def require_writable(path: Path) -> None:
    """Refuse a path before the work is done, not after."""
    if path.is_dir():
        raise UsageError(f"cannot write {path}: it is a folder")
    existing = next(each for each in (path, *path.absolute().parents) if each.exists())
    if existing != path and not existing.is_dir():
        raise UsageError(f"cannot write {path}: {existing} is not a folder")
    if not os.access(existing, os.W_OK):
        raise UsageError(f"cannot write {path}: permission denied")
