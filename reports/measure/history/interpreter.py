"""What a Python's path stands for today."""

import json
import subprocess
from dataclasses import dataclass
from typing import Self

from conformance.errors import UsageError
from conformance.targets.target import executable

_QUESTION = """
import json, os, sys
assert sys.version_info >= (3, 8)
identity = " ".join([sys.version, os.path.realpath(sys.executable), sys.prefix])
paths = [p for p in sys.path if os.path.isdir(p) and not p.startswith(os.path.dirname(os.__file__))
         or p.endswith("-packages")]
print(json.dumps([sys.executable, "%d.%d" % sys.version_info[:2], identity, paths]))
"""


@dataclass(frozen=True)
class Interpreter:
    executable: str
    version: str
    identity: str
    """It changes when another Python is put behind the same path."""
    packages: list[str]
    """The folders of its installed packages."""

    @classmethod
    def named(cls, name: str) -> Self:
        command = [executable(name), "-E", "-c", _QUESTION]
        try:
            done = subprocess.run(command, input=b"", capture_output=True, timeout=30)
            return cls(*json.loads(done.stdout.splitlines()[-1]))
        except (OSError, subprocess.SubprocessError, IndexError, TypeError, ValueError):
            raise UsageError(f"{name} does not answer as Python 3.8 or later would") from None
