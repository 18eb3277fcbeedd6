"""C and C++, from a file's signatures to its runner's replies."""

import json
import shutil
from contextlib import ExitStack

import pytest

from conformance.errors import LoadError
from conformance.spec.problem import Kind
from conformance.targets.languages import language_of
from conformance.targets.languages.language import Buffer, Order, Purpose, Snippet
from conformance.targets.languages.signatures import VOID, Role, Shape
from conformance.targets.process import Process

pytestmark = [
    pytest.mark.skipif(
        not (shutil.which("cc") and shutil.which("c++")), reason="cc or c++ is not installed"
    ),
    pytest.mark.usefixtures("shared_builds"),
    pytest.mark.xdist_group("c"),
]
VARIABLES = (("text", Kind.STRING), ("words", Kind.STRINGS), ("match", Kind.INTEGER))


def saved(folder, name, source, encoding="utf-8"):
    (folder / name).write_text(source, encoding)
    return language_of(name)(folder / name)


class Running(ExitStack):
    def __init__(self, language, codes=(), purpose=Purpose.CHECK, lenient=False, memory=2048):
        super().__init__()
        self.language = language
        self.runner = runner = language.build([Snippet(c, VARIABLES) for c in codes], purpose)
        environment = {**runner.environment, **(runner.lenient if lenient else {})}
        self.process = Process(runner.command, memory, environment, language.path.parent)
        self.callback(self.process.close)
        self.process.send(b"{}\n")
        assert json.loads(self.process.receive(10)) == {"protocol": 1}

    def ask(self, limit=5, **options):
        self.process.send(self.language.encode(Order(7, limit, **options), self.runner))
        reply = json.loads(self.process.receive(30))
        assert reply["id"] == 7
        return reply

    def call(self, code, text="abab", words=("ab", "b"), match=3, room=4, **options):
        snippet = Snippet(code, VARIABLES)
        assert snippet in self.runner.snippets, self.runner.rejected[snippet]
        return self.ask(snippet=snippet, values=(text, words, match), room=room, **options)

    def returned(self, code, **options):
        reply = self.call(code, **options)
        assert "answer" in reply, reply
        return reply["answer"]["returned"]


def skip_without_sanitizers(language):
    if notes := language.survey().notes:
        pytest.skip(notes[0])


def line_of(source, words):
    return source[: source.index(words)].count("\n") + 1


