"""The rocks that a project defines, and those that are built in."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import fields
from functools import cache, lru_cache

import resources
from engine.drilling.rock import Rock, StrengthModel
from planner.errors import Fault
from planner.project.keys import closest
from planner.project.schema import RockTable
from planner.project.tables import View

PARAMETERS = tuple(field.name for field in fields(Rock))
ASSUMPTIONS = tuple(field.name for field in fields(StrengthModel))


@cache
def built_in_rocks() -> Mapping[str, Rock]:
    data = tomllib.loads((resources.FOLDER / "rocks.toml").read_text(encoding="utf-8"))
    return {name: build_rock(RockTable.model_validate(table)) for name, table in data.items()}


def build_rock(table: RockTable) -> Rock:
    if table.ucs is None:
        return Rock(*(getattr(table, name) for name in PARAMETERS))
    model = StrengthModel(*(getattr(table, name) for name in ASSUMPTIONS))
    return Rock.from_strength(table.ucs, model)


def basis_of(table: RockTable) -> str:
    return table.basis or ("given" if table.ucs is None else "estimated")


@lru_cache(maxsize=256)
def _intended(key: str) -> str | None:
    return closest(key, RockTable.model_fields)


def rock_faults(rock: View) -> Iterator[Fault]:
    """A rock is described in one way or the other, and completely."""
    given = [name for name in PARAMETERS if name in rock]
    if "ucs" in rock:
        if given:
            yield rock.fault("ucs", f"cannot go with {given[0]}; give ucs or the six parameters")
        friction, ratio = rock["wear_flat_friction"], rock["force_ratio"]
        if friction and ratio and friction * ratio > 1:
            yield rock.fault("wear_flat_friction", "times force_ratio must not exceed 1")
        return
    # A misspelt key has a fault of its own.
    strays = [str(name) for name in rock.data if name not in rock.keys]
    meant = {_intended(name) for name in strays[: len(rock.keys)]}
    if not given:
        if rock.is_table and "ucs" not in meant:
            yield Fault(rock.path, f"needs ucs, or all of {', '.join(PARAMETERS)}")
        return
    for name in PARAMETERS:
        if name not in rock and name not in meant:
            yield rock.fault(name, "is missing; give all six parameters, or ucs instead")
    for name in ASSUMPTIONS:
        if name in rock:
            yield rock.fault(name, "applies only to a rock given by ucs")
