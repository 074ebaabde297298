"""Tables and headline figures, in the units in which they are shown."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from planner.units import Kind, display_unit
from planner.views.words import one_line


@dataclass(frozen=True)
class Column:
    """Numbers with ``digits`` decimal places, or text if that is None.

    A number that is already rounded to ``extra_digits`` more places keeps those it uses.
    """

    label: str
    values: Sequence[float | str | None]
    unit: str = ""
    digits: int | None = None
    extra_digits: int = 0

    @classmethod
    def of(cls, label: str, si: Iterable[float], kind: Kind, units: str) -> "Column":
        unit = display_unit(kind, units)
        return cls(label, [value / unit.factor for value in si], unit.symbol, unit.digits)

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def places(self, value: float) -> int:
        digits = self.digits or 0
        wanted = (more for more in range(self.extra_digits) if round(value, digits + more) == value)
        return digits + next(wanted, self.extra_digits)

    def text(self, row: int, thousands: str = ",") -> str:
        value = self.values[row]
        if value is None or isinstance(value, str):
            return one_line(value or "")
        return f"{value:z{thousands}.{self.places(value)}f}"


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def without(self, *labels: str) -> "Table":
        return Table(self.title, tuple(each for each in self.columns if each.label not in labels))


@dataclass(frozen=True)
class Figure:
    """One headline number, and a few words that qualify it."""

    label: str
    value: str
    note: str = ""
