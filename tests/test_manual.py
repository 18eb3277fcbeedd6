"""The manual's examples print what it shows, and its links lead somewhere."""

import pytest
from fitting import usually
from manual import ROOT, Command, broken_links, follow, mismatch, missing_tools, steps

PAGES = ["README.md", *sorted(str(each.relative_to(ROOT)) for each in ROOT.glob("docs/**/*.md"))]
FIRST_READ = [
    "README.md",
    "docs/students/buggy-kmp.md",
    "docs/teachers/a-class.md",
    "docs/library-authors/pull-request.md",
]


def has_commands(page):
    return any(isinstance(step, Command) for step in steps(ROOT / page))


WITH_SESSIONS = FIRST_READ + [p for p in PAGES if p not in FIRST_READ and has_commands(p)]


@pytest.mark.parametrize("page", usually(FIRST_READ, WITH_SESSIONS))
def test_a_page_shows_what_its_commands_print(page, tmp_path, shared_builds):
    assert has_commands(page)
    if missing := missing_tools(ROOT / page):
        pytest.skip(f"it needs {' and '.join(missing)}")
    follow(ROOT / page, tmp_path)


def test_every_link_leads_somewhere():
    broken = [f"{page}: {link}" for page in PAGES for link in broken_links(ROOT / page)]
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize(
    ("shown", "printed"),
    [
        ("", ""),
        ("a\n\nb\n", "a  \n\nb\n\n"),
        ("a\n...\nd", "a\nb\nc\nd"),
        ("a\n  ...\nb", "a\nb"),
        ("...\na\nb", "a\nc\na\nb"),
        ("a\nb", "grading: 2 of 7\na\ncommit 1 of 2: 3 of ?\nb"),
        ("took ... s (x...)", "took 1.5 s (x2)"),
    ],
)
def test_output_that_agrees(shown, printed):
    assert mismatch(shown, printed) is None


@pytest.mark.parametrize(
    ("shown", "printed", "blamed"),
    [
        ("pass", "wrong", "pass"),
        ("pass", "", "pass"),
        ("pass", "passed", "pass"),
        ("pass", " pass", "pass"),
        ("", "warning", "warning"),
        ("a", "a\nb", "b"),
        ("b", "a\nb", "b"),
        ("a\nb", "a\n\nb", "b"),
        ("a\n...\nb", "b\na", "a"),
        ("...\nb\n...\na", "a\nb", "a"),
        ("...\na", "a\nb", "b"),
        ("a ... d", "a b\nc d", "a ... d"),
        ("[0, 1].*", "0", "[0, 1].*"),
    ],
)
def test_output_that_differs(shown, printed, blamed):
    assert mismatch(shown, printed).endswith(f":\n{blamed}")


PAGE = """\
```console
$ mkdir work && cd work
$ export WORD=kept
```

Now save this
as `src/a.py`:

```python
raise SystemExit("to stderr")
```

```
$ only shown
```

```console
$ python \\
    src/a.py
to stderr
$ echo $?
1
$ echo $? $WORD; ls . ../examples/course/assignment.toml
0 kept
...
src
$ git init -q && git commit -q --allow-empty -m first
```
"""


def test_a_page_is_followed_as_in_one_shell(tmp_path):
    (tmp_path / "page.md").write_text(PAGE)
    follow(tmp_path / "page.md", tmp_path)
    assert (tmp_path / "work/.git/COMMIT_EDITMSG").read_text() == "first\n"


def test_a_failure_names_the_line_and_both_outputs(tmp_path):
    (tmp_path / "page.md").write_text(PAGE.replace("$?\n1", "$?\n0"))
    with pytest.raises(AssertionError, match=r"(?s)page.md:21: \$ echo.*shows\n0\n.*prints\n1"):
        follow(tmp_path / "page.md", tmp_path)


def test_a_page_needs_only_the_tools_of_its_examples(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "page.md").write_text("Or a.java\n```console\n$ cat a.cpp a.json a.csv\n```\n")
    assert missing_tools(tmp_path / "page.md") == ["c++"]


def test_broken_links_are_found(tmp_path):
    (tmp_path / "b.md").write_text("# The `--fix` flag, again\n# Two\n# Two\n```\n# Code\n```")
    good = ["b.md", "b.md#the---fix-flag-again", "b.md#two-1", "#own", "https://example.org/#x"]
    bad = ["c.md", "b.md#code", "b.md#two-2", "#two"]
    links = " ".join(f"[a\nlink]({each})" for each in good + bad)
    (tmp_path / "a.md").write_text(f'# Own\n{links} ![a](a.png) `[a](code)` <img src="b.png">')
    assert broken_links(tmp_path / "a.md") == [*bad, "a.png", "b.png"]
