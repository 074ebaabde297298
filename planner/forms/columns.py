"""Edits to a table of columns, each ``{unit, values}`` or a plain list."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from planner.forms.entry import ColumnKey, EditError, cell_value, unit_symbol
from planner.project.document import Data
from planner.project.keys import Flags
from planner.project.paths import value_at


@dataclass(frozen=True)
class Columns:
    """Each edit returns a new table whose columns are equally long.

    An empty cell holds "". A column of flags is left out while it says nothing unusual.
    """

    keys: Mapping[str, ColumnKey]
    table: Data
    units: str

    def __len__(self) -> int:
        return max(len(self.values(name)) for name in self.keys)

    def values(self, name: str) -> list[Any]:
        return self._cells(self.table, name)

    def written(self, first: int, rows: Sequence[Mapping[str, str]], replace: bool = False) -> Data:
        """With typed cells from row `first` on, or in place of all the rows."""
        table = self._padded(first + len(rows))
        for name, key in self.keys.items():
            column, values = table[name], self._cells(table, name)
            if replace:
                values[:] = [_blank(key)] * len(rows)
            for index, cells in enumerate(rows, first):
                if name in cells:
                    values[index] = cell_value(key, column, cells[name], self.units)
        return self._tidied(table)

    def inserted(self, index: int) -> Data:
        table = self._padded(len(self) + 1)
        for name in self.keys:
            values = self._cells(table, name)
            values.insert(index, values.pop())
        return self._tidied(table)

    def without(self, indexes: Collection[int]) -> Data:
        table, gone = self._padded(0), set(indexes)
        for name in self.keys:
            values = self._cells(table, name)
            values[:] = [value for index, value in enumerate(values) if index not in gone]
        return self._tidied(table)

    def _cells(self, table: Data, name: str) -> list[Any]:
        cells = value_at(table, (name, "values") if self.keys[name].kind else (name,), [])
        return cells if isinstance(cells, list) else []

    def _padded(self, length: int) -> Data:
        """A copy that is free to change, with at least this many rows."""
        table, had = dict(self.table), len(self)
        for name, key in self.keys.items():
            if length > key.most:
                raise EditError(f"This table can have at most {key.most:,} rows.")
            values = self.values(name)
            values = values + [_blank(key)] * (max(length, had) - len(values))
            if key.kind:
                column = {"unit": unit_symbol(key, self.units), **table.get(name, {})}
                table[name] = {**column, "values": values}
            else:
                table[name] = values
        return table

    def _tidied(self, table: Data) -> Data:
        for name, key in self.keys.items():
            if isinstance(key, Flags) and all(each is key.usual for each in table[name]):
                del table[name]
        return table


def _blank(key: ColumnKey) -> bool | str:
    return key.usual if isinstance(key, Flags) else ""
