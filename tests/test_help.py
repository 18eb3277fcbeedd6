"""The help screens, and what a mistake in the typing is told. All in this process, for speed."""

import re
import shlex
from pathlib import Path

import pytest
from typer.main import get_command

import stringcheck
from conformance.checking.known import parse_known
from conformance.errors import UsageError
from conformance.grading.assignment import read_assignment
from conformance.spec.areas import Area
from conformance.spec.problems import all_problems, problem_named
from conformance.targets.languages import all_languages
from reports.measure.complexity.worst import LARGEST
from reports.measure.families import chosen_families
from stringcheck.app import app
from stringcheck.help import is_argument

TOP = get_command(app)
SCREENS = ["", *TOP.commands]
JARGON = re.compile(r"[<>]=\d|\d<=|<(str|int|float|path)|\b(float|integer|valid \w+ range)\b|\[\[")


@pytest.fixture
def screen(capsys, monkeypatch):
    def screen(name, columns=80):
        monkeypatch.setenv("COLUMNS", str(columns))
        assert TOP.main([*name.split(), "--help"], "stringcheck", standalone_mode=False) == 0
        return capsys.readouterr().out

    return screen


def parsed(name, *words):
    """The values that a command would be called with."""
    return TOP.commands[name].make_context(name, list(words)).params


def refusal(*words):
    with pytest.raises(UsageError) as raised:
        TOP.main(list(words), "stringcheck", standalone_mode=False)
    return str(raised.value)


def entries(text):
    """Each option of a screen, with its text on one line."""
    found = re.findall(r"^  (--[\w-]+)(.*(?:\n   .*)*)", text, re.MULTILINE)
    return {name: " ".join(rest.split()) for name, rest in found}


@pytest.mark.parametrize("columns", [80, 100])
@pytest.mark.parametrize("name", SCREENS)
def test_a_screen_fits_and_is_plain(screen, name, columns):
    text = screen(name, columns)
    assert max(map(len, text.splitlines())) <= columns
    assert not JARGON.search(text)
    assert not re.search(r"\w-\n|\w\.\.\.\n", text), "a name or a summary is cut"


@pytest.mark.parametrize("name", TOP.commands)
def test_every_parameter_is_explained(screen, name):
    shown = " ".join(screen(name).split())
    for each in TOP.commands[name].params:
        assert each.help in shown
        assert len(each.help.partition("Default:")[0].split()) >= 3, each.name
        assert each.metavar or each.is_flag, each.name


def test_lists_in_the_help_are_whole(screen):
    without, language = entries(screen("check"))["--without"], entries(screen("new"))["--language"]
    assert {*Area} - {Area.CORE} <= {*re.findall(r"[\w-]+", without)}
    assert {each.__name__.lower() for each in all_languages()} <= {*re.findall(r"\w+", language)}


@pytest.mark.parametrize("name", ["run", "compare"])
def test_an_input_flag_names_the_problems_that_take_it(screen, name):
    said = entries(screen(name))

    def users(flag):
        listed = said[flag].rpartition(" For ")[2].removesuffix(".")
        return users(listed.split()[-1]) if listed.startswith("the same") else listed.split(", ")

    for problem in all_problems():
        for each in problem.kinds:
            assert problem.name in users("--" + each.replace("_", "-"))
    assert users("--k") == ["approximate-match", "hamming-match", "read-mapping"]
    assert {*users("--both-strands")} - {*users("--iupac")} == {"read-mapping"}


@pytest.mark.parametrize("name", SCREENS)
def test_the_examples_can_be_copied(screen, name):
    lines = screen(name).partition("\nExamples:\n")[2].splitlines()
    examples = list(filter(None, (shlex.split(line, comments=True) for line in lines)))
    assert examples
    for program, command, *words in examples:
        assert (program, command) == ("stringcheck", name or command)
        values = parsed(command, *words)
        if values.get("span") == "exact-match":  # `history` shifts its arguments
            values["problem"] = values["span"]
        if (problem := values.get("problem")) and "." not in problem:
            problem = problem_named(problem)
            if family := values.get("family"):
                chosen_families(problem, [family] if isinstance(family, str) else family)


