"""Buttons that overrule how an import read the selected rows."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from gui.results.table import ResultTable
from gui.widgets.text import plain_label
from planner.importers.base import Corrections


class CorrectionBar(QWidget):
    corrected = Signal(str, str)
    """The name of a setting, and the text to add to it."""

    def __init__(self, table: ResultTable) -> None:
        super().__init__()
        self.table, self.setting = table, ""
        self.buttons: dict[str, QPushButton] = {}
        self._offered: Corrections | None = None
        self._prompt, self._row = plain_label(), QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.addWidget(self._prompt)
        self._row.addStretch()
        table.selectionModel().selectionChanged.connect(self._enable)
        self.hide()

    def offer(self, corrections: Corrections | None) -> None:
        self._offered = corrections
        self.setVisible(corrections is not None)
        if corrections and not self.buttons:
            self.setting = corrections.setting
            self._prompt.setText(corrections.prompt)
            for choice, label in corrections.choices.items():
                button = self.buttons[choice] = QPushButton(label, autoDefault=False)
                button.clicked.connect(partial(self._choose, choice))
                self._row.insertWidget(self._row.count() - 1, button)
        self._enable()

    def _enable(self) -> None:
        for button in self.buttons.values():
            button.setEnabled(bool(self.table.selected_rows()))

    def _choose(self, choice: str, *_: object) -> None:
        if self._offered and (rows := self.table.selected_rows()):
            keys = self._offered.keys
            self.corrected.emit(self.setting, "; ".join(f"{keys[row]}={choice}" for row in rows))
