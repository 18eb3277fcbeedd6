"""Java. Each snippet becomes a class nested in the user's, where it can reach private members.

javac is given edited copies of the user's files, in which every line keeps its number.
"""

import json
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from conformance.errors import LoadError
from conformance.spec.problem import Kind
from conformance.targets.languages.language import (
    MOST_PRINTED,
    Buffer,
    Language,
    Order,
    Purpose,
    Runner,
    Snippet,
)
from conformance.targets.languages.signatures import VOID, Parameter, Role, Routine, Shape, Survey
from conformance.targets.languages.syntax import descendants, parsed, source_text, text_of
from conformance.targets.languages.toolchain import as_words, cached_build, run_tool, tool
from conformance.targets.process import NoReplyError, Process

if TYPE_CHECKING:
    from tree_sitter import Node

_OURS = "stringcheck.runner"
_CLASSES = {f"{kind}_declaration" for kind in ("class", "interface", "enum", "record")}
_LOOPS = {f"{kind}_statement" for kind in ("for", "enhanced_for", "while", "do")}
_COMMENTS = {"line_comment", "block_comment"}
_NAMES = {"identifier", "type_identifier"}
_DOTTED = {"scoped_identifier", "scoped_type_identifier", "field_access"}
_IMPLIED = ("java.util", "java.util.function", "java.util.stream", "java.io", "java.math")
"""Packages that an online judge imports for its users."""
_HARMLESS = ("java.util", "java.io", "java.math", "java.lang", "java.nio", "java.text")
"""Packages with no class that has the name of an implied one."""


# Syntax


def _parsed(text: str) -> "Node":
    import tree_sitter_java

    return parsed(text, tree_sitter_java.language())


def _field(node: "Node", name: str) -> str:
    return text_of(node.child_by_field_name(name))


def _compact(node: "Node | None") -> str:
    return "".join(text_of(node).split())


def _children(node: "Node | None", *types: str) -> list["Node"]:
    return [child for child in node.children if child.type in types] if node else []


def _modifiers(node: "Node") -> set[str]:
    return {word.type for words in _children(node, "modifiers") for word in words.children}


def _names(node: "Node") -> frozenset[str]:
    return frozenset(map(text_of, descendants(node, _NAMES)))


def _members(declaration: "Node") -> list["Node"]:
    body = declaration.child_by_field_name("body")
    parts = [body, *_children(body, "enum_body_declarations")] if body else []
    return [member for part in parts for member in part.named_children]


def _classes(nodes: Iterable["Node"], outer: str = "") -> Iterator[tuple[str, "Node"]]:
    """Each with its name in full, but without the package."""
    for node in nodes:
        if node.type in _CLASSES:
            yield (name := outer + _field(node, "name")), node
            yield from _classes(_members(node), f"{name}.")


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


def _instead(node: "Node", text: str) -> _Edit:
    return _Edit(node.start_byte, node.end_byte, text + "\n" * text_of(node).count("\n"))


def _insert(at: int, text: str) -> _Edit:
    return _Edit(at, at, text)


def _edited(text: str, edits: Iterable[_Edit]) -> str:
    source, parts, done = text.encode(), [], 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        if start >= done:
            parts += [source[done:start], new.encode()]
            done = end
    return b"".join([*parts, source[done:]]).decode()


def _ticks(root: "Node") -> Iterator[_Edit]:
    """Let the runner stop any loop or recursion."""
    for node in descendants(root, {*_LOOPS, "method_declaration"}):
        if (body := node.child_by_field_name("body")) and not node.has_error:
            yield _insert(body.start_byte, f"{{{_OURS}.Guard.tick();")
            yield _insert(body.end_byte, "}")