NEEDS = {"grade": ["a.toml"], "regress": ["a", "b"]}
OPTIONS = [
    (name, option, NEEDS.get(name, ["bwt"]))
    for name, command in TOP.commands.items()
    for option in command.params
    if not is_argument(option)
]
NUMBERS = {"N", "M", "X", "MB", "SECONDS", "SCORE"}
SIGNED = {"--seed", "--k", "--d", "--length", "--match", "--mismatch", "--gap", "--gap-open"}


def test_every_number_is_refused_in_a_sentence_or_read():
    """Of the signed ones, the problem judges the range: a user's own may take any."""
    tried = set()
    for name, option, needs in OPTIONS:
        flag = option.opts[0]
        annotation = TOP.commands[name].callback.__annotations__[option.name]
        is_number = bool(re.search(r"\[(int|float)\b", str(annotation).replace("Optional[", "")))
        assert is_number == (option.metavar in NUMBERS), flag
        if not is_number:
            continue
        tried.add(flag)
        wrong = ["many", "nan", "inf", "-inf", "1e999", "1,5"]
        wrong += ["1.5"] * (option.metavar in ("N", "M", "MB"))
        wrong += (
            [] if flag in SIGNED else ["-1"] if flag in ("--cutoff", "--commits") else ["-1", "0"]
        )
        for word in wrong:
            sentence = rf"{flag} must be a (whole )?number[\w ,.-]*, not '{re.escape(word)}'"
            assert re.fullmatch(sentence, refusal(name, *needs, flag, word))
        assert re.fullmatch(f"{flag} must .{{,130}}", refusal(name, *needs, flag, "9" * 5000))
        assert parsed(name, *needs, flag, "2")[option.name] == 2
    assert tried > SIGNED


def test_every_option_says_when_its_value_is_missing_empty_or_unwanted():
    for name, option, needs in OPTIONS:
        flag = option.opts[0]
        if option.is_flag:
            assert (
                refusal(name, *needs, f"{flag}=no") == f"{flag} takes no value, and was given 'no'"
            )
            continue
        assert refusal(name, *needs, flag).startswith(f"{flag} needs a value after it\n  {flag} ")
        if flag != "--pattern":
            assert refusal(name, *needs, flag, "").startswith(f"the value after {flag} is empty\n")


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("chek", "unknown command 'chek'. Did you mean 'check'?"),
        ("zzz", "They are list, new, check"),
        ("--verison", "unknown option '--verison'. Did you mean --version?"),
        ("check --efort=2", "unknown option '--efort'. Did you mean --effort?"),
        ("check -effort 2", "unknown option '-effort'. Did you mean --effort?"),
        ("check --zzz", "`stringcheck check --help` shows them all."),
        ("regress main", "regress needs HEAD\n  HEAD  The newer commit"),
        ("check bwt ''", "the argument TARGET is empty"),
        ("new bwt a.py b.py", "'b.py' is one argument too many: new takes PROBLEM [FILE]"),
        ("list exact-mach", "unknown problem 'exact-mach'. Did you mean 'exact-match'?"),
        ("run exact-match kpm", "target 'kpm'. Did you mean 'kmp'?"),
        ("run bwt --format bam", "--format must be json, bed, tsv or sam, not 'bam'"),
        ("check --effort 1001", "--effort must be a number above 0 and at most 1000, not '1001'"),
        ("complexity bwt --n 9999", f"--n must be a whole number from 1 to {LARGEST}, not '9999'"),
        ("check --without empty,unicod", "--without: unknown area 'unicod'. Did you mean"),
        ("check bwt --known folder/", "--known: cannot read folder"),
        ("check bwt --json folder", "--json: cannot write folder: it is a folder"),
        ("check bwt --json x --csv x", "--json and --csv: cannot write x"),
        ("check bwt --python absent", "--python: the program 'absent' was not found"),
        ("grade a.toml --out file", "--out must be a folder, and 'file' is a file"),
        ("run bwt --text folder", "--text: folder cannot be read"),
        ("run edit-distance --a file --b kitten", "--b: kitten cannot be read: No such file"),
        ("run hamming-match --text file --pattern A --k -1", "0 or more; you gave --k -1"),
        ("run global-alignment --a file --b file --gap 2", "be positive; you gave --gap 2"),
        ("""run bwt --input '{"text": 7}'""", "the input 'text' must be a string, not 7"),
        ("compare bwt --family al-a", "--family: unknown family 'al-a'. Did you mean 'all-a'?"),
    ],
)
def test_a_mistake_is_named(line, says):
    Path("folder").mkdir()
    Path("file").write_text("ACGT")
    assert says in refusal(*shlex.split(line))


