"""From a file and its snippets to a runner. Objects and programs are cached by their sources."""

import json
import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from conformance.errors import LoadError
from conformance.targets.languages.c_family import siblings
from conformance.targets.languages.c_family.compiler import LIBRARY, first_lines, is_error
from conformance.targets.languages.c_family.glue import RENAMED, SNIPPET, VOID_MAIN, glue
from conformance.targets.languages.c_family.survey import main_of
from conformance.targets.languages.c_family.unit import Unit
from conformance.targets.languages.language import Purpose, Runner, Snippet
from conformance.targets.languages.signatures import VOID
from conformance.targets.languages.toolchain import cached_build

_MENTION = re.compile(rf"{SNIPPET}(\d+)")
_GLUE, _OBJECT, _REJECTED = "stringcheck_glue", "unit.o", "rejected.json"
_BIG_STACK = 'ulimit -S -s 524288 2>/dev/null || ulimit -S -s "$(ulimit -H -s)"; exec "$0" "$@"'
_ASAN = (
    "detect_leaks=0:halt_on_error=0:symbolize=0:malloc_context_size=0:quarantine_size_mb=16"
    ":detect_stack_use_after_return=0:alloc_dealloc_mismatch=0:new_delete_type_mismatch=0"
    ":detect_odr_violation=0:handle_segv=0:handle_sigbus=0:handle_sigfpe=0:use_sigaltstack=0"
    ":verify_asan_link_order=0"
)
_ENVIRONMENT = {
    "ASAN_OPTIONS": _ASAN,
    "UBSAN_OPTIONS": "symbolize=0",
    "STRINGCHECK_LENIENT": "0",
    "LD_BIND_NOW": "1",  # or each child would look the same symbols up again
}
_LENIENT = {
    "ASAN_OPTIONS": f"{_ASAN}:poison_heap=0:allow_user_poisoning=0:max_malloc_fill_size=0"
    ":replace_str=0:replace_intrin=0:intercept_memcmp=0:print_legend=0",
    "STRINGCHECK_LENIENT": "1",
}


class _UnlinkedError(Exception):
    """With the linker's words."""


def _blamed(output: str) -> dict[int, str]:
    """The first error of each snippet, which is named in it or on the way to it.

    There are none if the very first error is elsewhere.
    """
    blamed: dict[int, str] = {}
    current = None
    for line in output.splitlines():
        if mention := _MENTION.search(line):
            current = int(mention[1])
        if is_error(line):
            if current is None:
                break
            blamed.setdefault(current, re.sub(rf"^{SNIPPET}\S+ ", "", line).replace(RENAMED, ""))
    return blamed


def _dialect(unit: Unit, flags: Sequence[str], folder: Path, output: str) -> tuple[str, ...]:
    """The first in which the file compiles by itself, given what the very first one said."""
    outputs = [] if _MENTION.search(output) else [output]
    for dialect in unit.dialects[len(outputs) :]:
        arguments = [*dialect, *flags, "-fsyntax-only", "/dev/null"]
        if not (done := unit.compiler.translate(arguments, folder)).returncode:
            return dialect
        outputs.append(done.stdout)
    # What was only left to a prelude should not be told as the file's error.
    raise unit.refusal(min(outputs[:2], key=lambda each: sum(map(is_error, each.splitlines()))))


