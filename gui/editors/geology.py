"""The table of layers."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt

from gui.editors.model import Cell, TableModel
from gui.editors.page import Page
from gui.editors.table import TableEditor
from gui.state.document import Document
from planner.errors import KeyPath
from planner.forms import entry, layers
from planner.forms.rock_edits import rock_names
from planner.project.keys import Number
from planner.project.paths import with_value


class LayersModel(TableModel):
    noun = "layer"

    def __init__(self, document: Document) -> None:
        super().__init__(document, ("layers",), layers.LAYER_KEYS)

    def read_rows(self) -> Sequence[Any]:
        return self.document.value(self.path, ())

    def cell_at(self, path: KeyPath) -> Cell | None:
        if path[:1] != self.path:
            return None
        name = str(path[2]) if len(path) > 2 else ""
        return int(path[1]) if path[1:] else -1, self.names.index(
            name
        ) if name in self.names else -1

    def text(self, row: int, column: int, exact: bool = False) -> str:
        value = self.rows[row].get(self.names[column])
        return entry.field_text(self.keys[column], value, self.units, exact)

    def choices(self, column: int) -> Sequence[str]:
        return rock_names(self.document.data) if self.names[column] == "rock" else ()

    def write(self, cells: Mapping[Cell, str], units: str, label: str) -> None:
        rows = list(self.read_rows())
        for (row, column), text in cells.items():
            chosen = text in self.choices(column)
            value = text if chosen else entry.field_value(self.keys[column], text, units)
            rows[row] = with_value(rows[row], (self.names[column],), value)
        self.document.set(self.path, rows, label)

    def insert_below(self, row: int) -> None:
        data = layers.insert_layer(self.document.data, row, self.units)
        self.document.replace(data, "Insert layer")

    def delete(self, rows: Sequence[int]) -> None:
        data = layers.delete_layers(self.document.data, rows, self.units)
        self.document.replace(data, f"Delete layer{'s' * (len(rows) > 1)}")

    def paste(self, text: str, cell: Cell, replace: bool) -> str:
        data, note = layers.paste_layers(self.document.data, text, *cell, self.units, replace)
        self.document.replace(data, "Paste layers")
        return note


class GeologyPage(Page):
    title = "Geology"
    tables = ("layers",)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = self.keep(TableEditor(LayersModel(document), "Insert"))
        self.table.offer("Split", "Split the current layer at its middle.", self._split, position=1)
        self.table.view.setAccessibleName("Layers")
        self.column.addWidget(self.table)
        self._grid = self.table.view.viewport()
        self._grid.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and watched is getattr(self, "_grid", None):
            self._share_width()
        return super().eventFilter(watched, event)

    def _share_width(self) -> None:
        """Numbers take what their headings need, and the name and the rock share the rest."""
        view, keys = self.table.view, self.table.model.keys
        model, measure = self.table.model, view.fontMetrics().horizontalAdvance
        titles = {at: model.headerData(at, Qt.Orientation.Horizontal) for at in range(len(keys))}
        widths = {
            at: max(
                map(
                    measure,
                    ["00,000.00" if model.names[at] == "top" else "00,000.0", *title.split("\n")],
                )
            )
            + 7
            for at, title in titles.items()
            if isinstance(keys[at], Number)
        }
        rest = (self._grid.width() - sum(widths.values())) // (len(keys) - len(widths))
        # Where the table must scroll anyway, squeezing the names gains nothing.
        words = rest if rest >= measure("n" * 13) else measure("n" * 15)
        for at in range(len(keys)):
            view.setColumnWidth(at, widths.get(at, words))

    def _split(self) -> None:
        row = self.table.view.currentIndex().row()
        if row < 0:
            raise entry.EditError("Select the layer to split.")
        data = layers.split_layer(self.document.data, row, self.document.units)
        self.document.replace(data, "Split layer")
        self.table.select(row + 1)
