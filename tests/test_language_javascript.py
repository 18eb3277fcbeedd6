"""JavaScript files as people write them, surveyed and called through the runner."""

import math
import shutil
from itertools import count

import pytest

from conformance.errors import LoadError
from conformance.spec.problem import Kind
from conformance.targets import protocol
from conformance.targets.languages import language_of
from conformance.targets.languages.javascript import JavaScript
from conformance.targets.languages.language import Order, Purpose, Snippet
from conformance.targets.languages.signatures import Role
from conformance.targets.process import Process

pytestmark = pytest.mark.skipif(not shutil.which("node"), reason="node is not installed")

FIND = "(text, pattern) { return text.indexOf(pattern); }"


class Loaded:
    def __init__(self, path, scratch):
        self.language = JavaScript(path)
        self.survey = self.language.survey()
        self.routines = {routine.label: routine for routine in self.survey.routines}
        self.runner = self.language.build([], Purpose.CHECK)
        self.process = Process(self.runner.command, 2048, self.runner.environment, scratch)
        self.process.send(protocol.encode(dict(self.runner.hello)))
        self.greeting = protocol.decode(self.process.receive(20))
        self.ids = count()

    def order(self, limit=5, **fields):
        order = Order(next(self.ids), limit, **fields)
        self.process.send(self.language.encode(order, self.runner))
        reply = protocol.decode(self.process.receive(20))
        protocol.check_reply(reply, order.id)
        return reply

    def call(self, code, *values, **fields):
        variables = tuple((f"_{n}", Kind.STRING) for n in range(len(values)))
        return self.order(snippet=Snippet(code, variables), values=values, **fields)

    def returned(self, code, *values, **fields):
        return self.call(code, *values, **fields)["answer"]["returned"]

    def printed(self, stdin, **fields):
        return self.order(stdin=stdin, **fields)["answer"]["printed"]


@pytest.fixture
def load(tmp_path):
    opened = []

    def loaded(source, name="kmp-search.js", **others):
        folder = tmp_path / "it's (mine)"
        folder.mkdir(exist_ok=True)
        for file, text in {name: source, **others}.items():
            (folder / file).write_bytes(text if isinstance(text, bytes) else text.encode())
        opened.append(Loaded(folder / name, tmp_path))
        return opened[-1]

    yield loaded
    for each in opened:
        each.process.close()