def _diversions(root: "Node") -> Iterator[_Edit]:
    """Keep the code from ending the JVM, and from the streams that carry orders and replies."""
    for node in descendants(root, {"method_invocation", "field_access", "import_declaration"}):
        owner = node.child_by_field_name("object")
        name = node.child_by_field_name("name") or node.child_by_field_name("field")
        if node.type == "import_declaration":
            if _compact(node) == "importstaticjava.lang.System.exit;":
                yield _instead(node, f"import static {_OURS}.Guard.exit;")
            elif _compact(node) == "importstaticjava.lang.System.*;":
                yield _insert(node.end_byte, f"import static {_OURS}.Guard.exit;")
        elif owner and name:
            match (
                _compact(owner).removeprefix("java.lang.").removeprefix("java.io."),
                text_of(name),
            ):
                case "System" | "Runtime.getRuntime()", "exit" | "halt":
                    yield from (_instead(owner, f"{_OURS}.Guard"), _instead(name, "exit"))
                case "FileDescriptor", "in" | "out" as stream:
                    yield _instead(node, f"{_OURS}.Console.{stream}()")


# Files


class _Import(NamedTuple):
    node: "Node"
    name: str
    is_wild: bool


class _File:
    def __init__(self, path: Path) -> None:
        self.path, self.saved = path, source_text(path)
        self.text = self.saved.rstrip("\x1a")
        self.root = _parsed(self.text)
        header = _children(self.root, "package_declaration", "import_declaration")
        if _children(self.root, "method_declaration"):  # methods without a class
            name = path.stem if path.stem.isidentifier() else "Main"
            name = "$Main" if name in dict(_classes(self.root.children)) else name
            opening = _insert(header[-1].end_byte if header else 0, f"class {name} {{")
            self.text = _edited(self.text, [opening]) + "\n}"
            self.root = _parsed(self.text)
        self.classes = dict(_classes(self.root.children))
        self.tops = _children(self.root, *_CLASSES)
        self.types = _children(self.root, *_CLASSES, "annotation_type_declaration")
        self.used = frozenset(name for node in self.types for name in _names(node))
        packages = _children(self.root, "package_declaration")
        self.package = self._dotted(packages[0]) if packages else ""
        self.header_end = packages[0].end_byte if packages else 0
        self.imports = [
            _Import(node, self._dotted(node), bool(_children(node, "asterisk")))
            for node in _children(self.root, "import_declaration")
        ]

    @staticmethod
    def _dotted(node: "Node") -> str:
        return "".join(map(_compact, _children(node, "identifier", "scoped_identifier")))

    def needs(self, line: _Import) -> bool:
        return line.is_wild or line.name.rpartition(".")[2] in self.used

    @property
    def takes_implied(self) -> bool:
        """Not if they could clash with an import, or stand in for a library that is missing."""
        return all(line.name.startswith(_HARMLESS) for line in self.imports if line.is_wild)

    def declares(self, package: str, name: str) -> bool:
        return package == self.package and any(_field(t, "name") == name for t in self.types)

    def wanted(self) -> set[tuple[str, str]]:
        """The package and name of each class that it may take from another file."""
        dotted = [line.name for line in self.imports if self.needs(line)]
        dotted += [_compact(node) for top in self.types for node in descendants(top, _DOTTED)]
        paths = [parts for name in dotted if all(map(str.isidentifier, parts := name.split(".")))]
        bare = set(map(text_of, descendants(self.root, {"type_identifier"})))
        variables = {"variable_declarator", "formal_parameter", "enhanced_for_statement"}
        uses = {"method_invocation", "field_access", "method_reference", "marker_annotation"}
        owners = {
            text_of(node.named_children[0])
            for node in descendants(self.root, uses)
            if node.type != "method_invocation" or node.child_by_field_name("object")
        }
        bare |= owners - {_field(node, "name") for node in descendants(self.root, variables)}
        bare -= {_field(node, "name") for node in descendants(self.root, _CLASSES)}
        bare -= {line.name.rpartition(".")[2] for line in self.imports if not line.is_wild}
        packages = [self.package, *(line.name for line in self.imports if line.is_wild)]
        found = {(package, name) for package in packages for name in bare if name.isidentifier()}
        return found | {
            (".".join(path[:i]), path[i]) for path in paths for i in range(1, len(path))
        }

    def folders(self, package: str) -> list[Path]:
        """Where the files of a package may be, whether or not the folders match the packages."""
        here, own = self.path.parent, Path(*self.package.split("."))
        roots = [here, *here.parents][: len(own.parts) + 1]
        folders = [root.joinpath(*package.split(".")) for root in reversed(roots)]
        if package == self.package:
            return [here, *filter(os.path.isdir, folders)]
        found = [*filter(os.path.isdir, folders)]
        if not found and own.parts and roots[-1].name == "src":
            # Another module of the project. One that has our package too is a rival copy.
            others = roots[-1].parent.parent.glob(f"*/src/{package.replace('.', '/')}")
            depth = package.count(".")
            found = [each for each in others if not os.path.isdir(each.parents[depth] / own)]
            found = found if len(found) == 1 else []
        return [*found, here]


