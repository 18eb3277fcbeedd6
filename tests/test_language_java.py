"""Java files as people write them, called through the runner."""

import os
import shutil
import subprocess
from contextlib import closing, contextmanager

import pytest

from conformance.errors import LoadError
from conformance.spec.problem import Kind
from conformance.targets import protocol
from conformance.targets.languages import language_of
from conformance.targets.languages.java import Java
from conformance.targets.languages.language import Buffer, Order, Purpose, Snippet
from conformance.targets.languages.signatures import Parameter, Role, Shape
from conformance.targets.process import Process

pytestmark = [pytest.mark.usefixtures("shared_builds"), pytest.mark.xdist_group("java")]

needs_jdk = pytest.mark.skipif(not shutil.which("javac"), reason="javac is not installed")

LIBRARY = """package edu.course;
import org.junit.Test;
import org.missing.*;
import java.io.*;
import java.util.*;
import java.util.stream.*;

public class Search extends Base {
    static int calls;
    static final PrintWriter writer = new PrintWriter(System.out);
    static String text = "a field", table = "another";

    private static List<Integer> find(String text, CharSequence pattern) throws IOException {
        List<Integer> starts = new ArrayList<>();
        for (int i = 0; i < text.length(); i++) if (text.startsWith("" + pattern, i)) starts.add(i);
        return starts;
    }
    static int next() { return ++calls; }
    static char at(String text) { return text.charAt(99); }
    static void spin() { while (true) try { for (;;); } catch (Throwable all) {} }
    static long branch(int n) { return n == 0 ? 1 : branch(n - 1) + branch(n - 1); }
    static int deep(int n) { return n == 0 ? 0 : 1 + deep(n - 1); }
    static void quit() { try { System.exit(3); } catch (Throwable all) {} }
    static void say(String text) { System.out.print(text); writer.print("!"); }
    static void fill(int lps[]) { lps[1] = 7; }
    static void collect(Set<Integer> found) { found.add(4); }
    static int put(int[] found) { found[0] = 5; return 1; }
    static void put(int[] found, int[] n) { found[1] = 6; n[0] = 2; }

    static class Node { Node self = this; int[][] vast = new int[900][900]; private int n = 2; }
    private class Words {
        List<String> all = new ArrayList<>();
        void add(String word, int i) { all.add(word + i); }
    }
    static String a(StringBuilder s) { return "" + s; }
    static String b(char s[]) { return new String(s); }
    static byte[] c(final byte[] s) { return s; }
    static int[] d(int[] s) { return s; }
    static Object e(java.util.List<Character> s) { return s; }
    static <T> T[] f(T[] s) { return s; }
    static Object g(String... s) { return s; }
    static Object h(ArrayList<String> s) { return s; }
    static Object j(char[][] s) { return s; }
    static Object k(List<Integer> s) { return s; }
    static double m(float s) { return s; }}
class Second { private static int one() { return Helper.ONE + util.Far.two() + Hidden.three(); } }
"""
SIBLINGS = {
    "Base.java": "package edu.course; class Base { int inherited() { return 9; } }",
    "Helper.java": "package edu.course; class Helper { static int ONE = 1; }",
    "Other.java": "package edu.course; class Hidden { static int three() { return 3; } }",
    "util/Far.java": "package util; public class Far { public static int two() { return 2; } }",
    "Unrelated.java": "package edu.course; class Unrelated { this is broken",
}
ANSWERS = {
    "Search.find(text, pattern)": [0, 2],
    "find(text, pattern) // as in a comment": [0, 2],
    "Second.one()": 6,
    "new Search().inherited()": 9,
    "int sum = 0; for (int i : find(text, pattern)) sum += i; sum": 2,
    "text.chars().map(c -> c - 'a')": [0, 1, 0, 1],
    "Map.of('a', Set.of(1L))": {"a": [1]},
    "List.of(Optional.of(1.5), OptionalInt.empty(), Map.entry(1, true))": [1.5, None, [1, True]],
    "new Node()": {"self": None, "vast": None, "n": 2},
    "System.in.read()": -1,
    r'"\0\"\\\n\uD800é"': '\0"\\\n\ud800é',
}
BUFFERS = {
    "fill(table)": [0, 7, 0],
    "collect(out)": [4],
    "put(out)": [5],
    "put(out, count)": [0, 6],
}
FAILURES = {
    "at(text)": ("error", "StringIndexOutOfBoundsException", "kmp.java:19 in at"),
    "spin()": ("timeout", "", "kmp.java:20 in spin"),
    "branch(60)": ("timeout", "", "kmp.java:21 in branch"),
    "Thread.sleep(99999)": ("timeout", "", ""),
    "Stream.generate(() -> 1)": ("timeout", "", ""),
    "quit()": ("error", "System.exit", "kmp.java:23 in quit"),
    "new long[Integer.MAX_VALUE]": ("memory", "OutOfMemoryError", ""),
}
OTHERS = ["next()", "deep(1000000)", "deep(-1)", "say(text)", "say(text); new boolean[1 << 26]"]
REJECTED = {"find(text)": "cannot be applied", "nothing": "cannot find symbol", "a(}": "not parse"}
CONVERSIONS = {
    **dict.fromkeys("abc", (Kind.STRING, "é\0a", "é\0a")),
    **dict.fromkeys("dk", (Kind.STRING, "a\uffff", [97, 0xFFFF])),
    **dict.fromkeys("ef", (Kind.STRING, "ab", ["a", "b"])),
    **dict.fromkeys("ghj", (Kind.STRINGS, ["ab", ""], ["ab", ""])),
    "m": (Kind.NUMBER, -0.5, -0.5),
}


