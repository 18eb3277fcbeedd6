"""Our package `algorithms`, under a name that no module of the user's has.

`stringcheck._algorithms.exact.kmp` is algorithms/exact/kmp.py, with each `from algorithms...` in it
read as `from stringcheck._algorithms...`. The name `algorithms` is never looked up or bound, not
even for a moment, so other threads may import the user's. And what numba or pickle stores under
these names can be imported again in any process.
"""

import ast
import re
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType

__path__ = [str(Path(__file__).parents[1] / "algorithms")]


class _Loader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        """Always from the source: the bytecode beside it is that of the plain package."""
        tree = ast.parse(self.get_data(self.path), self.path)
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.module:
                node.module = re.sub(r"^algorithms\b", __name__, node.module)
        return compile(tree, self.path, "exec")


class _Finder:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.startswith(f"{__name__}.") else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.loader.path)
        return spec


sys.meta_path.insert(0, _Finder)
