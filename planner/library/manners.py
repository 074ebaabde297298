"""What the library's classes and functions have in common."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any, TypeVar

from planner.errors import Fault, InputError

if TYPE_CHECKING:
    from pandas import DataFrame

Extended = TypeVar("Extended")
_ARGUMENTS = {"example": "name", "out": "path"}
_OPTION = re.compile(r'"[^"]*"|(?<![\w-])--([a-z][a-z-]+)(?: ([\w-]+)=([A-Z]*)| [A-Z]+\b)?')
_COMMANDS = {
    "use bitrun plan --however-long": "pass however_long=True",
    "use bitrun production": "use load_production",
    "use bitrun plan": "use load_project",
    "bitrun import": "import_file",
    "one made by bitrun new": "load_example()",
}


def whole(kind: type[Extended]) -> type[Extended]:
    """List a class's inherited members as its own, so that all of it is seen in one place."""
    for name, member in vars(kind.__mro__[1]).items():
        if not name.startswith("_") and name not in vars(kind):
            setattr(kind, name, member)
    return kind


def extend(kind: type[Extended], plain: Any, **more: Any) -> Extended:
    """The same values, in the library's class."""
    return kind(**{each.name: getattr(plain, each.name) for each in fields(plain)} | more)


def in_library_terms(message: str) -> str:
    """``--unit sonic=U`` becomes ``units={"sonic": …}``. What is quoted is the user's."""

    def argument(found: re.Match[str]) -> str:
        option, role, value = found.groups()
        if option in ("unit", "column") and role:
            return f"""{option}s={{"{role}": {"…" if value else '""'}}}"""
        return found[0] if option is None else _argument(option)

    for command, call in _COMMANDS.items():
        message = message.replace(command, call)
    return _OPTION.sub(argument, message)


def _argument(option: str) -> str:
    plural = "s" * (option in ("unit", "column"))
    return _ARGUMENTS.get(option, option.replace("-", "_") + plural)


@contextmanager
def naming_arguments() -> Iterator[None]:
    def renamed(fault: Fault) -> Fault:
        path = tuple(
            _argument(str(at)[2:]) if str(at).startswith("--") else at for at in fault.path
        )
        return replace(fault, path=path, message=in_library_terms(fault.message))

    try:
        yield
    except InputError as error:
        raise InputError(map(renamed, error.faults), error.source) from None


def frame(rows: Sequence[dict[str, Any]] | dict[str, Any], **about: Any) -> "DataFrame":
    try:
        import pandas
    except ImportError:
        message = (
            "to_frame needs pandas, which Bitrun does not install by itself: pip install pandas"
        )
        raise ImportError(message) from None
    found = pandas.DataFrame(rows)
    found.attrs.update(about)
    return found
