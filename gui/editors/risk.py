"""How sure the plan must be, and what that is taken to mean."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from gui.document import Document
from gui.editors.fields import Field, Form
from gui.editors.page import Page
from gui.editors.widgets import Slider, sentence
from gui.text import plain_label, tooltip
from planner.project.common import MotorRiskTable
from planner.project.tables import View
from planner.views.words import share

STOPS = (
    *(percent / 100 for percent in (*range(50, 80, 5), *range(80, 100))),
    *(0.995, 0.998, 0.999),
)
"""The confidences on the slider, closer together where a small change costs more."""
MEANINGS = {
    "calibrated": "Simulates the motors, and keeps just the margin that gives this confidence.",
    "a-priori": "Guarantees the confidence without simulation, at the price of a slower plan.",
    "published": "Follows the paper's figures; plans often survive less often than asked.",
    "nominal": "Plans on the median life with no margin, to show what caution costs.",
    "per-motor": "A motor is a good or a poor one for its whole run, so its luck never evens out.",
    "per-segment": "Luck is drawn afresh in each layer, as in the paper, so it partly evens out.",
}


class RiskPage(Page):
    title = "Risk"
    tables = ("risk",)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = self.keep(Form(document, ("risk",)))
        self._choices: dict[str, tuple[QLabel, QLabel]] = {}
        self.confidence = self.form.add("confidence", explain=False)
        self.slider = Slider()
        self.slider.setRange(0, len(STOPS) - 1)
        self.slider.setPageStep(5)
        self.slider.setAccessibleName(self.confidence.key.label)
        self.slider.setToolTip(tooltip(self.confidence.key.help))
        self.slider.valueChanged.connect(self._slide)
        self.odds = sentence()
        self.odds.setContentsMargins(0, 0, 0, 14)
        self.form.add_across(self.slider)
        self.form.add_across(self.odds)
        for name in ("method", "scatter"):
            self._explain(self.form.add(name, explain=False))
        self.column.addWidget(self.form)
        self.column.addStretch()

    def refresh(self) -> None:
        super().refresh()
        risk = View(MotorRiskTable, self.document.value(("risk",)))
        confidence, odds = risk["confidence"], ""
        if confidence is not None:
            with QSignalBlocker(self.slider):
                self.slider.setValue(STOPS.index(min(STOPS, key=lambda s: abs(s - confidence))))
            odds = f"Asks for a {share(confidence)} chance that every motor lasts its run."
        if risk["method"] == "nominal":
            odds = "The nominal method takes no account of the confidence."
        self.odds.setText(odds)
        for choice, (name, meaning) in self._choices.items():
            chosen, font = choice in (risk["method"], risk["scatter"]), name.font()
            if font.bold() != chosen:
                font.setBold(chosen)
                name.setFont(font)
                meaning.setForegroundRole((name if chosen else self.odds).foregroundRole())

    def _explain(self, field: Field) -> None:
        box = QWidget()
        grid = QGridLayout(box)
        grid.setContentsMargins(12, 4, 0, 14)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("n" * 13))
        grid.setVerticalSpacing(10)
        grid.setColumnStretch(1, 1)
        for row, choice in enumerate(field.key.choices):
            self._choices[choice] = plain_label(choice), sentence(MEANINGS[choice])
            for column, label in enumerate(self._choices[choice]):
                grid.addWidget(label, row, column)
        self.form.add_across(box)

    def _slide(self, stop: int) -> None:
        gesture = self.slider.gesture
        self.document.set(self.confidence.path, STOPS[stop], "Change confidence", gesture)
