"""Edits to a project's rocks. Each returns new data, and leaves the original as it was."""

import re
from collections.abc import Collection
from itertools import count

from engine.drilling.rock import Rock, StrengthModel
from planner.errors import InputError, quoted
from planner.project.document import Data
from planner.project.entry import EditError, number_text, rounded
from planner.project.paths import with_value
from planner.project.rocks import PARAMETERS, build_rock, built_in_rocks, rock_faults
from planner.project.schema import RockTable
from planner.project.tables import View, keys_of, validate
from planner.units import display_unit
from planner.views.words import counted

ROCK_KEYS = keys_of(RockTable)
_NEW_STRENGTH = {"metric": "70 MPa", "field": "10,000 psi"}


def rock_names(data: Data) -> list[str]:
    """The project's own rocks, then the built-in ones that they do not replace."""
    return list({**data.get("rocks", {}), **built_in_rocks()})


def free_name(name: str, taken: Collection[str]) -> str:
    """`name`, or if that is taken, the first of ``name 2``, ``name 3``... that is not."""
    if name not in taken:
        return name
    stem, taken = re.sub(r" \d{1,2}$", "", name), set(taken)
    return next(each for n in count(2) if (each := f"{stem} {n}") not in taken)


def uses(data: Data, name: str) -> int:
    return sum(layer.get("rock") == name for layer in data.get("layers", ()))


def by_strength(table: Data) -> bool:
    return "ucs" in table or not any(name in table for name in PARAMETERS)


def read_rock(table: Data) -> Rock | None:
    """None if the table has a fault."""
    try:
        return build_rock(validate(RockTable, table, rock_faults, None))
    except InputError:
        return None


def rock_table(data: Data, name: str) -> Data:
    """The rock as the project has it, or a built-in one as the project could."""
    own = data.get("rocks", {})
    return own[name] if name in own else parameter_table(built_in_rocks()[name], "metric", 10)


def add_rock(data: Data, units: str, like: str | None = None) -> tuple[Data, str]:
    """A new rock, or a duplicate of the one named `like`, and its name."""
    name = free_name("new rock" if like is None else like, rock_names(data))
    table = {"ucs": _NEW_STRENGTH[units]} if like is None else rock_table(data, like)
    return with_value(data, ("rocks", name), dict(table)), name


def rename_rock(data: Data, old: str, new: str) -> Data:
    """The layers that use the rock follow it."""
    if not new:
        raise EditError("A rock needs a name.")
    if new != old and new in rock_names(data):
        raise EditError(f"There is already a rock named {quoted(new)}.")
    data = {**data, "rocks": {new if n == old else n: rock for n, rock in data["rocks"].items()}}
    if uses(data, old):
        data["layers"] = [
            {**layer, "rock": new} if layer.get("rock") == old else layer
            for layer in data["layers"]
        ]
    return data


def delete_rock(data: Data, name: str) -> Data:
    """A rock in use can go only if a built-in one of the same name takes its place."""
    if (used := uses(data, name)) and name not in built_in_rocks():
        raise EditError(f"This rock is used by {counted(used, 'layer')}, so it cannot be deleted.")
    return with_value(data, ("rocks", name), None)


def as_parameters(table: Data, units: str) -> Data:
    """The six parameters that a strength stands for. They remain an estimate."""
    rock = read_rock(table)
    if rock is None:
        raise EditError("The strength can be converted once this rock has no faults.")
    return {**parameter_table(rock, units, 5), "basis": table.get("basis", "estimated")}


def as_strength(table: Data, units: str) -> Data:
    """The strength that cuts as the six parameters do, under the usual assumptions."""
    cutting = View(RockTable, table)["cutting_strength"]
    if cutting is None:
        return {"ucs": _NEW_STRENGTH[units]}
    ucs = cutting / (StrengthModel.force_ratio * StrengthModel.energy_ratio)
    return {"ucs": _written("ucs", ucs, units, 4)}


def parameter_table(rock: Rock, units: str, digits: int) -> Data:
    """The six parameters as a project writes them, to so many significant digits."""
    return {name: _written(name, getattr(rock, name), units, digits) for name in PARAMETERS}


def _written(name: str, si: float, units: str, digits: int) -> str | float:
    kind = ROCK_KEYS[name].kind
    if kind is None:
        return rounded(si, digits)
    unit = display_unit(kind, units)
    return f"{number_text(si / unit.factor, digits)} {unit.symbol}"