@pytest.fixture(scope="module")
def tools(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tools")
    (folder / "tools.js").write_text("""let calls = 0, text = "mine", out = "mine";
function inner(word) { return word.missing.length; }
function outer(word) { return inner(word); }
function counted() { leaked = (globalThis.leaked ?? 0) + 1; return [++calls, leaked]; }
function table(pattern) { return pattern.length; }
function fill(pattern, cells) { cells[1] = pattern.length; }
function align(a, b, options) { return (options && options.gap) || -1; }
const padded = (a, b = "", { gap } = {}) => a + b;
function* starts(word) { yield* [0, word.length]; }
async function* later(word) { yield word; }
async function slow(word) { await new Promise((wake) => setTimeout(wake, 9e5)); return word; }
class Base { constructor(pattern) { this.pattern = pattern; } _helper() {} }
class Finder extends Base {
  get size() { return this.pattern.length; }
  scan(text) { return text.indexOf(this.pattern); }
  first = (text) => this.scan(text);
  static find(text, pattern) { return new Finder(pattern).scan(text); }
}
function Trie() { this.words = []; this.all = function () { return this.words; }; }
Trie.prototype.add = function (word, index) { this.words.push([word, index]); };
String.prototype.where = function (pattern) { return this.indexOf(pattern); };
const sample = new Finder("a");
""")
    loaded = Loaded(folder / "tools.js", folder)
    yield loaded
    loaded.process.close()


def test_the_suffixes():
    assert {language_of(f"kmp.{suffix}") for suffix in ("js", "mjs", "cjs")} == {JavaScript}


@pytest.mark.parametrize(
    ("source", "label"),
    [
        (f"#!/usr/bin/env node\n'use strict'\nvar find = function {FIND} // no semicolon", "find"),
        (f"module.exports = function {FIND}", "kmpSearch"),
        (f"module.exports = {{ find{FIND} }}", "find"),
        (f"module.exports = {{ at: 0, delete{FIND} }}", "exports.delete"),
        (f"module.exports = new (class {{ find{FIND} }})()", "exports.find"),
        (f"(function (to) {{ to.find = function {FIND}; document.x; }})(exports)", "find"),
        (f"(function (root) {{ root.Kmp = {{ find{FIND} }}; }})(window)", "Kmp.find"),
        (f"if (true) find = function {FIND} // undeclared\n", "find"),
        (f"export function find{FIND}", "find"),
        (f"function find{FIND}\nawait 1; export {{ find as search }}", "find"),
        (f"export default function {FIND}", "kmpSearch"),
        (f"export default class {{ static find{FIND} }}", "kmpSearch.find"),
        (f"// é\r\nfunction find{FIND}\r\n".encode("utf-16"), "find"),
    ],
)
def test_a_function_is_found_however_it_is_offered(load, source, label):
    loaded = load(source)
    (routine,) = [each for each in loaded.survey.routines if each.role is Role.FUNCTION]
    assert routine.label == label
    assert [parameter.name for parameter in routine.parameters] == ["text", "pattern"]
    code = loaded.language.invoked(routine, "", ["_0", "_1"])
    assert [loaded.returned(code, "abc", "c", isolated=alone) for alone in (True, False)] == [2, 2]
    assert loaded.survey.main is None


def test_imports_need_no_extension_and_are_not_the_files_own_routines(load):
    loaded = load(
        "import twice from './twice'; import { one } from './one'; import gone from 'gone';\n"
        "export const f = (n) => twice(n) + one();\nexport const g = () => gone;\n"
        "const lost = gone(); export { lost };",
        **{"twice.js": "export default (n) => 2 * n;", "one.cjs": "exports.one = () => 1;"},
    )
    assert list(loaded.routines) == ["f", "g"]
    assert loaded.returned("f(3)") == 7
    assert loaded.survey.notes == ("passed over line 1: Error: Cannot find module 'gone'",)
    assert loaded.call("g()")["error"] == "ReferenceError: gone is not defined"


def test_signatures(tools):
    routines = tools.routines
    assert {label: each.role for label, each in routines.items() if "Finder" in label} == {
        "Finder": Role.CONSTRUCTOR,
        "Finder.scan": Role.METHOD,
        "Finder.first": Role.METHOD,
        "Finder._helper": Role.METHOD,
        "Finder.size": Role.FIELD,
        "Finder.find": Role.FUNCTION,
    }
    assert [parameter.name for parameter in routines["Finder"].parameters] == ["pattern"]
    assert routines["Finder._helper"].private
    assert "inner" in routines["outer"].mentions
    assert [each.optional for each in routines["padded"].parameters] == [False, True, True]
    assert [each.optional for each in routines["align"].parameters] == [False, False, True]
    assert not any(label.startswith("sample") for label in routines)
    assert "mine" in tools.survey.literals


def test_the_hooks_write_calls_that_run(tools):
    language = tools.language

    def invoked(label, receiver, *arguments):
        return language.invoked(tools.routines[label], receiver, arguments)

    finder = invoked("Finder", "", "_0")
    assert tools.returned(invoked("Finder.scan", finder, "_1"), "c", "abc") == 2
    assert tools.returned(invoked("Finder.size", finder), "abc") == 3
    assert tools.returned(invoked("String.prototype.where", "", "_0", "_1"), "abc", "b") == 1
    made = language.let("made", invoked("slow", "", "_0"))
    assert tools.returned(f"{made}; {language.length('made', Kind.STRING)}", "abcd") == 4
    statements = [
        language.let("it", invoked("Trie", "")),
        language.each("_0", invoked("Trie.add", "it", "word", "i")),
        invoked("Trie.all", "it"),
    ]
    assert tools.returned("; ".join(statements), ["a", "b"]) == [["a", 0], ["b", 1]]


def test_buffers_leave_the_files_own_names_alone(tools):
    assert tools.call("fill(_0, table)", "ab", room=3)["answer"]["out"] == [0, 2, 0]
    assert tools.call("fill(_0, out)", "ab", room=3)["answer"]["out"] == [None, 2]
    assert tools.returned("[table(_0), out, text]", "ab") == [2, "mine", "mine"]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("undefined", None),
        ("[new Int32Array([1, 2]), new Set([3]), 2n ** 64n]", [[1, 2], [3], 2**64]),
        ("new Map([['a', [1]], [2, -Infinity]])", {"a": [1], "2": -math.inf}),
        ("new Finder('\\ud800')", {"pattern": "\ud800"}),
        ("starts('abc')", [0, 3]),
        ("later('a')", ["a"]),
        ("slow('a')", "a"),
        ("const hit = { at: 1 }; [hit, hit]", [{"at": 1}, {"at": 1}]),
        ("const ring = { n: 1 }; ring.next = ring; ring", {"n": 1, "next": "[not reported]"}),
    ],
)
def test_results(tools, code, expected):
    assert tools.returned(code) == expected