def _object(unit: Unit, snippets: Mapping[int, Snippet] | None, purpose: Purpose) -> Path:
    """The folder with its object. A sibling has no snippets, and no glue."""
    void_main = (main := main_of(unit)) is not None and main.returns == VOID
    options = [*unit.compiler.flags(purpose), *[f"-Dmain={VOID_MAIN}"] * void_main]
    # The compiler must not take a user's own `strstr` for the one that it knows.
    defined = {each.routine.name for each in unit.declarations.functions if each.is_defined}
    options += [f"-fno-builtin-{name}" for name in sorted(defined)]

    def source(rejected: Mapping[int, str]) -> str:
        if snippets is None:
            return ""
        return glue(unit, {i: each for i, each in snippets.items() if i not in rejected}, void_main)

    def make(folder: Path) -> None:
        flags, dialect = [*options, *unit.included(folder)], unit.dialects[0]
        rejected: dict[int, str] = {}
        is_settled = False
        while True:
            (folder / _GLUE).write_text(source(rejected), "utf-8")
            done = unit.compiler.translate([*dialect, *flags, "-c", _GLUE, "-o", _OBJECT], folder)
            if not done.returncode:
                break
            blamed = _blamed(done.stdout)
            if not blamed and not is_settled:
                tried, dialect = dialect, _dialect(unit, flags, folder, done.stdout)
                is_settled = True
                if dialect != tried:
                    continue
            # Clang tells the way to an error in a template after the error.
            late = {int(i): first_lines(done.stdout) for i in _MENTION.findall(done.stdout)}
            if not (news := (blamed or late).keys() - rejected.keys()):
                raise unit.refusal(done.stdout)
            rejected |= {index: (blamed or late)[index] for index in news}
        (folder / _REJECTED).write_text(json.dumps(rejected))

    sources = (str(unit.path), unit.expansion.whole, source({}), ascii(unit.dialects))
    return cached_build([*unit.compiler.identity, *options, *sources], make)


def _linked(units: Sequence[Unit], objects: Sequence[Path], purpose: Purpose) -> Path:
    compiler = next((each for each in units if not each.is_c), units[0]).compiler
    fixed = compiler.fixed_part()
    files = [*(str(each / _OBJECT) for each in objects), str(fixed / "start.o")]
    flags = [*compiler.flags(purpose), "-pie", "-pthread", *files, "-Wl,-rpath,$ORIGIN"]
    # A sibling may have a `main` too, and C lets a header define a variable. The first one counts.
    flags += ["-Wl,--allow-multiple-definition", "-L.", f"-l:{LIBRARY}", "-lm", "-o", "program"]

    def make(folder: Path) -> None:
        shutil.copy(fixed / LIBRARY, folder)
        if (done := compiler.run(flags, folder)).returncode:
            raise _UnlinkedError(done.stdout)

    return cached_build(flags, make) / "program"


def _command(program: Path, units: Sequence[Unit]) -> tuple[str, ...]:
    names = sorted({file.name for unit in units for file in unit.expansion.files})
    spellings = [spelling for name in names for spelling in (name, json.dumps(name)[1:-1])]
    return ("/bin/sh", "-c", _BIG_STACK, str(program), shutil.which("addr2line") or "", *spellings)


def build(unit: Unit, snippets: Sequence[Snippet], purpose: Purpose) -> Runner:
    kept, units = dict(enumerate(snippets)), [unit]
    rejected: dict[int, str] = {}
    while True:
        own = _object(unit, kept, purpose)
        rejected |= {int(i): why for i, why in json.loads((own / _REJECTED).read_text()).items()}
        try:
            objects = [own, *(_object(each, None, purpose) for each in units[1:])]
            program = _linked(units, objects, purpose)
            break
        except _UnlinkedError as error:
            output = str(error)
        linked = [each.path for each in units]
        found = (siblings.definer(unit, each, linked) for each in siblings.undefined(output))
        if needed := {each.path: each for each in found if each}:
            units += needed.values()
        elif blamed := {i: why for i, why in _blamed(output).items() if i not in rejected}:
            rejected |= blamed
            kept = {index: each for index, each in kept.items() if index not in rejected}
        else:
            raise LoadError(f"it does not link:\n{first_lines(output)}")
    return Runner(
        _command(program, units),
        tuple(each for index, each in enumerate(snippets) if index not in rejected),
        {snippets[index]: why for index, why in rejected.items()},
        _ENVIRONMENT,
        _LENIENT,
    )