def _with_siblings(path: Path) -> list[_File]:
    """A file, and the others that it needs. Those that it does not need may be broken."""

    @cache
    def text(path: Path) -> str:
        with suppress(LoadError):
            return source_text(path) if os.path.isfile(path) else ""
        return ""

    def homes(paths: Iterable[Path], package: str, name: str) -> list[_File]:
        declaration = re.compile(rf"(class|interface|enum|record)\s+{re.escape(name)}\b")
        likely = (_File(path) for path in paths if declaration.search(text(path)))
        return [file for file in likely if file.declares(package, name)]

    files = [_File(path)]
    for file in files:
        beside = sorted(file.path.parent.glob("*.java"))
        for package, name in sorted(file.wanted()):
            if package.startswith("java.") or any(f.declares(package, name) for f in files):
                continue
            if named := homes((f / f"{name}.java" for f in file.folders(package)), package, name):
                files.append(named[0])
            elif package == file.package and len(others := homes(beside, package, name)) == 1:
                files += others
    return files


# Signatures


def _type(node: "Node | None") -> str:
    """Without spaces, qualifiers or wildcards."""
    spelled = re.sub(r"\?\s*(extends|super)\b", "", text_of(node))
    return re.sub(r"[\w$]+\.", "", "".join(spelled.split()))


_LISTS = ("List", "ArrayList", "Collection", "Iterable")
_COLLECTIONS = {
    **dict.fromkeys(_LISTS, "ArrayList"),
    **dict.fromkeys(("LinkedList", "Queue", "Deque"), "LinkedList"),
    **dict.fromkeys(("Set", "HashSet", "LinkedHashSet"), "LinkedHashSet"),
    **dict.fromkeys(("SortedSet", "TreeSet"), "TreeSet"),
    "Vector": "Vector",
}
"""The class to make for a parameter of each type."""
_CHARACTERS = "{}.chars().mapToObj(c -> (char) c)"
_FROM_STRING = {
    "String": "{}",
    "CharSequence": "{}",
    "StringBuilder": "new StringBuilder({})",
    "StringBuffer": "new StringBuffer({})",
    "char[]": "{}.toCharArray()",
    "byte[]": '{}.getBytes("ISO-8859-1")',
    "Character[]": _CHARACTERS + ".toArray(Character[]::new)",
}
_AS_CODES = {
    "int[]": "{}.chars().toArray()",
    "long[]": "{}.chars().asLongStream().toArray()",
    "Integer[]": "{}.chars().boxed().toArray(Integer[]::new)",
}
_FROM_NUMBER = {"double": "{}", "Double": "(double) {}", "float": "(float) {}"}
_FROM_INTEGER = {"int": "{}", "Integer": "{}", "long": "{}", "Long": "(long) {}"}
_FROM_STRINGS = {
    "String[]": "{}",
    "CharSequence[]": "{}",
    "char[][]": "Arrays.stream({}).map(String::toCharArray).toArray(char[][]::new)",
}
_SHAPES = {
    **dict.fromkeys(_FROM_STRING, Shape.STRING),
    **dict.fromkeys(_AS_CODES, Shape.INTEGERS),
    **dict.fromkeys(_FROM_NUMBER, Shape.NUMBER),
    **dict.fromkeys(_FROM_INTEGER, Shape.INTEGER),
    **dict.fromkeys(_FROM_STRINGS, Shape.STRINGS),
}


