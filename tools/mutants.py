"""Small faults, made one at a time in a module's syntax tree."""

import ast
import copy
from collections.abc import Iterator
from dataclasses import dataclass

_OPERATORS: dict[type[ast.AST], tuple[type[ast.AST], ...]] = {
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Add,),
    ast.FloorDiv: (ast.Mult,),
    ast.Mod: (ast.FloorDiv,),
    ast.LShift: (ast.RShift,),
    ast.RShift: (ast.LShift,),
    ast.BitAnd: (ast.BitOr,),
    ast.BitOr: (ast.BitAnd,),
    ast.BitXor: (ast.BitOr,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
    ast.Lt: (ast.LtE,),
    ast.LtE: (ast.Lt,),
    ast.Gt: (ast.GtE,),
    ast.GtE: (ast.Gt,),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
}
_NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "reversed": "iter"}


@dataclass(frozen=True)
class Mutant:
    module: str
    function: str
    """The qualified name of the outermost function or method that holds the fault."""
    line: int
    column: int
    before: str
    after: str
    source: str

    def __str__(self) -> str:
        return f"{self.module}:{self.line}:{self.column}  {self.before}  ->  {self.after}"


def _changed(node: ast.AST, **fields: object) -> ast.AST:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _variants(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op):
            yield from (_changed(node, op=other()) for other in _OPERATORS.get(type(op), ()))
        case ast.Compare(ops=ops):
            for i, relation in enumerate(ops):
                for other in _OPERATORS[type(relation)]:
                    yield _changed(node, ops=[*ops[:i], other(), *ops[i + 1 :]])
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Name(id=name) if name in _NAMES:
            yield _changed(node, id=_NAMES[name])
        case ast.Break():
            yield ast.Continue()
        case ast.Continue():
            yield ast.Break()
    if isinstance(node, ast.AugAssign) or (
        isinstance(node, ast.Expr) and not isinstance(node.value, ast.Constant)
    ):
        yield ast.Pass()


def _is_guard(node: object) -> bool:
    """Refusals of input outside the problem are no part of an answer."""
    match node:
        case ast.Raise() | ast.Assert() | ast.If(body=[ast.Raise()], orelse=[]):
            return True
        case ast.Expr(value=ast.Call(func=ast.Name(id=name))):
            return name.startswith("require_")
    return False


def _walk(
    parent: ast.AST, function: str, scope: str = ""
) -> Iterator[tuple[str, ast.AST, ast.AST]]:
    """Put each variant in place, yield it with the node it replaces, and put the node back."""
    for field, value in ast.iter_fields(parent):
        for i, node in enumerate(value if isinstance(value, list) else [value]):
            if (
                not isinstance(node, ast.AST)
                or _is_guard(node)
                or field in ("annotation", "returns")
            ):
                continue
            for variant in (*_variants(node), node) if function else ():
                if isinstance(value, list):
                    value[i] = variant
                else:
                    setattr(parent, field, variant)
                if variant is not node:
                    yield function, node, variant
            entered = scope + node.name if isinstance(node, ast.FunctionDef) else ""
            inner = f"{node.name}." if isinstance(node, ast.ClassDef) else scope
            yield from _walk(node, function or entered, inner)


def mutants(module: str, source: str) -> Iterator[Mutant]:
    tree = ast.parse(source)
    for function, node, variant in _walk(tree, ""):
        place = getattr(node, "lineno", 0), getattr(node, "col_offset", 0)
        before, after = ast.unparse(node), ast.unparse(variant)
        yield Mutant(module, function, *place, before, after, ast.unparse(tree))