C_SOURCE = r"""#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <assert.h>
#define text 5
typedef unsigned char byte;
typedef struct { int *at; int count; int capacity; char name[4]; } Hits;
struct pair { int start, end; struct pair *next; };
void *volatile kept;
int read, write, calls, fork[3] = {4, 5, 6};
#if 0
int absent(char *s);
#endif
static int match(const char *s, int k) { return s[k]; }
old(s, k) char *s; { return s[0] + k; }
int first(const byte *s, size_t n) { return s[0] + n; }
void fill(char s[], long *table) { for (int i = 0; s[i]; i++) table[i] = s[i] - 'a'; }
int hits(char *s, int *found) { found[0] = 0, found[1] = 2; return 2; }
void grown(char *s, int **found, size_t *n) { *found = calloc(9, sizeof(int)); *n = 6; }
int *made(char *s, int *n) { int *a = calloc(2, sizeof *a); if (n) *n = 2; return a; }
int *codes(int *symbols) { return symbols; }
Hits boxed(char *s) { Hits h = {made(s, 0), 1, 2, "ab"}; return h; }
struct pair *paired(void) { static struct pair p = {1, 2, &p}; return &p; }
char *found(char *s, const char **words, int n) { return strstr(s, words[n - 1]); }
char *unended(char *s) { return memcpy(malloc(2), s, 2); }
void copied(const char *s, char *to) { strcpy(to, s); }
void say(char *s) { printf("%s %d\n", s, getchar()); }
int counted(void) { return ++calls; }
int past(char *s) {
    return s[strlen(s) + 1] * 0 + *(volatile char *)(s + strlen(s) + 1) * 0 + 7;
}
int overflow(int k) { return k * 2000000000; }
int null(int k) { return *(int *)(long)k; }
int deep(int k) { volatile int a[40] = {k}; return k ? deep(k - 1) + a[1] : 0; }
void spin(void) { for (volatile int i = 0;;) i = 1; }
void sure(int k) { assert(k == 0); }
void *leak(void) { return kept = memset(malloc(1 << 22), 1, 1 << 22); }
void main(int argc, char **argv) {
    char line[20];
    gets(line);
    printf("%s %d %s", line, ++calls, argv[argc - 1]);
    system("pause");
    if (argc == 3) exit(3);
}
"""
C_ANSWERS = {
    "match(text, match)": (98, None),
    "old(text, 1)": (98, None),
    "first((const unsigned char *)text, (int)strlen(text))": (101, None),
    "fill(text, table)": (None, [0, 1, 0, 1]),
    "hits(text, out)": (2, [0, 2]),
    "grown(text, &out, &count)": (None, [0] * 6),
    "made(text, &count)": ([0, 0], None),
    "codes(stringcheck_codes(int, text))": ([97, 98, 97, 98], None),
    "boxed(text)": ({"at": [0], "count": 1, "capacity": 2, "name": "ab"}, None),
    "paired()": ({"start": 1, "end": 2, "next": None}, None),
    "found(text, (const char **)words, stringcheck_count(words))": (
        {"string": "bab", "offset": 1},
        None,
    ),
    'strstr(text, "c")': ({"string": None, "offset": -1}, None),
    "copied(text, out)": (None, "abab"),
    "int sum = fork[0]; for (int i = 0; i < 2; i++) { sum += i; }; sum / 2.0": (2.5, None),
}
C_FAULTS = {
    "past(text)": ("crash", "heap-buffer-overflow", "return s[strlen"),
    "overflow(match)": ("crash", "signed-integer-overflow", "int overflow"),
    "null(match)": ("crash", "segmentation-fault", "int null"),
    "deep(-1)": ("crash", "stack-overflow", "int deep"),
    "sure(match)": ("crash", "abort", "void sure"),
}
C_REJECTED = ["absent(text)", "match(match, text)", "fill(text)", "match(text,"]
C_OTHERS = ["say(text)", "counted()", "spin()", "leak()", "deep(match)", "unended(text)", "exit(0)"]
C_CODES = [*C_ANSWERS, *C_REJECTED, *C_FAULTS, *C_OTHERS, "made(text, NULL)"]


@pytest.fixture(scope="module")
def c(tmp_path_factory):
    language = saved(tmp_path_factory.mktemp('it\'s "c"'), "né.c", C_SOURCE)
    with Running(language, C_CODES, memory=700) as running:
        yield running


def test_c_signatures(c):
    survey = c.language.survey()
    routines = {each.name: each for each in survey.routines}
    assert "absent" not in routines
    assert survey.main.returns == VOID
    assert "pause" in survey.literals
    assert str(c.language.path) not in survey.literals
    assert routines["boxed"].mentions >= {"made"}
    for name, shapes in {
        "old": [Shape.STRING, Shape.INTEGER],
        "first": [Shape.STRING, Shape.INTEGER],
        "fill": [Shape.STRING, Shape.INTEGERS],
        "found": [Shape.STRING, Shape.STRINGS, Shape.INTEGER],
        "counted": [],
    }.items():
        assert [each.shape for each in routines[name].parameters] == shapes


def test_c_hooks_write_what_compiles(c):
    language = c.language
    taken = {each.name: each.parameters for each in language.survey().routines}
    assert language.passed(taken["first"][0], Kind.STRING, "text") == "(const unsigned char *)text"
    assert language.passed(taken["codes"][0], Kind.STRING, "text") == "stringcheck_codes(int, text)"
    assert language.passed(taken["found"][1], Kind.STRINGS, "words") == "(const char **)words"
    assert language.passed(taken["first"][1], Kind.STRING, "text") is None
    assert language.buffer(taken["grown"][1], Buffer.OUT) == "&out"
    assert language.buffer(taken["grown"][2], Buffer.COUNT) == "&count"
    assert language.buffer(taken["fill"][1], Buffer.TABLE) == "table"
    assert language.buffer(taken["first"][0], Buffer.OUT) is None


@pytest.mark.parametrize(("code", "expected"), C_ANSWERS.items())
def test_c_answers(c, code, expected):
    assert c.call(code)["answer"] == {"returned": expected[0], "out": expected[1], "printed": ""}