def _collection(declared: str) -> tuple[str, str]:
    """The class to make for a collection, and the type of its items."""
    outer, _, inner = declared.removesuffix(">").partition("<")
    return (_COLLECTIONS[outer], inner) if outer in _COLLECTIONS else ("", "")


def _declared(node: "Node", kind: "Node | None") -> str:
    """Lists have one spelling, and a row of any symbol `T` is given characters."""
    dimensions = "[]" if node.type == "spread_parameter" else _field(node, "dimensions")
    spelled = re.sub(r"^ArrayList\b", "List", _type(kind)) + "".join(dimensions.split())
    return re.sub(r"\b[A-Z]\b(?=\[]$|>$)", "Character", spelled)


def _parameter(node: "Node") -> Parameter:
    kind, named = node.child_by_field_name("type"), node
    if node.type == "spread_parameter":
        kind, named = [child for child in node.named_children if not child.is_extra][-2:]
    declared = _declared(node, kind)
    made, item = _collection(declared)
    shape = _SHAPES.get(f"{item}[]" if made else declared, Shape.OTHER)
    return Parameter(_field(named, "name"), shape, declared)


def _routine(node: "Node", owner: str, role: Role) -> Routine:
    name, listed = _field(node, "name"), node.child_by_field_name("parameters")
    parameters = tuple(map(_parameter, _children(listed, "formal_parameter", "spread_parameter")))
    returns = (
        name if role is Role.CONSTRUCTOR else _declared(node, node.child_by_field_name("type"))
    )
    body = None if node.type in _CLASSES else node.child_by_field_name("body")
    mentions = _names(body) if body else frozenset()
    return Routine(name, role, owner, parameters, returns, "private" in _modifiers(node), mentions)


def _methods(declaration: "Node", owner: str) -> Iterator[Routine]:
    for member in _members(declaration):
        if member.type == "method_declaration" and member.child_by_field_name("body"):
            is_static = "static" in _modifiers(member)
            yield _routine(member, owner, Role.FUNCTION if is_static else Role.METHOD)


def _constructors(declaration: "Node", owner: str) -> list[Routine]:
    is_record = declaration.type == "record_declaration"
    if "abstract" in _modifiers(declaration):
        return []
    if declaration.type != "class_declaration" and not is_record:
        return []
    nodes = [member for member in _members(declaration) if member.type == "constructor_declaration"]
    if is_record or not nodes:
        nodes.append(declaration)
    return [_routine(node, owner, Role.CONSTRUCTOR) for node in nodes]


def _routines(files: Sequence[_File]) -> list[Routine]:
    """Those of the first file. A class has the instance methods that it inherits, too."""
    known = {_field(n, "name"): n for file in reversed(files) for n in file.classes.values()}
    found: dict[object, Routine] = {}
    for owner, declaration in files[0].classes.items():
        routines = [*_constructors(declaration, owner), *_methods(declaration, owner)]
        lineage = [declaration]
        while extends := lineage[-1].child_by_field_name("superclass"):
            parent = known.get(_type(extends.named_children[-1]).partition("<")[0])
            if parent is None or parent in lineage:
                break
            lineage.append(parent)
            routines += [
                r for r in _methods(parent, owner) if r.role is Role.METHOD and not r.private
            ]
        for routine in routines:
            types = (parameter.declared for parameter in routine.parameters)
            found.setdefault((owner, routine.name, *types), routine)
    return list(found.values())


def _is_main(routine: Routine) -> bool:
    types = [parameter.declared for parameter in routine.parameters]
    return routine.name == "main" and routine.returns == VOID and types in ([], ["String[]"])


# Glue

_READERS = {
    Kind.STRING: "String {} = $.string();",
    Kind.STRINGS: "String[] {} = $.strings();",
    Kind.NAMES: "String[] {} = $.strings();",
    Kind.INTEGER: "int {} = $.integer();",
    Kind.NUMBER: "double {} = $.number();",
}


