"""Which of a file's declarations are its own to offer."""

from dataclasses import replace

from conformance.targets.languages.c_family.declarations import Function, Record
from conformance.targets.languages.c_family.unit import Unit
from conformance.targets.languages.signatures import Role, Routine, Survey
from conformance.targets.languages.syntax import descendants, text_of

HEADERS = (".h", ".hpp", ".hh", ".hxx", ".h++")
_UNGUARDED = (
    "the compiler has no working AddressSanitizer and UBSan, so a read past an array may go unseen"
)


def main_of(unit: Unit) -> Routine | None:
    defined = (each.routine for each in unit.declarations.functions if each.is_defined)
    return next((each for each in defined if each.label == "main"), None)


def _offered(unit: Unit, main: Routine | None) -> list[Routine]:
    """Its own, with the rest of their classes. A file with only `main` has what that uses."""
    records = unit.declarations.records
    functions = [each for each in unit.declarations.functions if each.routine.label != "main"]
    may_be_elsewhere = unit.path.suffix.lower() in HEADERS

    def is_own(each: Function) -> bool:
        is_member = each.routine.owner in records
        return each.is_own and (each.is_defined or may_be_elsewhere or is_member)

    chosen = [each.routine for each in functions if is_own(each)]
    if main and not chosen:
        chosen = [each.routine for each in functions if each.routine.name in main.mentions]
    classes = {each.owner for each in chosen} & records.keys()
    return [
        each.routine
        for each in functions
        if each.routine in chosen or each.routine.owner in classes
    ]


def _implied(record: Record, routines: list[Routine]) -> list[Routine]:
    """What a class has without declaring it: a constructor, and the methods of its bases."""
    own = [each for each in routines if each.owner == record.name]
    inherited = [
        replace(each, owner=record.name)
        for each in routines
        if each.role is Role.METHOD
        and each.owner.rpartition("::")[2] in record.bases
        and each.name not in {mine.name for mine in own}
    ]
    roles = {each.role for each in own + inherited}
    if Role.METHOD not in roles or Role.CONSTRUCTOR in roles:
        return inherited
    name = record.name.rpartition("::")[2]
    return [Routine(name, Role.CONSTRUCTOR, record.name, returns=name), *inherited]


def survey(unit: Unit) -> Survey:
    routines = _offered(unit, main := main_of(unit))
    for record in unit.declarations.records.values():
        routines += _implied(record, routines)
    literals = (text_of(each)[1:-1] for each in descendants(unit.tree, ["string_literal"]))
    sources = set(map(str, unit.expansion.files))  # `assert` quotes them
    return Survey(
        tuple(routines),
        main,
        tuple(dict.fromkeys(each for each in literals if each not in sources)),
        () if unit.compiler.has_sanitizers else (_UNGUARDED,),
    )
