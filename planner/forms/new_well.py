"""A new well, whose starting values are round numbers in the units that the user works in."""

from typing import Any

from planner.project.document import Data, read_data
from planner.project.examples import new_well_path


def in_units(data: Data, units: str) -> Data:
    """The new well in these units. Only the values that the user has not changed are replaced."""
    (_, old), (_, new) = (read_data(new_well_path(each)) for each in (data["units"], units))
    return _swapped(data, old, new)


def _swapped(value: Any, old: Any, new: Any) -> Any:
    if value == old:
        return new
    if isinstance(value, dict) and isinstance(old, dict) and "unit" not in old:
        return {
            key: _swapped(each, old[key], new[key]) if key in old else each
            for key, each in value.items()
        }
    return value