@dataclass(frozen=True)
class _Call:
    """A snippet, as a class on one line."""

    host: "Node"
    setup: str
    statements: str
    value: str = "null"

    def as_void(self) -> "_Call":
        return replace(self, statements=f"{self.statements}{self.value};", value="null")

    def source(self, number: int | str) -> str:
        return (
            f";public static final class $Call{number} implements {_OURS}.Call {{"
            f"public java.lang.Object $run({_OURS}.Order $) throws Throwable {{"
            f"{self.setup} $.begin(); {self.statements} return {self.value}; }}}}"
        )


def _block(code: str) -> "Node | None":
    """The statements as one node, if they parse."""
    root = _parsed(f"{{{code}\n;}}")
    return None if root.has_error or root.child_count != 1 else root.children[0]


def _buffer_type(use: "Node", routines: Sequence[Routine]) -> str:
    """That of the parameter to which a buffer is passed."""
    if (arguments := use.parent) and arguments.type == "argument_list" and arguments.parent:
        call, given = arguments.parent, arguments.named_children
        name = _field(call, "name") or _type(call.child_by_field_name("type")).partition("<")[0]
        for routine in routines:
            if routine.name == name and len(routine.parameters) == len(given):
                parameter = routine.parameters[given.index(use)]
                if _holds(parameter, Buffer(text_of(use))):
                    return parameter.declared
    return "List<Integer>" if text_of(use) == Buffer.OUT else "int[]"


def _holds(parameter: Parameter, buffer: Buffer) -> bool:
    if buffer is Buffer.OUT and _collection(parameter.declared)[1] == "Integer":
        return True
    return parameter.declared in (("int[]",) if buffer is Buffer.COUNT else ("int[]", "long[]"))


def _setup(snippet: Snippet, block: "Node", routines: Sequence[Routine]) -> Iterator[str]:
    """The declarations of a snippet's variables, and of the buffers that it uses."""
    yield from (_READERS[kind].format(name) for name, kind in snippet.variables)
    taken = {name for name, _ in snippet.variables}
    taken |= {_field(node, "name") for node in descendants(block, {"variable_declarator"})}
    for use in descendants(block, {"identifier"}):
        name, is_member = text_of(use), text_of(use.prev_sibling) == "."
        if name in taken or name not in list(Buffer) or is_member:
            continue
        taken.add(name)
        declared = _buffer_type(use, routines)
        if made := _collection(declared)[0]:
            yield f"var {name} = new java.util.{made}<Integer>();"
        else:
            room = {Buffer.TABLE: "$.room", Buffer.OUT: "$.room + 1", Buffer.COUNT: "1"}
            yield f"var {name} = new {declared.removesuffix('[]')}[{room[Buffer(name)]}];"
        yield f"$.{name} = {name};"


def _call(snippet: Snippet, file: _File, routines: Sequence[Routine]) -> _Call | None:
    if not (block := _block(snippet.code)):
        return None
    setup = "".join(_setup(snippet, block, routines))
    edits = [_instead(comment, " ") for comment in descendants(block, _COMMENTS)]
    code = _edited(text_of(block), [*edits, *_ticks(block), *_diversions(block)])
    block = _parsed(code.replace("\n", " ")).children[0]
    statements = [*map(text_of, block.named_children)]
    value = "null"
    if statements and block.named_children[-1].type == "expression_statement":
        value = statements.pop().removesuffix(";")
    owners = {routine.name: routine.owner.partition(".")[0] for routine in reversed(routines)}
    tops = {_field(node, "name"): node for node in file.tops}
    names = [*map(text_of, descendants(block, _NAMES))]
    hosts = [name for name in names if name in tops] + [owners[n] for n in names if n in owners]
    return _Call(tops[hosts[0]] if hosts else file.tops[0], setup, "".join(statements), value)


# Building


class _Error(NamedTuple):
    file: int
    line: int
    position: int
    code: str
    message: str


