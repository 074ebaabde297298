"""The headline figures, and the messages under them.

Both keep their height whatever they say, so that the plots below hold still during a drag.
"""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QSizePolicy, QTextBrowser, QWidget

from gui.widgets.text import plain_label, tooltip
from gui.widgets.theme import theme
from planner.errors import Fault
from planner.views.table import Figure

_MOST_FAULTS = 20
WORKING = "Planning …"
"""The one reason for being out of date that is no trouble."""


class Summary(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.figures: Sequence[Figure] = ()
        self._cards: list[tuple[QLabel, QLabel, QLabel]] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(4, 0, 4, 0)
        self._grid.setVerticalSpacing(0)
        self._grid.setHorizontalSpacing(12)
        self._grid.setRowStretch(2, 1)
        self._cards += [self._add_card(column) for column in range(6)]
        self.setFixedHeight(round(4.7 * self.fontMetrics().height()))

    def show_figures(self, figures: Sequence[Figure]) -> None:
        self.figures = figures
        while len(self._cards) < len(figures):
            self._cards.append(self._add_card(len(self._cards)))
        for column, card in enumerate(self._cards):
            shown = column < len(figures)
            figure = figures[column] if shown else Figure("", "")
            self._grid.setColumnStretch(column, max(len(figure.note), 42) if shown else 0)
            for label, text in zip(card, (figure.label, figure.value, figure.note), strict=True):
                label.setText(text)
                label.setToolTip(tooltip(figure.note))
                label.setVisible(shown)

    def _add_card(self, column: int) -> tuple[QLabel, QLabel, QLabel]:
        card = (plain_label(), plain_label(), plain_label(wrap=True, muted=True))
        for row, (label, scale) in enumerate(zip(card, (1.0, 1.6, 0.85), strict=True)):
            font = self.font()
            font.setPointSizeF(font.pointSizeF() * scale)
            font.setBold(row == 1)
            label.setFont(font)
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            vertical = QSizePolicy.Policy.Ignored if row == 2 else QSizePolicy.Policy.Fixed
            label.setSizePolicy(QSizePolicy.Policy.Ignored, vertical)
            self._grid.addWidget(label, row, column)
        return card


class Messages(QTextBrowser):
    """Why the result is out of date, if it is, and then its warnings."""

    fault_chosen = Signal(tuple)

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._content: tuple[str, Sequence[Fault], Sequence[str]] = ("", (), ())
        self.setAccessibleName("Faults and warnings")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.document().setDocumentMargin(4)
        self.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 12)
        self.anchorClicked.connect(self._choose)
        theme.changed.connect(self._write)

    def show_messages(self, trouble: str, faults: Sequence[Fault], warnings: Sequence[str]) -> None:
        if (trouble, faults, warnings) != self._content or self.document().isEmpty():
            self._content = (trouble, faults, warnings)
            self._write()

    def _write(self) -> None:
        (trouble, faults, warnings), colours = self._content, theme.colours
        lines = [f"<b>{escape(trouble)}</b>"] if trouble else []
        lines += [
            f'<a href="fault:{index}" style="color:{colours.fault}">{escape(str(fault))}</a>'
            for index, fault in enumerate(faults[:_MOST_FAULTS])
        ]
        for number, warning in enumerate(warnings, 1):
            count = f" {number} of {len(warnings)}" if len(warnings) > 1 else ""
            lines.append(f"<b>Warning{count}:</b> {escape(warning)}")
        fill = colours.warning_fill if warnings else colours.base
        fill = colours.fault_fill if trouble and not trouble.endswith(WORKING) else fill
        ink = colours.text if lines else colours.muted
        self.setStyleSheet(f"QTextBrowser {{ background: {fill}; color: {ink}; }}")
        self.setHtml("<br>".join(lines) or "No warnings.")

    def _choose(self, link: QUrl) -> None:
        self.fault_chosen.emit(self._content[1][int(link.path())].path)