def test_nan_is_not_taken_for_nothing(tools):
    assert math.isnan(tools.returned("[NaN]")[0])


@pytest.mark.parametrize(
    "value",
    ["({ get a() { throw 1; } })", "({ get a() { for (;;); } })", "Array(99).fill().reduce(Array)"],
)
def test_a_value_that_cannot_be_reported_spoils_nothing_printed(tools, value):
    answer = tools.call(f"console.log(5); {value}", limit=0.1)["answer"]
    assert answer["printed"] == "5\n"
    assert "not reported" in str(answer["returned"])


def test_printing_is_captured_in_full(tools):
    code = "console.log([...Array(200).keys()], [_0]); console.error(1); process.stdout.write('!')"
    numbers, word = ", ".join(map(str, range(200))), "é" * 20_000
    assert tools.call(code, word)["answer"]["printed"] == f"[ {numbers} ] [ '{word}' ]\n!"


def test_an_exception_has_the_users_frames(tools):
    reply = tools.call("outer(_0)", "a")
    assert (reply["status"], reply["exception"]) == ("error", "TypeError")
    assert reply["traceback"] == "tools.js:3 in outer\ntools.js:2 in inner"


@pytest.mark.parametrize(
    ("code", "status"),
    [
        ("for (;;) try { for (;;); } catch {}", "timeout"),
        ("await 1; for (;;);", "timeout"),
        ("for (;;) await 1;", "timeout"),
        ("process.nextTick(() => { for (;;); })", "timeout"),
        ("(function* () { for (;;) yield 1; })()", "timeout"),
        ("try { process.exit(0); } catch {}; 1", "crash"),
        ("(function again() { again(); })()", "error"),
        ("new Promise(() => {})", "error"),
        ("Promise.reject(new Error()); 1", "error"),
        ("setTimeout(() => console.log(1)); slow().then(console.log); throw null", "error"),
        ("outer(", "error"),
    ],
)
def test_the_runner_survives(tools, code, status):
    assert tools.call(code, limit=0.1 if status == "timeout" else 5)["status"] == status
    assert tools.call("slow(1)")["answer"] == {"returned": 1, "printed": "", "out": None}


def test_state_stays_unless_a_call_is_isolated(tools):
    counts = [tools.returned("counted()", isolated=alone) for alone in (False, True, True, False)]
    assert counts == [[1, 1], [1, 1], [1, 1], [2, 2]]


def test_top_level_code_that_fails_is_passed_over(load):
    loaded = load("""const { pad } = require("left-out");
console.log("demo");
const input = require("fs").readFileSync(0, "utf8");
const lines = input.split("\\n");
document.title = "x";
process.exit(1);
while (true);
const BASE = 7;
const base = () => BASE, padded = () => pad, reassigned = () => (BASE = 8);
""")
    assert loaded.greeting["notes"] == list(loaded.survey.notes)
    assert [note.removeprefix("passed over line ") for note in loaded.survey.notes] == [
        "1: Error: Cannot find module 'left-out'",
        "3: it reads input",
        "5: ReferenceError: document is not defined",
        "6: it called process.exit(1)",
        "7: it does not finish",
    ]
    assert loaded.call("base()")["answer"] == {"returned": 7, "printed": "", "out": None}
    assert loaded.call("padded()")["traceback"] == "kmp-search.js:9 in padded"
    assert loaded.call("reassigned()")["exception"] == "TypeError"