_QUIET = (
    *("-XX:+UseSerialGC", "-Xshare:auto", "-XX:-UsePerfData", "-XX:+DisplayVMOutputToStderr"),
    *("-Xlog:disable", "-Dfile.encoding=UTF-8", "-Duser.language=en", "-Duser.country=US"),
)
_QUICK_START = "-XX:TieredStopAtLevel=1"
_JAVAC = (
    *("-g", "-proc:none", "-implicit:none", "-nowarn", "-Xmaxerrs", "10000"),
    "-XDshould-stop.ifError=FLOW",  # all errors in one attempt
    "-XDstringConcat=inline",  # the default is linked anew for each class loader
)
_RUNNER_FLAGS = {
    Purpose.CHECK: (_QUICK_START, "-Xmn32m"),
    Purpose.TIMING: ("-XX:-OmitStackTraceInFastThrow", "-Xmn128m"),
}
# The process is held to its memory from outside, so the heap may be large but must shrink again.
_HEAP = ("-Xms192m", "-XX:MaxRAMPercentage=75", "-XX:-ShrinkHeapInSteps")
_ENCODING = "utf-16-be"
_COMPILE_SECONDS, _COMPILE_MEGABYTES = 120, 4096
_SHOWN_ERRORS = 3


def _toolchain() -> tuple[str, Path]:
    """The `java` that goes with `javac`, and the folder of our own classes."""
    javac = Path(tool("javac", "default-jdk-headless")).resolve()
    java = shutil.which("java", path=javac.parent) or tool("java", "default-jdk-headless")
    sources = sorted(Path(__file__).with_name("runners").glob("java/*.java"))

    def make(folder: Path) -> None:
        for source in sources:
            shutil.copy(source, folder)
        flags = [f"-J{_QUICK_START}", "-XDstringConcat=inline", "-proc:none", "-cp", ".", "-d", "."]
        done = run_tool([str(javac), *flags, *(source.name for source in sources)], folder)
        if done.returncode:
            words = "\n".join(done.stdout.splitlines()[:3])
            raise LoadError(f"{javac} does not work, or is older than Java 11:\n{words}")

    version = [str(javac), str(javac.stat().st_mtime_ns)]
    return java, cached_build([*version, *map(Path.read_bytes, sources)], make)


