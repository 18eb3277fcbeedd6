"""The direction of imports, as docs/contributors/architecture.md draws it."""

import ast
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
BASE = ["errors", "interrupts", "provenance", "storage", "keeping", "tomls"]
PARTS = ["spec", "inputs", "targets", "checking", "grading", "output"]
LAYERS = [
    "algorithms",
    *(f"conformance.{name}" for name in BASE + PARTS),
    *("asv_benchmarks", "reports.measure", "reports.render", "stringcheck"),
]
RELEASED_PATHS = {
    "conformance.problem": "Problem",
    "conformance.problems": "problem_named",
    "conformance.check": "check",
    "reports.studies.motifs": "STUDIES",
}
PACKAGES = {layer.partition(".")[0] for layer in LAYERS}


def layer_of(module):
    return next((each for each in LAYERS if f"{module}.".startswith(f"{each}.")), module)


def imported_by(layer):
    """The layers of ours that it imports, also inside functions."""
    path = ROOT / layer.replace(".", "/")
    files = [*path.rglob("*.py")] or [path.with_suffix(".py")]
    names = set()
    for node in (node for file in files for node in ast.walk(ast.parse(file.read_text()))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "a relative import would escape this test"
            names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return {layer_of(name) for name in names if name.partition(".")[0] in PACKAGES}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_above_it(layer):
    assert imported_by(layer) <= set(LAYERS[: LAYERS.index(layer) + 1])


def test_every_module_is_in_a_layer():
    files = (file for package in PACKAGES for file in (ROOT / package).rglob("[!_]*.py"))
    modules = {".".join(file.relative_to(ROOT).with_suffix("").parts) for file in files}
    assert set(map(layer_of, modules)) == {*LAYERS, *RELEASED_PATHS}


def test_what_is_right_and_what_is_asked_owe_nothing_to_the_algorithms():
    assert "algorithms" not in imported_by("conformance.spec") | imported_by("conformance.inputs")
    assert imported_by("asv_benchmarks.families") == {"asv_benchmarks"}


@pytest.mark.parametrize(("path", "name"), RELEASED_PATHS.items())
def test_a_released_path_still_imports(path, name):
    assert hasattr(import_module(path), name)