def test_snippets_that_do_not_compile_are_rejected_alone(c):
    assert {each.code for each in c.runner.rejected} == set(C_REJECTED)
    assert "absent" in c.runner.rejected[Snippet("absent(text)", VARIABLES)]


@pytest.mark.parametrize(("code", "expected"), C_FAULTS.items())
def test_a_fault_names_its_kind_and_line(c, code, expected):
    skip_without_sanitizers(c.language)
    reply, place = c.call(code), f"né.c:{line_of(C_SOURCE, expected[2])}"
    assert (reply["status"], reply["exception"]) == expected[:2]
    assert place in reply["error"]
    assert reply["traceback"] == f"{place} in {code.partition('(')[0]}"
    assert c.returned("old(text, 1)") == 98


def test_an_answer_that_cannot_be_read_is_a_crash(c):
    skip_without_sanitizers(c.language)
    assert c.call("unended(text)")["exception"] == "bad-pointer"
    assert c.call("made(text, NULL)", room=3)["exception"] == "bad-pointer"
    assert c.returned("made(text, NULL)", room=2) == [0, 0]


def test_faulty_code_runs_on_when_lenient(c):
    with Running(c.language, C_CODES, lenient=True) as lenient:
        assert lenient.returned("past(text)", isolated=True) == 7
        assert lenient.returned("overflow(match)", isolated=True) != 0


def test_a_loop_and_an_exit_cost_one_call(c):
    assert c.call("spin()", limit=0.05)["status"] == "timeout"
    assert c.call("exit(0)")["status"] == "error"
    assert c.call("say(text)", text='é"\\')["answer"]["printed"] == 'é"\\ -1\n'


def test_state_stays_unless_the_call_is_isolated(c):
    before = c.returned("counted()")
    assert [c.returned("counted()", isolated=True) for _ in range(2)] == [1, 1]
    assert c.call("null(match)", isolated=True)["status"] == "crash"
    assert c.returned("counted()") == before + 1


def test_leaks_do_not_add_up(c):
    c.call("counted()")
    for _ in range(100):
        assert "answer" in c.call("leak()")
    assert c.returned("counted()") == 1


def test_the_stack_is_deep_and_a_text_may_be_long(c):
    assert c.returned("deep(match)", match=200_000) == 0
    assert c.call("fill(text, table)", text="b" * 10**6, room=10**6)["answer"]["out"] == [1] * 10**6


def test_a_c_program_starts_clean(c):
    for word in ("one", "two"):
        reply = c.ask(stdin=f"{word}\nmore", arguments=("a b",))
        assert "status" not in reply
        assert reply["answer"]["printed"] == f"{word} 1 a b"
    assert c.ask(stdin="\n", arguments=("a", "b"))["error"].endswith("exited with code 3")


