"""Targets run in a scratch copy of their folder."""

import json
import os
import sys
import tempfile

import pytest

import stringcheck
from conformance.errors import LoadError
from conformance.spec.problems import problem_named
from conformance.targets import scratch
from conformance.targets.scratch import Scratch
from conformance.targets.session import Session
from conformance.targets.target import resolve

EXACT = problem_named("exact-match")
CASE = {"text": "aa", "pattern": "a"}
READS = "def search(text, pattern): return open(text).read()"
WRITES = """\
def search(text, pattern):
    with open(text, "a") as stream:
        stream.write(pattern)
    return open(text).read()
"""


@pytest.fixture
def lay_out(tmp_path, monkeypatch):
    """Write files below the current folder. Scratch copies are made in `tmp_path / "temporary"`."""
    start, temporary = tmp_path / "course" / "start", tmp_path / "temporary"
    start.mkdir(parents=True)
    temporary.mkdir()
    monkeypatch.chdir(start)
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    monkeypatch.setenv("TMPDIR", str(temporary))

    def write(files):
        for name, content in files.items():
            (start / name).parent.mkdir(parents=True, exist_ok=True)
            (start / name).write_text(content)
        return start

    yield write
    assert not list(temporary.iterdir())


def session_of(name, **options):
    return Session(EXACT, resolve(EXACT, name), **options)


def answer(session, text, pattern="a"):
    outcome = session.ask({"text": text, "pattern": pattern}, 10)
    assert outcome.answered, outcome.message
    return outcome.answer


@pytest.mark.parametrize("name", ["output.txt", "out/x.txt", "../output.txt", "../out/x.txt"])
def test_two_submissions_write_their_own_files(lay_out, name):
    start = lay_out({"ada/k.py": WRITES, "bob/k.py": WRITES, name: "grader"})
    with session_of("ada/k.py:search") as ada, session_of("bob/k.py:search") as bob:
        assert [answer(ada, name, "A"), answer(bob, name, "B")] == ["graderA", "graderB"]
        assert answer(ada, "new.txt") == answer(bob, "new.txt") == "a"
    assert (start / name).read_text() == "grader"
    assert not list(start.rglob("new.txt"))


def test_files_beside_the_target_and_beside_the_user_are_found(lay_out):
    own = {"c/ada/x": "own", "c/ada/d/x": "below", "c/data/x": "sibling", "far/x": "far"}
    users = {"x": "hidden by its own", "y": "user's", "d/y": "user's below", "../z": "user's above"}
    lay_out({"c/ada/k.py": READS, **own, **users})
    with session_of("c/ada/k.py:search") as session:
        found = [answer(session, name) for name in ("x", "d/x", "../data/x", "../../far/x")]
        assert found == list(own.values())
        assert [answer(session, name) for name in ("y", "d/y", "../z")] == [*users.values()][1:]


@pytest.mark.parametrize("name", ["ada/k.py:search", "ada.k:search"])
def test_code_is_imported_from_its_real_path(lay_out, monkeypatch, name):
    code = "import near, far\ndef search(t, p): return [__file__, near.__file__, far.__file__]"
    files = {"ada/k.py": code, "near.py": "", "lib/far.py": ""}
    start = lay_out(files)
    monkeypatch.setenv("PYTHONPATH", "lib")
    with session_of(name) as session:
        assert answer(session, "") == [str(start / each) for each in files]


def test_a_program_keeps_its_relative_arguments_and_is_named_by_its_real_path(lay_out):
    start = lay_out({"bin/m.py": "open('output.txt', 'w')\nraise KeyError"})
    with pytest.raises(LoadError) as raised, session_of(f"cmd:{sys.executable} bin/m.py"):
        pass
    assert f'File "{start}/bin/m.py", line 2' in str(raised.value)
    assert not (start / "output.txt").exists()


def test_a_restart_keeps_the_copy_and_an_interrupt_removes_it(lay_out):
    lay_out({"k.py": WRITES})
    with session_of("k.py:search") as session:
        answer(session, "log")
        session.close()
        assert answer(session, "log") == "aa"
    session.start()
    folder = session.folder
    with pytest.raises(KeyboardInterrupt), session:
        raise KeyboardInterrupt
    assert not folder.exists()


def test_a_given_folder_wins(lay_out):
    start = lay_out({"k.py": WRITES, "given/log": "old"})
    with session_of("k.py:search", folder=start / "given") as session:
        answer(session, "log")
    assert (start / "given/log").read_text() == "olda"


def test_what_is_past_the_bounds_is_linked(lay_out, monkeypatch):
    start = lay_out({"small": "s", ".git/HEAD": "h", **{f"many/{i}": "m" for i in range(201)}})
    with open("huge", "wb") as stream:
        stream.truncate(2**30)
    os.mkfifo("pipe")
    os.symlink(".", "loop")
    copy = Scratch(start, start)
    linked = {path.name for path in copy.folder.iterdir() if path.is_symlink()}
    assert linked == {"huge", "many", ".git", "pipe", "loop"}
    assert [(copy.folder / name).read_text() for name in ("small", "many/200")] == ["s", "m"]
    copy.remove()
    assert len(list((start / "many").iterdir())) == 201
    monkeypatch.setattr(scratch, "_MOST_LISTED", 10)
    copy = Scratch(start / "many", start / "many")
    assert len(list(copy.folder.iterdir())) == 10
    copy.remove()


def test_the_temporary_folder_is_not_copied_into_itself(lay_out, tmp_path):
    copy = Scratch(tmp_path / "temporary", lay_out({}))
    assert [path.is_symlink() for path in copy.folder.iterdir()] == [True]
    copy.remove()


def test_every_way_in_leaves_nothing_behind(lay_out, cli):
    def search(text, pattern):
        with open("output.txt", "w"), open("data.txt") as stream:
            return json.load(stream)

    code = "def search(text, pattern):\n    open('output.txt', 'w')\n    return [0, 1]"
    start = lay_out({"k.py": code, "data.txt": "[0, 1]"})
    assert stringcheck.check("exact-match", search, input=CASE)
    done = cli("run", "exact-match", "k.py:search", "--input", json.dumps(CASE), cwd=start)
    assert json.loads(done.stdout) == [0, 1]
    assert not (start / "output.txt").exists()