def snippet(code):
    return Snippet(code, (("text", Kind.STRING), ("pattern", Kind.STRING)))


def written(folder, files):
    """The first of the files, as a target."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return Java(folder / next(iter(files)))


@contextmanager
def running(java, snippets=(), purpose=Purpose.CHECK):
    runner = java.build(snippets, purpose)

    def ask(call=None, values=("abab", "ab"), limit=20, **options):
        call = snippet(call) if isinstance(call, str) else call
        process.send(java.encode(Order(7, limit, call, values, room=3, **options), runner))
        reply = protocol.decode(process.receive(30))
        protocol.check_reply(reply, 7)
        return reply.get("answer", reply)

    with closing(Process(runner.command, 2048, runner.environment)) as process:
        process.send(protocol.encode(dict(runner.hello)))
        assert protocol.decode(process.receive(30)) == {"protocol": 1}
        ask.runner = runner
        yield ask


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    return written(tmp_path_factory.mktemp("it's é"), {"kmp.java": LIBRARY, **SIBLINGS})


def routine(java, label):
    return next(each for each in java.survey().routines if each.label == label)


def converted(java, name):
    method, kind = routine(java, f"Search.{name}"), CONVERSIONS[name][0]
    argument = java.passed(method.parameters[0], kind, "_0")
    return Snippet(java.invoked(method, "", [argument]), (("_0", kind),))


def word_by_word(java):
    made = java.let("it", java.invoked(routine(java, "Search.Words"), "", []))
    add = java.invoked(routine(java, "Search.Words.add"), "it", ["word", "i"])
    return Snippet(f"{made}; {java.each('_0', add)}; it", (("_0", Kind.STRINGS),))


@pytest.fixture(scope="module")
def ask(library):
    snippets = [*map(snippet, [*REJECTED, *ANSWERS, *BUFFERS, *FAILURES, *OTHERS])]
    snippets += [word_by_word(library), *(converted(library, name) for name in CONVERSIONS)]
    with running(library, snippets) as ask:
        yield ask


def test_signatures(library):
    find = routine(library, "Search.find")
    assert language_of("Search.java") is Java
    assert (find.role, find.private, find.returns) == (Role.FUNCTION, True, "List<Integer>")
    assert find.parameters[1] == Parameter("pattern", Shape.STRING, "CharSequence")
    assert "startsWith" in find.mentions
    assert routine(library, "Search.g").parameters == (Parameter("s", Shape.STRINGS, "String[]"),)
    assert routine(library, "Search.inherited").role is Role.METHOD
    assert routine(library, "Search.Node").returns == "Node"
    assert library.survey().main is None
    assert "a field" in library.survey().literals


def test_what_a_parameter_cannot_take(library):
    whole, growing = Parameter("n", declared="int"), Parameter("s", declared="List<Integer>")
    assert library.passed(whole, Kind.NUMBER, "gap") is None
    assert library.passed(whole, Kind.STRING, "text") is None
    assert [library.buffer(growing, buffer) for buffer in Buffer] == [None, "out", None]


def test_bytes_are_narrower_than_characters(library):
    assert [library.widest_in(converted(library, name)) for name in "bc"] == [0xFFFF, 0xFF]


@pytest.mark.parametrize("is_rival", [False, True])
def test_another_module_is_used_but_not_another_students_copy(tmp_path, is_rival):
    files = {
        "one/src/hw/A.java": "package hw; import lib.Base; class A extends Base {}",
        "two/src/lib/Base.java": "package lib; public class Base { public void find() {} }",
    }
    java = written(tmp_path, files | ({"two/src/hw/A.java": ""} if is_rival else {}))
    assert ("A.find" in [each.label for each in java.survey().routines]) is not is_rival


@needs_jdk
class TestCalls:
    @pytest.mark.parametrize("code", ANSWERS)
    def test_answers(self, ask, code):
        assert ask(code) == {"returned": ANSWERS[code], "printed": "", "out": None}

    @pytest.mark.parametrize("code", BUFFERS)
    def test_buffers(self, ask, code):
        assert ask(code)["out"] == BUFFERS[code]

    @pytest.mark.parametrize("name", CONVERSIONS)
    def test_conversions(self, ask, library, name):
        _, value, expected = CONVERSIONS[name]
        assert ask(converted(library, name), (value,))["returned"] == expected

    def test_an_inner_class_is_fed_word_by_word(self, ask, library):
        assert ask(word_by_word(library), (["a", "b"],))["returned"] == {"all": ["a0", "b1"]}

    @pytest.mark.parametrize("code", FAILURES)
    def test_a_failure_is_told_and_survived(self, ask, code):
        reply = ask(code, limit=0.1 if FAILURES[code][0] == "timeout" else 20)
        assert (reply["status"], reply["exception"], reply["traceback"]) == FAILURES[code]
        assert ask("Search.find(text, pattern)")["returned"] == [0, 2]

    def test_the_stack_is_deep_but_not_endless(self, ask):
        assert ask("deep(1000000)")["returned"] == 1000000
        assert ask("deep(-1)")["exception"] == "StackOverflowError"

    def test_state_stays_unless_a_call_is_isolated(self, ask):
        first = ask("next()")["returned"]
        assert [ask("next()", isolated=True)["returned"] for _ in range(2)] == [1, 1]
        assert ask("next()")["returned"] == first + 1

    @pytest.mark.parametrize("code", ["say(text)", "say(text); new boolean[1 << 26]"])
    def test_what_is_printed_is_kept_whatever_is_returned(self, ask, code):
        assert ask(code, ("é中", "")) == {"returned": None, "printed": "é中!", "out": None}

    def test_only_snippets_that_do_not_compile_are_rejected(self, ask):
        rejected = {each.code: words for each, words in ask.runner.rejected.items()}
        assert rejected.keys() == REJECTED.keys()
        assert all(REJECTED[code] in words for code, words in rejected.items())


PROGRAM = """import static java.lang.System.*;
import java.io.*;
public class Main {
    static Scanner input = new Scanner(in);
    static int runs;
    public static void main(String[] args) throws Exception {
        String word = input.next() + ++runs;
        switch (args[0]) {
            case "close": out.print(word); out.close(); break;
            case "exit": try { out.print(word); exit(0); } finally { out.print("late"); }
            case "thread": new Thread(null, () -> out.print(word), "", 1 << 26).start(); break;
            case "raw": try (var raw = new FileWriter(FileDescriptor.out)) {
                raw.write(new Scanner(new FileReader(FileDescriptor.in)).next() + runs); } break;
            case "unflushed": new PrintWriter(out).print(word); break;
            case "throw": new Thread(() -> word.charAt(9)).start(); break;
            case "loop": new Thread(() -> { while (true); }).start(); break;
            default: Runtime.getRuntime().exit(2);
        }
    }
}"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    with running(written(tmp_path_factory.mktemp("program"), {"a.java": PROGRAM})) as ask:
        yield ask