CPP_SOURCE = r"""#include <algorithm>
#include <iostream>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>
#include <conio.h>
#define int long long
#define size(x) ((int)(x).length())
#define rep(i, n) for (int i = 0; i < (n); i++)
using namespace std;
typedef vector<int> vi;
int table[3] = {7, 8, 9}, runs;
string first = [] { ios::sync_with_stdio(false); string s; cin >> s; return s; }();
namespace a::b { template <class S> int length(const S &s) { return s.length(); } }
vi codes(vi &symbols) { return symbols; }
void add(string_view s, vector<pair<int, int>> &found) { found.push_back({1, size(s)}); }
void fill(const char *s, vector<size_t> &found) { found[1] = s[0]; }
map<string, set<int>> keyed(vector<string> &words) { return {{words[0], {2, 1}}}; }
tuple<optional<char>, vector<bool>, size_t> mixed(vector<char> s) { return {s[0], {true}, -1}; }
struct Base { int scan(const string &s) const { return size(s); } };
template <class T = int> class Index : public Base {
    int hidden(int k = 1) { return k; }
  public:
    vector<T> sa;
    int *rank, n, *stray = (int *)8;
    Index(string s) : sa(size(s)), rank(new int[2]{3, 4}), n(2) {}
    static int twice(int k);
};
template <class T> int Index<T>::twice(int k) { return 2 * k; }
struct Trie { vector<string> all; void add(string &w, int i) { all.push_back(w + to_string(i)); } };
auto lambda = [](string s) { return s + "$"; };
void grow(string &s) { s += "$"; }
int past(const vi &v) { return v[v.capacity()] * 0 + 7; }
int beyond(const string &s) { return *(volatile const char *)(s.data() + size(s) + 1) * 0 + 7; }
int before(const char *s) { return *(volatile const char *)(s - 1) * 0 + 7; }
int thrown(string s) { return s.at(9); }
struct Goodbye { ~Goodbye() { cout << "."; } } goodbye;
signed main() {
    string second;
    cin >> second;
    rep(i, 2) cout << first << second << ++runs;
    getch();
}
"""
INDEX = {"sa": [0] * 4, "rank": [3, 4], "n": 2, "stray": None}
CPP_ANSWERS = {
    "a::b::length(text)": (4, None),
    "codes(stringcheck::as<std::vector<long long>>(text))": ([97, 233, 0, 98], None),
    "add(text, out)": (None, [[1, 4]]),
    "fill(text.c_str(), table)": (None, [0, 97, 0, 0]),
    "keyed(words)": ({"ab": [1, 2]}, None),
    "mixed(stringcheck::as<std::vector<char>>(text))": (["a", [True], -1], None),
    "Index(text)": (INDEX, None),
    "Index(text).rank[1]": (4, None),
    "auto it = Index(text); it.scan(text) + it.hidden()": (5, None),
    "auto it = Trie(); for (int i = 0; i < (int)words.size(); i++) "
    "{ auto word = words[i]; it.add(word, i); }; it.all": (["ab0", "b1"], None),
    "grow(text); lambda(text)": ("aé\0b$$", None),
    "table[2]": (9, None),
}
CPP_FAULTS = {
    "past({1, 2})": ("crash", "out-of-bounds", "int past"),
    "beyond(text)": ("crash", "heap-buffer-overflow", "int beyond"),
    "before(text.c_str())": ("crash", "heap-buffer-overflow", "int before"),
    "thrown(text)": ("error", "std::out_of_range", "int thrown"),
}
CPP_REJECTED = ["a::b::length(match)", "keyed(text)"]
CPP_CODES = [*CPP_REJECTED, *CPP_ANSWERS, *CPP_FAULTS]


@pytest.fixture(scope="module")
def cpp(tmp_path_factory):
    with Running(saved(tmp_path_factory.mktemp("cpp"), "a.cpp", CPP_SOURCE), CPP_CODES) as running:
        yield running


def test_cpp_signatures_and_hooks(cpp):
    language = cpp.language
    routines = {each.label: each for each in language.survey().routines}
    roles = {"Index": Role.CONSTRUCTOR, "Trie": Role.CONSTRUCTOR, "Index.scan": Role.METHOD}
    roles |= {"Index.twice": Role.FUNCTION, "lambda": Role.FUNCTION}
    assert {label: routines[label].role for label in roles} == roles
    assert routines["Index.hidden"].private
    assert routines["Index.hidden"].parameters[0].optional
    assert routines["codes"].returns == routines["past"].parameters[0].declared

    def written(label, *arguments):
        routine = routines[label]
        passed = [
            language.buffer(parameter, each)
            if isinstance(each, Buffer)
            else language.passed(parameter, dict(VARIABLES)[each], each)
            for parameter, each in zip(routine.parameters, arguments)
        ]
        return language.invoked(routine, "", passed)

    loop = language.each("words", "it.add(word, i)")
    assert {
        *(written(label, "text") for label in ("a.b.length", "codes", "mixed", "Index")),
        written("add", "text", Buffer.OUT),
        written("fill", "text", Buffer.TABLE),
        written("keyed", "words"),
        f"{language.let('it', written('Trie'))}; {loop}; it.all",
    } <= CPP_ANSWERS.keys()
    assert language.holds_nul(Snippet("add(text, out)", ()))
    assert not language.holds_nul(Snippet("fill(text.c_str(), table)", ()))
    assert {each.code for each in cpp.runner.rejected} == set(CPP_REJECTED)


@pytest.mark.parametrize(("code", "expected"), CPP_ANSWERS.items())
def test_cpp_answers(cpp, code, expected):
    answer = cpp.call(code, text="aé\0b")["answer"]
    assert answer == {"returned": expected[0], "out": expected[1], "printed": ""}


