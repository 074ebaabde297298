"""Edits to a table of ``{unit, values}`` columns, such as a power curve."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from planner.project.document import Data
from planner.project.entry import EditError, stored_cell, unit_symbol
from planner.project.keys import Column
from planner.project.paths import value_at


@dataclass(frozen=True)
class Columns:
    """Each edit returns a new table whose columns are equally long. An empty cell holds ""."""

    keys: Mapping[str, Column]
    table: Data
    units: str

    def __len__(self) -> int:
        return max(len(self.values(name)) for name in self.keys)

    def values(self, name: str) -> list[Any]:
        return value_at(self.table, (name, "values"), [])

    def written(self, first: int, rows: Sequence[Mapping[str, str]], replace: bool = False) -> Data:
        """With typed cells from row `first` on, or in place of all the rows."""
        table = self._padded(first + len(rows))
        for name, key in self.keys.items():
            column = table[name]
            if replace:
                column["values"] = [""] * len(rows)
            for index, cells in enumerate(rows, first):
                if name in cells:
                    column["values"][index] = stored_cell(key, column, cells[name], self.units)
        return table

    def inserted(self, index: int) -> Data:
        table = self._padded(len(self) + 1)
        for name in self.keys:
            table[name]["values"].insert(index, table[name]["values"].pop())
        return table

    def without(self, indexes: Collection[int]) -> Data:
        table, gone = self._padded(0), set(indexes)
        for name in self.keys:
            table[name]["values"] = [
                v for i, v in enumerate(table[name]["values"]) if i not in gone
            ]
        return table

    def _padded(self, length: int) -> Data:
        """A copy that is free to change, with at least this many rows."""
        table, had = dict(self.table), len(self)
        for name, key in self.keys.items():
            if length > key.most:
                raise EditError(f"This table can have at most {key.most:,} rows.")
            values = self.values(name)
            column = {"unit": unit_symbol(key, self.units), **table.get(name, {})}
            table[name] = {**column, "values": values + [""] * (max(length, had) - len(values))}
        return table