@dataclass
class _Build:
    """Attempts to compile, each without what the last one showed cannot be."""

    files: Sequence[_File]
    calls: dict[int, _Call]
    main: _Call | None
    purpose: Purpose
    rejected: dict[int, str] = field(default_factory=dict)
    unresolved: set["Node"] = field(default_factory=set)

    def glue(self) -> dict[int, str]:
        return {key: call.source(number) for number, (key, call) in enumerate(self.calls.items())}

    def texts(self, with_glue: bool = True) -> list[str]:
        return [self._text(file, with_glue) for file in self.files]

    def _text(self, file: _File, with_glue: bool) -> str:
        unused = [i.node for i in file.imports if i.node in self.unresolved or not file.needs(i)]
        edits = [_instead(node, "") for node in unused]
        if file.takes_implied:
            edits.append(_insert(file.header_end, "".join(f"import {p}.*;" for p in _IMPLIED)))
        if with_glue:
            edits += _diversions(file.root)
            edits += _ticks(file.root) if self.purpose is Purpose.CHECK else ()
        if with_glue and file is self.files[0]:
            sources = [(self.calls[key].host, text) for key, text in self.glue().items()]
            sources += [(self.main.host, self.main.source("Main"))] if self.main else []
            edits += [_insert(host.end_byte - 1, text) for host, text in sources]
        return _edited(file.text, edits)

    def run(self, java: str, runtime: Path, folder: Path) -> None:
        command = [java, *_QUIET, _QUICK_START, "-Xss64m", "-cp", str(runtime), f"{_OURS}.Compiler"]
        command += [*_JAVAC, "-cp", str(runtime), "-sourcepath", "classes", "-d", "classes"]
        with closing(Process(command, _COMPILE_MEGABYTES, {}, folder)) as javac:
            if any(file.root.has_error for file in self.files):  # our edits could garble the cause
                errors = self._errors(javac, self.texts(with_glue=False), folder)
                self._refuse([error for error in errors if not self._drops_import(error)])
            while errors := self._errors(javac, texts := self.texts(), folder):
                self._repair(errors, texts[0])
        (folder / "rejected.json").write_text(json.dumps(list(self.rejected.items())))

    def _errors(self, javac: Process, texts: Sequence[str], folder: Path) -> list[_Error]:
        shutil.rmtree(folder / "classes", ignore_errors=True)
        (folder / "classes").mkdir()
        parts = [part for file, text in zip(self.files, texts) for part in (file.path.name, text)]
        words = (f"x{part.encode(_ENCODING, 'replace').hex()}" for part in parts)
        javac.send(f"{len(texts)} {' '.join(words)}\n".encode())
        try:
            return [_Error(**error) for error in json.loads(javac.receive(_COMPILE_SECONDS))]
        except (NoReplyError, ValueError):
            raise LoadError(f"javac did not finish: {javac.output.strip()}") from None

    def _drops_import(self, error: _Error) -> bool:
        """If a wildcard import that does not resolve was needed, the next attempt will say so."""
        if error.code != "compiler.err.doesnt.exist" and "cant.resolve" not in error.code:
            return False
        for line in self.files[error.file].imports:
            is_there = line.node.start_point.row + 1 == error.line
            is_foreign = line.is_wild and not line.name.startswith(_HARMLESS)
            if is_there and is_foreign and line.node not in self.unresolved:
                self.unresolved.add(line.node)
                return True
        return False

    def _repair(self, errors: Sequence[_Error], text: str) -> None:
        if [error for error in errors if self._drops_import(error)]:
            return
        spans = {
            key: range(start := text.index(glue), start + len(glue))
            for key, glue in self.glue().items()
        }
        blamed: dict[int | None, list[_Error]] = {}
        for error in errors:
            keys = (
                key for key, span in spans.items() if error.file == 0 and error.position in span
            )
            blamed.setdefault(next(keys, None), []).append(error)
        self._refuse(blamed.get(None, []))
        for key in spans.keys() & blamed.keys():
            call, (first, *others) = self.calls[key], blamed[key]
            may_be_void = first.code == "compiler.err.prob.found.req" and "void" in first.message
            if may_be_void and not others and call.value != "null":
                self.calls[key] = call.as_void()
            else:
                self.rejected[key] = first.message.replace(f".$Call{list(spans).index(key)}", "")
                del self.calls[key]

    def _refuse(self, errors: Sequence[_Error]) -> None:
        lines = []
        for error in errors[:_SHOWN_ERRORS]:
            file, (first, *rest) = self.files[error.file], error.message.split("\n")
            quoted = file.saved.split("\n")[error.line - 1 : error.line]
            lines += [f"{file.path}:{error.line}: error: {first}", *quoted, *rest[:3]]
        if lines:
            raise LoadError("\n".join(["it does not compile:", *(line[:300] for line in lines)]))


