"""What a source file offers to be called, in terms that every language shares."""

from dataclasses import dataclass
from enum import Enum, auto


class Shape(Enum):
    """What a parameter takes."""

    STRING = auto()
    """Symbols in a row, as `char *`, `std::string`, `String` and `char[]` are."""
    STRINGS = auto()
    INTEGER = auto()
    NUMBER = auto()
    """One that may be a fraction."""
    INTEGERS = auto()
    """Symbols as numbers, a table that another routine makes, or room for the answer."""
    OTHER = auto()
    """Something that only another routine can make."""
    ANY = auto()
    """The language does not say."""


@dataclass(frozen=True)
class Parameter:
    name: str
    shape: Shape = Shape.ANY
    declared: str = ""
    """Its type, spelled so that it equals `Routine.returns` of a routine that makes one."""
    optional: bool = False


class Role(Enum):
    FUNCTION = auto()
    """It needs no object. A static method is one."""
    CONSTRUCTOR = auto()
    """A class that declares none is given one without parameters."""
    METHOD = auto()
    FIELD = auto()
    """Listed only where the runner cannot report an object's fields by itself."""


VOID = "void"


@dataclass(frozen=True)
class Routine:
    name: str
    """Without any qualifier. A constructor has that of its class."""
    role: Role = Role.FUNCTION
    owner: str = ""
    """Its class or namespace, in full. A constructor's is its own class."""
    parameters: tuple[Parameter, ...] = ()
    returns: str = ""
    """The declared type, `VOID`, or nothing if the language does not say."""
    private: bool = False
    mentions: frozenset[str] = frozenset()
    """The bare names in its body, among which are the routines that it calls."""
    imported: bool = False
    """Whether it comes from another file. It may help a call, and is no entry."""
    last: bool = False
    """Whether it is an entry only if no other is."""

    @property
    def label(self) -> str:
        """As it follows the file in a target's name: `kmp`, `Search.kmp`."""
        owner = self.owner.replace("::", ".")
        if self.role is Role.CONSTRUCTOR:
            return owner
        return f"{owner}.{self.name}" if owner else self.name


@dataclass(frozen=True)
class Survey:
    routines: tuple[Routine, ...] = ()
    """Without `main`."""
    main: Routine | None = None
    """The file as a program, if it can run as one."""
    literals: tuple[str, ...] = ()
    """Its string literals, among which are the names of the files that it opens."""
    notes: tuple[str, ...] = ()
    """What had to be passed over to load it."""
    opened: tuple[str, ...] = ()
    """The files that it was seen to open, where the language can watch."""
    obstacle: str = ""
    """The likely cause, should nothing fit."""
