"""How each kind of quantity is shown."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from planner.units.kinds import Kind
from planner.units.reading import unit_factor

System = Literal["metric", "field"]


@dataclass(frozen=True)
class DisplayUnit:
    """`factor` is SI per unit, and `digits` the decimal places worth showing."""

    symbol: str
    factor: float
    digits: int

    def number(self, si: float) -> str:
        """The value in this unit, without the symbol: ``6,889``."""
        return f"{si / self.factor:z,.{self.digits}f}"


@cache
def display_unit(kind: Kind, system: str) -> DisplayUnit:
    """The unit of the ``metric`` or ``field`` system."""
    symbol, digits = kind.shown[system]
    return DisplayUnit(symbol, unit_factor(symbol, kind), digits)


def format_quantity(si: float, kind: Kind, system: str) -> str:
    """Text such as ``6,889 ft``, which `parse_quantity` reads back."""
    unit = display_unit(kind, system)
    return f"{unit.number(si)} {unit.symbol}"