@dataclass(frozen=True)
class Java(Language):
    name = "Java"
    suffixes = (".java",)
    compiled = True
    widest = 0xFFFF

    @cached_property
    def _files(self) -> list[_File]:
        return _with_siblings(self.path)

    @cached_property
    def _survey(self) -> Survey:
        file, routines = self._files[0], _routines(self._files)
        public = [_field(node, "name") for node in file.tops if "public" in _modifiers(node)]
        made = {r.owner for r in routines if r.role is Role.CONSTRUCTOR and not r.parameters}
        mains = [
            r for r in filter(_is_main, routines) if r.role is Role.FUNCTION or r.owner in made
        ]
        mains.sort(
            key=lambda r: (r.owner != self.path.stem, r.owner not in public, not r.parameters)
        )
        literals = descendants(file.root, {"string_literal"})
        return Survey(
            tuple(routine for routine in routines if not _is_main(routine)),
            mains[0] if mains else None,
            tuple(dict.fromkeys(text_of(node).strip('"') for node in literals)),
        )

    def survey(self) -> Survey:
        if self._files[0].root.has_error:
            self.build([], Purpose.CHECK)  # for the compiler's word on it
        return self._survey

    def build(self, snippets: Sequence[Snippet], purpose: Purpose) -> Runner:
        java, runtime = _toolchain()
        file, unique = self._files[0], list(dict.fromkeys(snippets))
        if not file.tops and not file.root.has_error:
            raise LoadError("it declares no class")
        calls = [_call(s, file, self._survey.routines) if file.tops else None for s in unique]
        parsing = {key: call for key, call in enumerate(calls) if call}
        unparsed = {key: "it does not parse as Java" for key, call in enumerate(calls) if not call}
        build = _Build(self._files, parsing, self._main_call(), purpose, unparsed)
        names = [file.path.name for file in self._files]
        texts = [source_text(Path(__file__)), *build.texts()]
        ingredients = [runtime.name, str(unparsed), *names, *texts]
        folder = cached_build(ingredients, partial(build.run, java, runtime))
        rejected = dict(json.loads((folder / "rejected.json").read_text()))
        flags = [*_QUIET, *_HEAP, *_RUNNER_FLAGS[purpose], f"-Dstringcheck.printed={MOST_PRINTED}"]
        return Runner(
            (java, *flags, "-cp", str(runtime), f"{_OURS}.Runner", str(folder / "classes")),
            tuple(snippet for key, snippet in enumerate(unique) if key not in rejected),
            {unique[key]: words for key, words in rejected.items()},
        )

    def _main_call(self) -> _Call | None:
        if not (main := self._survey.main):
            return None
        receiver = f"{self._new(main.owner)}()" if main.role is Role.METHOD else main.owner
        statement = f"{receiver}.main({'$arguments' if main.parameters else ''});"
        host = self._files[0].classes[main.owner.partition(".")[0]]
        return _Call(host, "var $arguments = $.strings();", statement)

    def encode(self, order: Order, runner: Runner) -> bytes:
        return as_words(order, runner, _ENCODING)

    def widest_in(self, snippet: Snippet) -> int:
        return 0xFF if ".getBytes(" in snippet.code else self.widest

    def passed(self, parameter: Parameter, kind: Kind, variable: str) -> str | None:
        made, item = _collection(parameter.declared)
        forms = {
            Kind.STRING: _FROM_STRING | _AS_CODES,
            Kind.STRINGS: _FROM_STRINGS,
            Kind.NAMES: _FROM_STRINGS,
            Kind.INTEGER: _FROM_INTEGER | _FROM_NUMBER,
            Kind.NUMBER: _FROM_NUMBER,
        }.get(kind, {})
        if not (form := forms.get(f"{item}[]" if made else parameter.declared)):
            return None
        if made:
            form = f"new {self._util(made)}<>(Arrays.asList({form}))"
        return form.replace("Arrays.", f"{self._util('Arrays')}.").format(variable)

    def _util(self, name: str) -> str:
        """A class of java.util, by its short name if that can mean no other."""
        file = self._files[0]
        rivals = {_field(node, "name") for each in self._files for node in each.classes.values()}
        rivals |= {i.name.rpartition(".")[2] for i in file.imports if "java.util." not in i.name}
        return name if file.takes_implied and name not in rivals else f"java.util.{name}"

    def buffer(self, parameter: Parameter, buffer: Buffer) -> str | None:
        return buffer.value if _holds(parameter, buffer) else None

    def invoked(self, routine: Routine, receiver: str, arguments: Sequence[str]) -> str:
        if routine.role is Role.CONSTRUCTOR:
            return f"{self._new(routine.owner)}({', '.join(arguments)})"
        return super().invoked(routine, receiver, arguments)

    def _new(self, owner: str) -> str:
        """An inner class needs an object of the outer one."""
        outer, _, name = owner.rpartition(".")
        classes = self._files[0].classes
        if outer and classes[owner].type == "class_declaration":
            is_static = "static" in _modifiers(classes[owner])
            if not is_static and classes[outer].type != "interface_declaration":
                return f"{self._new(outer)}().new {name}"
        return f"new {owner}"

    def let(self, variable: str, expression: str) -> str:
        return f"var {variable} = {expression}"

    def each(self, strings: str, statement: str) -> str:
        loop = f"for (int i = 0; i < {strings}.length; i++)"
        return f"{loop} {{ String word = {strings}[i]; {statement}; }}"

    def length(self, variable: str, kind: Kind) -> str:
        return f"{variable}.length()" if kind is Kind.STRING else f"{variable}.length"


LANGUAGES = [Java]