def test_an_option_is_not_blamed_for_an_argument():
    assert refusal("run", "exact-match", "kpm", "--pattern", "kpm").startswith("unknown")


def test_values_that_were_taken_before_still_are():
    values = parsed("run", "bwt", "--format", "BED", "--seed", "-3", "--k", "1_000", "--d", "2.0")
    assert [values[name] for name in ("format", "seed", "k", "d")] == ["bed", -3, 1000, 2]


def test_a_refusal_is_one_line_with_exit_code_2(cli):
    done = cli("run", "bwt", "--timeout", "soon")
    wanted = "a number of seconds from 0.001 to 1000000"
    assert done.returncode == 2
    assert done.stderr == f"stringcheck: --timeout must be {wanted}, not 'soon'\n"


@pytest.mark.parametrize("option", stringcheck.Options.__annotations__)
def test_the_api_names_an_option_of_the_wrong_type(option):
    with pytest.raises(TypeError, match=f"^{option} must be .*, not b'x'$"):
        stringcheck.check("bwt", "fast", **{option: b"x"})


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: stringcheck.check(len), "^problem must be a name .*, not <built-in function len>"),
        (lambda: stringcheck.check("bwt"), "^target must be a function, .*, not None"),
        (lambda: stringcheck.check("bwt", len, effort="2"), "^effort must be a number, not .2."),
        (lambda: stringcheck.check("bwt", len, input={"text": b"a"}), "^input .*: b'a' is not a"),
        (lambda: stringcheck.solver("bwt", 3), "^name must be .*, not 3"),
        (lambda: stringcheck.strategy(None), "^problem must be .*, not None"),
        (lambda: stringcheck.problem("ab"), "Hypothesis strategies, .*, not 'ab'"),
        (lambda: stringcheck.problem(stringcheck.strategy("bwt"), ties=1), "^ties .*, not 1"),
        (lambda: stringcheck.problem(stringcheck.strategy("bwt"))(3), "a function .*, not 3"),
    ],
)
def test_the_api_names_a_value_of_the_wrong_type(call, says):
    with pytest.raises(TypeError, match=says):
        call()


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ('seed = "3"', 'seed must be a whole number, not "3"'),
        ("seed = true", "seed must be a whole number, not true"),
        ("effort = nan", "effort must be above 0 and at most 1000, not nan"),
        ("hidden = [1]", "hidden must be a list of strings, each in quotes, not [1]"),
        ("name = { a = 1 }", "name must be a string, in quotes, not a table"),
    ],
)
def test_an_assignment_quotes_a_wrong_value_as_it_was_written(line, says):
    path = Path("a.toml")
    path.write_text(f'[[part]]\nproblem = "bwt"\nfile = "a.py"\npoints = {{ core = 1 }}\n{line}')
    with pytest.raises(UsageError, match=re.escape(says)):
        read_assignment(path)


def test_a_known_failure_quotes_a_wrong_value():
    entry = b'[[failure]]\nproblem = "bwt"\ntarget = "a"\ninput = 1\nlibrary = "a"\nversion = 1.5'
    with pytest.raises(UsageError, match=r"version must be a string, in quotes, not 1\.5"):
        parse_known(entry, "known.toml")
