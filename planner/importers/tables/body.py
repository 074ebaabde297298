"""The data rows of a table, of which only the wanted columns are kept."""

from array import array
from collections.abc import Collection
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from engine.progress import Progress
from planner.errors import InputError
from planner.importers.tables.grid import Grid, tidy
from planner.importers.tables.layout import Layout, is_remark

_BATCH = 10_000
_GAP = "\0"


@dataclass(frozen=True)
class Body:
    """Each column is packed into a few long strings, which take a tenth of the memory."""

    layout: Layout
    row_numbers: NDArray[np.int64]
    packed: dict[int, list[str]]
    remarks: list[int]

    def cells(self, column: int) -> list[str]:
        return [cell for batch in self.packed[column] for cell in batch.split(_GAP)]


_bodies: WeakKeyDictionary[Grid, Body] = WeakKeyDictionary()


def read_body(grid: Grid, layout: Layout, columns: Collection[int], progress: Progress) -> Body:
    body = _bodies.get(grid)
    if body is None or body.layout != layout or not body.packed.keys() >= set(columns):
        body = _bodies[grid] = _read(grid, layout, columns, progress)
    return body


def _read(grid: Grid, layout: Layout, columns: Collection[int], progress: Progress) -> Body:
    width, numbers, remarks = len(layout.titles), array("q"), []
    packed: dict[int, list[str]] = {column: [] for column in columns}
    batch: list[list[str]] = []
    repeated = [list(row) for row in (layout.titles, layout.units) if any(row)]
    suspects = {row[0] for row in repeated}

    def pack() -> None:
        for column, batches in packed.items():
            batches.append(_GAP.join([cells[column] for cells in batch]))
        batch.clear()
        progress("Reading rows", min(numbers[-1] / grid.length, 1.0))

    for number, cells in grid.rows():
        if number <= layout.start or not cells:
            continue
        first = cells[0].strip()
        if not first and not "".join(cells).strip():
            continue
        if first[:1] == "#" and is_remark(cells):
            remarks.append(number)
            continue
        if len(cells) < width:
            cells = cells + [""] * (width - len(cells))
        elif len(cells) > width and grid.delimiter == "," and "".join(cells[width:]).strip():
            message = (
                f"row {number} has {len(cells)} cells, but the table has {width} columns; "
                "put quotation marks around any name or number that has a comma in it"
            )
            raise InputError.at((), message, grid.source)
        if first in suspects and list(map(tidy, cells[:width])) in repeated:
            continue
        numbers.append(number)
        batch.append(cells)
        if len(batch) == _BATCH:
            pack()
    if batch:
        pack()
    return Body(layout, np.array(numbers, dtype=np.int64), packed, remarks)
