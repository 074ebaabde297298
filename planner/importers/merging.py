"""Putting imported layers into a project, whose own layers stay where the import has none."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from planner.errors import InputError
from planner.forms.rock_edits import free_name, rock_names
from planner.project import parse_project
from planner.project.document import Data
from planner.project.examples import STAND_IN_ROCK
from planner.project.schema import MAX_LAYERS
from planner.units import Kind, display_unit, format_quantity
from planner.words import listed

_TOUCHING = 1e-3


@dataclass(frozen=True)
class NewLayer:
    """``top`` is in m. ``rock`` is a known rock's name, or a table of a new rock's keys.

    Without one, the layer keeps the rock that the project has at its middle.
    """

    top: float
    name: str = ""
    rock: str | Data | None = None
    rock_name: str = ""
    """For a new rock; by default the layer's name."""
    keys: Data = field(default_factory=dict)
    """Other keys of the layer, such as limits, as they are written in a project."""


def has_limits(layer: Data) -> bool:
    return bool(layer.keys() - {"name", "top", "rock", "remark"})


def merge_layers(
    data: Data, layers: Sequence[NewLayer], bottom: float | None, depth_unit: tuple[str, float]
) -> tuple[Data, list[str]]:
    """The project with ``layers`` from their first top down to ``bottom``, and notes on that.

    Without a ``bottom``, the last layer runs on to the end. Tops are written in ``depth_unit``,
    a symbol and its size in m.
    """
    project = parse_project(data)
    old, well = data["layers"], project.values.well
    tops, first = [layer.top for layer in project.values.layers], layers[0].top

    def written(depth: float) -> str:
        return f"{round(depth / depth_unit[1], 4):.10g} {depth_unit[0]}"

    def old_at(depth: float) -> Data:
        return old[max(bisect_right(tops, depth + _TOUCHING) - 1, 0)]

    above = [row for row, top in zip(old, tops, strict=True) if top < first - _TOUCHING]
    if first <= well.start_depth and all(row["rock"] == STAND_IN_ROCK for row in old):
        above = []
    below: list[Data] = []
    if bottom is not None:
        below = [row for row, top in zip(old, tops, strict=True) if top > bottom + _TOUCHING]
        if below or bottom < well.target_depth - _TOUCHING:
            below.insert(0, {**old_at(bottom), "top": written(bottom)})
    ends = [*(layer.top for layer in layers[1:]), bottom or max(well.target_depth, layers[-1].top)]
    known = [
        layer.rock or old_at((layer.top + end) / 2)["rock"]
        for layer, end in zip(layers, ends, strict=True)
    ]
    used = {row["rock"] for row in above + below} | {
        each for each in known if isinstance(each, str)
    }
    # A bare strength that only the replaced layers used would otherwise pile up with each import.
    orphans = {row["rock"] for row in old} - used
    rocks = {
        name: table
        for name, table in data.get("rocks", {}).items()
        if name not in orphans or table.keys() - {"lithology"} != {"ucs"}
    }
    taken, rows = set(rock_names({"rocks": rocks})), []
    for number, (layer, rock) in enumerate(zip(layers, known, strict=True), 1):
        if not isinstance(rock, str):
            name = layer.rock_name or layer.name or f"rock {number}"
            if rocks.get(name) != rock:
                name = free_name(name, taken)
            rocks[name], rock = rock, name
            taken.add(name)
        named = {"name": layer.name} if layer.name else {}
        rows.append({**named, "top": written(layer.top), "rock": rock, **layer.keys})
    if not above and first > well.start_depth:
        rows[0]["top"] = old[0]["top"]
    if len(above + rows + below) > MAX_LAYERS:
        raise InputError.at((), f"the project would have more than {MAX_LAYERS:,} layers")
    merged = {**data, "rocks": rocks, "layers": above + rows + below}
    if not rocks:
        del merged["rocks"]
    replaced = [
        row
        for row, top in zip(old, tops, strict=True)
        if first - _TOUCHING <= top < (bottom or 1e9)
    ]
    lost = not any(has_limits(layer.keys) for layer in layers) and any(map(has_limits, replaced))
    return merged, _notes(first, bottom, well.start_depth, well.target_depth, project.units, lost)


def _notes(
    top: float, bottom: float | None, start: float, target: float, units: str, lost_limits: bool
) -> list[str]:
    def span(upper: float, lower: float) -> str:
        number = display_unit(Kind.DEPTH, units).number(upper)
        return f"from {number} to {format_quantity(lower, Kind.DEPTH, units)}"

    notes, end = [], format_quantity(target, Kind.DEPTH, units)
    kept = [span(start, min(top, target))] if top > start + _TOUCHING else []
    if bottom is not None and bottom < target - _TOUCHING:
        kept.append(span(max(bottom, start), target))
    if kept:
        notes.append(
            f"The data covers part of the well, so the project's own layers stay {listed(kept)}."
        )
    if top >= target or (bottom or 0) > target + 1:
        notes.append(f"The data goes below the target depth, which stays at {end}.")
    if lost_limits:
        notes.append("The limits of the layers that were replaced are gone with them.")
    return notes


def with_rocks(data: Data, tables: Mapping[int, Data]) -> tuple[Data, list[str]]:
    """The project with these rocks, by layer, and the names of the rocks that had to be split.

    A rock keeps its name where one layer alone uses it. Otherwise the layer gets its own.
    """
    rocks, layers = dict(data.get("rocks", {})), list(data["layers"])
    users, taken, split = Counter(row["rock"] for row in layers), set(rock_names(data)), []
    for index, table in tables.items():
        old = name = layers[index]["rock"]
        if users[old] > 1:
            split.append(old)
        if users[old] > 1 or old not in rocks:
            name = free_name(f"{old}, {layers[index].get('name') or f'layer {index + 1}'}", taken)
            taken.add(name)
            layers[index] = {**layers[index], "rock": name}
        rocks[name] = table
    return {**data, "rocks": rocks, "layers": layers}, list(dict.fromkeys(split))
