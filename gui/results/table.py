"""Shows a `Table`, and copies it as a spreadsheet expects."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QTableView

from gui.widgets.text import tooltip
from planner.views.table import Table

_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
_LEFT, _RIGHT = (side | _Align.AlignVCenter for side in (_Align.AlignLeft, _Align.AlignRight))


class _Model(QAbstractTableModel):
    table: Table | None = None

    def rowCount(self, parent: Any = None) -> int:
        return len(self.table) if self.table else 0

    def columnCount(self, parent: Any = None) -> int:
        return len(self.table.columns) if self.table else 0

    def data(self, index: Any, role: int = _Role.DisplayRole) -> Any:
        if self.table is None:
            return None
        column = self.table.columns[index.column()]
        if role == _Role.DisplayRole:
            return f" {column.text(index.row())} "
        if role == _Role.TextAlignmentRole:
            return _LEFT if column.digits is None else _RIGHT
        if role == _Role.ToolTipRole and column.digits is None:
            return tooltip(column.text(index.row()))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if self.table is None or section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        if role == _Role.TextAlignmentRole:
            return _LEFT if column.digits is None else _RIGHT
        units = f"\n {column.unit} " if any(each.unit for each in self.table.columns) else ""
        return f" {column.label} {units}" if role == _Role.DisplayRole else None


class ResultTable(QTableView):
    def __init__(self) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAlternatingRowColors(True)
        self._model = _Model(self)
        self.setModel(self._model)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.horizontalHeader().setHighlightSections(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, slot in [
            ("Copy selected rows", lambda: self.copy(self.selected_rows())),
            ("Copy the whole table", lambda: self.copy([])),
        ]:
            action = QAction(text, self)
            action.triggered.connect(slot)
            self.addAction(action)

    @property
    def table(self) -> Table | None:
        return self._model.table

    def show_table(self, table: Table | None) -> None:
        """The selection and the scroll position stay, as far as the new rows allow."""
        ranges = self._selected_ranges()
        scrolled, model = self.verticalScrollBar().value(), self._model
        model.beginResetModel()
        model.table = table
        model.endResetModel()
        self.setAccessibleName(table.title if table else "")
        self._share_width()
        selection, last = QItemSelection(), model.rowCount() - 1
        for top, bottom in ranges:
            if top <= last:
                corner = model.index(min(bottom, last), model.columnCount() - 1)
                selection.select(model.index(top, 0), corner)
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.Select)
        self.verticalScrollBar().setValue(scrolled)

    def selected_rows(self) -> list[int]:
        return sorted({row for a, b in self._selected_ranges() for row in range(a, b + 1)})

    def _selected_ranges(self) -> list[tuple[int, int]]:
        ranges = self.selectionModel().selection()
        return [(ranges.at(n).top(), ranges.at(n).bottom()) for n in range(ranges.count())]

    def copy(self, rows: list[int]) -> None:
        """With no rows, copy them all."""
        if self.table:
            QApplication.clipboard().setText(self.table.delimited("\t", rows or None))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy(self.selected_rows())
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _share_width(self) -> None:
        """Measure only the longest cells, since asking Qt to measure them all is slow."""
        if not self.table or not self.table.columns:
            return
        metrics, needs = self.fontMetrics(), []
        rows = range(0, len(self.table), len(self.table) // 16 + 1)
        for column in self.table.columns:
            longest = max((column.text(row) for row in (*rows, -1)), key=len)
            texts = (column.label, column.unit, longest)
            needs.append(min(max(map(metrics.horizontalAdvance, texts)), 170) + 16)
        room = self.viewport().width()
        words = [column.digits is None for column in self.table.columns]
        # The longest texts give way first. Where the table must scroll anyway, none does.
        for most in range(max(needs), 69, -1):
            widths = [min(n, most) if w else n for n, w in zip(needs, words, strict=True)]
            if sum(widths) <= room and sum(words) < 5:
                needs = widths
                break
        spare = max(room - sum(needs), 0) // len(needs)
        for index, need in enumerate(needs):
            self.setColumnWidth(index, need + spare)