@pytest.mark.parametrize(("code", "expected"), CPP_FAULTS.items())
def test_a_cpp_fault_names_its_kind_and_line(cpp, code, expected):
    skip_without_sanitizers(cpp.language)
    reply = cpp.call(code)
    assert (reply["status"], reply["exception"]) == expected[:2]
    assert f"a.cpp:{line_of(CPP_SOURCE, expected[2])}" in reply["error"]


def test_the_librarys_assertions_too_let_code_run_on_when_lenient(cpp):
    with Running(cpp.language, CPP_CODES, lenient=True) as lenient:
        for code in list(CPP_FAULTS)[:3]:
            assert lenient.returned(code, isolated=True) == 7


def test_each_run_of_a_cpp_program_has_its_constructors_and_destructors(cpp):
    for first in "ab":
        reply = cpp.ask(stdin=f"{first} z\n")
        assert "status" not in reply
        assert reply["answer"]["printed"] == f"{first}z1{first}z2."


def test_a_solution_without_includes_is_timed(tmp_path):
    source = "class Solution { public: int f(string s) { return set<char>{s[0], s[1]}.size(); } };"
    with Running(saved(tmp_path, "s.cc", source), ["Solution().f(text)"], Purpose.TIMING) as timed:
        reply = timed.call("Solution().f(text)")
    assert reply["answer"]["returned"] == 2
    assert reply["seconds"] > 0


def test_siblings_are_linked_and_a_changed_header_is_seen(tmp_path):
    (tmp_path / "help.c").write_text('#include "help.h"\nint help() { return K; }\nmain() {}')
    (tmp_path / "other.c").write_text("int help() { return 0; }")
    for k in (1, 2):
        (tmp_path / "help.h").write_text(f"#define K {k}\nint help(void);\n")
        language = saved(tmp_path, "a.c", '#include "help.h"\nint f() { return K + help(); }')
        with Running(language, ["f()"]) as running:
            assert running.returned("f()") == 2 * k
    assert {each.name for each in tmp_path.iterdir()} == {"a.c", "help.c", "help.h", "other.c"}


def test_names_that_the_c_library_has_too_stay_the_users(tmp_path):
    source = """#include <cstdio>
    using namespace std;
    int next[2], time = 2;
    extern "C" char *strstr(const char *a, const char *) { return (char *)a + time + next[0]; }
    void main() { puts(strstr("abc", "a")); }"""
    with Running(saved(tmp_path, "old.cpp", source)) as running:
        assert running.ask()["answer"]["printed"] == "c\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_a_file_works_however_it_was_saved(tmp_path, encoding):
    source = "// é\r\n#include <stdio.h>\r\nint f(int k) {\r\n  return 1 / k;\r\n}"
    with Running(saved(tmp_path, "a b.c", source, encoding), ["f(match)"]) as running:
        assert running.returned("f(match)", match=1) == 1
        assert running.call("f(match)", match=0)["traceback"] == "a b.c:4 in f"


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("int f() {\n  return missing;\n}", r"a\.c:2:.*missing"),
        ('#include "gone.h"', r"a\.c:1:.*gone\.h"),
        ("int g(void);\nint f() { return g(); }", r"does not link:\n.*a\.c:2.*g"),
    ],
)
def test_a_file_that_does_not_build_says_where(tmp_path, source, words):
    with pytest.raises(LoadError, match=words):
        saved(tmp_path, "a.c", source).build([Snippet("f()", ())], Purpose.CHECK)


def test_a_missing_compiler_names_its_package(tmp_path, monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")
    with pytest.raises(LoadError, match=r"no-such-compiler was not found.*g\+\+"):
        saved(tmp_path, "a.cpp", "").survey()


def test_a_compiler_without_sanitizers_is_used_with_a_note(tmp_path, monkeypatch):
    script = tmp_path / "plain cc"
    script.write_text('case "$*" in *-fsanitize*) exit 1;; esac; exec cc "$@"')
    monkeypatch.setenv("CC", f"sh '{script}'")
    language = saved(tmp_path, "a.c", "int f() { return 1; }")
    assert "AddressSanitizer" in language.survey().notes[0]
    with Running(language, ["f()"]) as running:
        assert running.returned("f()") == 1