@pytest.mark.parametrize("first", ["const a = 1;", "export const a = 1;"])
def test_a_syntax_error_names_its_line(load, first):
    with pytest.raises(LoadError, match=r"syntax error in kmp-search\.js, line 3: Unexpected"):
        load(f"{first}\n\nfunction f( {{ return 1 +; }}\n")


def test_a_missing_node_names_its_package(load, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(LoadError, match="package nodejs"):
        load("")


SOLVE = """
let runs = 0;
Object.defineProperty(Array.prototype, "second", { get() { return this[1]; } });
function solve(lines) {
  globalThis.total = (globalThis.total ?? 0) + ++runs;
  console.log(lines[0].indexOf(lines.second), total);
}
"""
PROGRAMS = {
    "descriptor": "solve(require('fs').readFileSync(0, 'utf8').split('\\n'));",
    "device": "if (require.main === module) {"
    "solve(require('fs').readFileSync('/dev/stdin').toString().split('\\n')); process.exit(); }",
    "events": "let all = ''; process.stdin.on('data', (chunk) => (all += chunk));"
    "process.stdin.on('end', () => solve(all.split('\\n')));",
    "readline": "const lines = []; require('readline').createInterface({ input: process.stdin })"
    ".on('line', (line) => lines.push(line) == 2 && (solve(lines), process.exit(0)));",
    "questions": "import { createInterface } from 'node:readline/promises';"
    "import { stdin as input, stdout as output } from 'node:process';"
    "const rl = createInterface({ input, output });"
    "solve([await rl.question(''), await rl.question('')]); rl.close();",
    "module": "import fs from 'fs'; solve(fs.readFileSync(0, 'utf8').split('\\n'));",
    "iterated": "(async () => { let all = ''; for await (const c of process.stdin) all += c;"
    "solve(all.split('\\n')); })();",
}


@pytest.mark.parametrize("style", PROGRAMS)
def test_a_program_runs_from_a_clean_state(load, style):
    loaded = load(SOLVE + PROGRAMS[style])
    assert loaded.survey.main
    assert [loaded.printed(f"aéc\n{word}\n") for word in "céa"] == ["2 1\n", "1 1\n", "0 1\n"]


def test_a_program_reads_its_arguments(load):
    loaded = load(SOLVE + "solve(process.argv.slice(2));")
    assert loaded.survey.main
    assert loaded.printed("", arguments=("abc", "c")) == "2 1\n"


def test_a_programs_files_are_stood_in_for(load, tmp_path):
    loaded = load(
        "const fs = require('fs'), text = fs.readFileSync(__dirname + '/in.txt', 'utf8');"
        "const out = __dirname + '/out.txt'; fs.writeFileSync(out, text);"
        "fs.writeSync(fs.openSync(out, 'a'), fs.readFileSync('data.txt'));"
        "fs.createWriteStream('C:\\\\logs\\\\log.txt').write('noise');"
        "console.log(fs.readFileSync(out).length);",
        **{"data.txt": "!"},
    )
    assert loaded.survey.main
    (tmp_path / "original").write_text("kept")
    (tmp_path / "log.txt").symlink_to(tmp_path / "original")
    assert [loaded.printed(text, reads="in.txt") for text in ("longer", "abc")] == ["7\n", "4\n"]
    assert list(tmp_path.rglob("out.txt")) == [tmp_path / "out.txt"]
    texts = [(tmp_path / name).read_text() for name in ("out.txt", "log.txt", "original")]
    assert texts == ["abc!", "noise", "kept"]


def test_a_program_that_fails_has_no_answer(load):
    loaded = load("console.log(1);\neval(require('fs').readFileSync(0, 'utf8'));")
    for stdin, status in {
        "null.x": "error",
        "(async () => null.x)()": "error",
        "process.exit(3)": "crash",
        "process.exitCode = 3": "crash",
        "for (;;);": "timeout",
    }.items():
        assert loaded.order(0.2, stdin=stdin)["status"] == status
        assert loaded.printed("") == "1\n"
