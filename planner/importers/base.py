"""What every importer takes and gives, so that the command line and the app can drive any."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar

from engine.progress import Progress, silent
from planner.project.document import Data
from planner.views.chart import Chart
from planner.views.table import Table

MAX_BYTES = 200_000_000

IMPORTERS = {
    "layers": ("Formation tops", "tops"),
    "log": ("Sonic or strength log", "logs.importer"),
    "runs": ("Bit record", "runs"),
    "life": ("Motor life tests", "life"),
    "power-curve": ("Motor power curve", "power_curve"),
    "drilling": ("Offset drilling data", "drilling"),
    "prices": ("Price observations", "prices"),
}
"""Each kind's title, and the module here whose ``IMPORTER`` reads it."""


@dataclass(frozen=True)
class Request:
    """``source`` is a file, text from the clipboard, or None where settings alone will do."""

    source: Path | str | None
    columns: Mapping[str, str] = field(default_factory=dict)
    """By role: the heading to use, or its number from 1, or "" to use none."""
    units: Mapping[str, str] = field(default_factory=dict)
    """By role: the unit, in place of the file's."""
    settings: Mapping[str, str] = field(default_factory=dict)
    """By name, which is also the command line's option."""
    project: Data | None = None
    """The data of a project with no faults, to be updated."""
    shown_in: str = "metric"


@dataclass(frozen=True)
class Match:
    """The column that fills one role, such as ``depth``, and its unit."""

    role: str
    label: str
    column: str = ""
    """One of the preview's headings, or "" if none was found."""
    unit: str = ""
    """Empty if neither the file nor the user has stated it."""
    usual_units: tuple[str, ...] = ()
    """Empty for a column that has no unit."""


@dataclass(frozen=True)
class Setting:
    """A choice for this file. Without ``choices`` it is typed."""

    name: str
    label: str
    value: str = ""
    choices: tuple[str, ...] = ()
    help: str = ""


@dataclass(frozen=True)
class Preview:
    """How a file is understood, for the user to correct. ``headings`` are distinct."""

    headings: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    """The first few, as written."""
    matches: Sequence[Match] = ()
    settings: Sequence[Setting] = ()


@dataclass(frozen=True)
class Corrections:
    """How to overrule the reading of a row of the result: ``KEY=CHOICE; …`` in a setting."""

    setting: str
    prompt: str
    keys: Sequence[str]
    """One for each row."""
    choices: Mapping[str, str]
    """Each choice's label, by its name."""


@dataclass(frozen=True)
class Imported:
    table: Table
    """What was read, in the units to be shown."""
    json: dict[str, Any]
    notes: Sequence[str] = ()
    """Sentences on what was chosen, dropped, filled or kept."""
    project: Data | None = None
    """The request's project with the import applied, if it had one."""
    chart: Chart | None = None
    corrections: Corrections | None = None


class Importer(ABC):
    """Both methods raise `InputError`, naming the row and column, or the option that would help."""

    roles: ClassVar[tuple[str, ...]]
    """Every key that ``columns`` and ``units`` may have."""
    settings: ClassVar[tuple[str, ...]]
    """Every key that ``settings`` may have."""

    @abstractmethod
    def preview(self, request: Request, progress: Progress = silent) -> Preview:
        """Fails only if the file cannot be read at all; a missing column or unit is left empty."""

    @abstractmethod
    def run(self, request: Request, progress: Progress = silent) -> Imported: ...


def importer(kind: str) -> Importer:
    return import_module(f"planner.importers.{IMPORTERS[kind][1]}").IMPORTER