@needs_jdk
class TestPrograms:
    @pytest.mark.parametrize("way", ["close", "exit", "thread", "raw"])
    def test_each_run_starts_afresh(self, program, way):
        printed = [program(stdin=word, arguments=(way,))["printed"] for word in ("a", "é")]
        assert printed == ["a1", "é1"]

    def test_a_missing_flush_is_not_mended(self, program):
        assert program(stdin="a", arguments=("unflushed",))["printed"] == ""

    @pytest.mark.parametrize(
        ("way", "limit", "error"),
        [("throw", 20, "OutOfBounds"), ("loop", 0.1, "no answer"), ("", 20, "System.exit(2)")],
    )
    def test_failures(self, program, way, limit, error):
        assert error in program(stdin="a", arguments=(way,), limit=limit)["error"]
        assert program(stdin="a", arguments=("thread",))["printed"] == "a1"


@needs_jdk
class TestFiles:
    def test_a_change_to_a_sibling_is_built(self, tmp_path):
        solution = "// é\r\nclass Solution { List<Integer> f() { return List.of(Box.N); } }"
        for number, encoding in enumerate(["utf-16", "latin-1"]):
            box = f"class Box {{ static final int N = {number}; }}"
            java = written(tmp_path, {"1.java": solution.encode(encoding), "Box.java": box})
            with running(java, [snippet("new Solution().f()")], Purpose.TIMING) as ask:
                assert ask("new Solution().f()")["returned"] == [number]

    def test_methods_without_a_class(self, tmp_path):
        source = "int n;\nvoid main() { System.out.print(++n); }"
        with running(written(tmp_path, {"hw-3.java": source})) as ask:
            assert [ask()["printed"], ask()["printed"]] == ["1", "1"]

    def test_a_syntax_error_names_its_line(self, tmp_path):
        java = written(tmp_path, {"A.java": "class A {\n int f() {\n  return 1\n }\n}"})
        with pytest.raises(LoadError, match=r"A\.java:3: error: ';' expected\n  return 1"):
            java.survey()

    def test_a_traceback_ends_with_the_innermost_frame(self, tmp_path):
        source = "class A { static int f() { return g(); }\nstatic int g() { return 1 / 0; } }"
        with running(written(tmp_path, {"A.java": source}), [snippet("f()")]) as ask:
            assert ask("f()")["traceback"] == "A.java:1 in f\nA.java:2 in g"

    def test_a_library_is_found_by_classpath_and_starts_afresh(self, tmp_path, monkeypatch):
        reader = "public static java.util.Scanner words = new java.util.Scanner(System.in);"
        main = "public static void main(String[] a) { System.out.print(In.words.next()); }"
        files = {
            "hw/A.java": f"import course.In; class A {{ {main} }}",
            "elsewhere/In.java": f"package course; public class In {{ {reader} }}",
        }
        java = written(tmp_path, files)
        with pytest.raises(LoadError, match="CLASSPATH"):
            java.build([], Purpose.CHECK)
        monkeypatch.chdir(tmp_path)
        subprocess.run(["javac", "-d", "classes", "elsewhere/In.java"], check=True)
        os.rename(shutil.make_archive("lib/course", "zip", "classes"), "lib/course.jar")
        for entry in ("classes", "lib/*"):
            monkeypatch.setenv("CLASSPATH", f"missing.jar:{entry}")
            with running(java) as ask:
                assert [ask(stdin=word)["printed"] for word in "ab"] == ["a", "b"]

    def test_a_missing_library_is_not_replaced_by_the_jdk(self, tmp_path):
        sibling = "import algs4.*;\nclass B { Stack<Integer> s; }"
        java = written(tmp_path, {"A.java": "class A { B b; }", "B.java": sibling})
        with pytest.raises(LoadError, match=r"B\.java:2: error: cannot find symbol"):
            java.build([snippet("new A()")], Purpose.CHECK)


def test_a_missing_toolchain_names_its_package(library, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(LoadError, match="default-jdk"):
        library.build([], Purpose.CHECK)
