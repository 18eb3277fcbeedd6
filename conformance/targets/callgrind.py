"""Valgrind's Callgrind: how it is started, and the dumps in which it writes down its counts.

A dump holds what all threads of one process ran since its last dump. One is written when a process
ends, when `vgdb` asks, and on entering certain functions of the C library, which needs neither
Valgrind's headers nor a symbol in the user's code.
"""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp

MARK = "ctermid"
"""Our worker and runners call it just before and after the user's code. It does next to nothing."""
LOADED = "__libc_start_main"
"""What comes before it is the work of the dynamic loader."""
ENDED, ASKED = "Program termination", "dump"
# A child would inherit what its parent had not yet dumped, and `execve` would lose it.
_SPAWNS = ("fork", "vfork", "posix_spawn*", "execve")
_NEVER = 2**40
_TUNABLES = (
    # Above these sizes, memcpy and memset use an instruction that Valgrind counts for every byte.
    *(f"cpu.x86_rep_movsb_threshold={_NEVER}", f"cpu.x86_rep_stosb_threshold={_NEVER}"),
    # Or malloc would leave work to later calls, and change its ways after a large block.
    *("malloc.mxfast=0", f"malloc.mmap_threshold={2**25 - 1}", f"malloc.trim_threshold={2**28}"),
)
ENVIRONMENT = {
    "LD_BIND_NOW": "1",
    "GLIBC_TUNABLES": ":".join(f"glibc.{each}" for each in _TUNABLES),
}
_STACK = 2**29
VGDB_WAIT = 0.1
"""What `vgdb` sleeps for each dump."""
_VGDB_SECONDS = 60
_TRIGGER = re.compile(rb"^desc: Trigger: (?:--dump-before=)?([^@\n]*)", re.MULTILINE)
_TOTAL = re.compile(rb"\ntotals: (\d+)")
_UNKNOWN_INSTRUCTION = re.compile(r"unhandled instruction|Unrecognised instruction")


def is_installed() -> bool:
    return bool(shutil.which("valgrind"))


@dataclass(frozen=True)
class Dump:
    pid: int
    trigger: str
    instructions: int


class Callgrind:
    """A folder, for the dumps and logs of some processes."""

    def __init__(self) -> None:
        self._folder = Path(mkdtemp(prefix="stringcheck-counts-"))
        self._vgdb_prefix = f"--vgdb-prefix={self._folder / 'vgdb'}"

    def remove(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def command(self, command: Sequence[str], skip: Sequence[str], vgdb: bool) -> tuple[str, ...]:
        """The programs that match a pattern of `skip` run outside it, and leave no dump."""
        folder = str(self._folder).replace("%", "%%")
        return (
            os.path.abspath(shutil.which("valgrind") or "valgrind"),
            *("--command-line-only=yes", "--tool=callgrind", "--quiet", "--fair-sched=try"),
            "--sigill-diagnostics=yes",
            *("--trace-children=yes", f"--trace-children-skip={','.join(skip)}"),
            *(f"--main-stacksize={_STACK}", "--dump-line=no", "--separate-recs=1"),
            *(f"--log-file={folder}/log.%p", f"--callgrind-out-file={folder}/dump.%p"),
            *(f"--dump-before={function}" for function in (MARK, f"{LOADED}*", *_SPAWNS)),
            self._vgdb_prefix if vgdb else "--vgdb=no",
            *command,
        )

    def pids(self) -> set[int]:
        """The processes that have started under it, and are not forgotten."""
        return {int(log.suffix[1:]) for log in self._folder.glob("log.*")}

    def forget(self, pid: int) -> None:
        (self._folder / f"log.{pid}").unlink(missing_ok=True)

    def ask_for_dump(self, pid: int) -> None:
        command = ["vgdb", self._vgdb_prefix, f"--pid={pid}", "--max-invoke-ms=1", "dump"]
        subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_VGDB_SECONDS
        )

    def take(self) -> list[Dump]:
        """The whole dumps that are new, those of each process in their order."""
        found = []
        for file in self._folder.glob("dump.*"):
            data = file.read_bytes()
            if (total := _TOTAL.search(data[-100:])) and (trigger := _TRIGGER.search(data)):
                pid, *part = map(int, file.name.split(".")[1:])
                found.append((part or [_NEVER], Dump(pid, trigger[1].decode(), int(total[1]))))
                file.unlink()
        return [dump for _, dump in sorted(found, key=lambda each: each[0])]

    def met_unknown_instruction(self) -> bool:
        logs = (log.read_text(errors="replace") for log in self._folder.glob("log.*"))
        return any(map(_UNKNOWN_INSTRUCTION.search, logs))
