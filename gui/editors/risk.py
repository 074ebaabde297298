"""How sure the plan must be, and what that is taken to mean."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from gui.editors.controls import Slider, sentence
from gui.editors.fields import Field, Form
from gui.editors.page import Page
from gui.state.document import Document
from gui.widgets.text import plain_label, tooltip
from planner.project.common import MotorRiskTable, RiskTable
from planner.project.tables import View, keys_of
from planner.words import share

STOPS = (
    *(percent / 100 for percent in (*range(50, 80, 5), *range(80, 100))),
    0.995,
    0.998,
    0.999,
)
"""The confidences on the slider, closer together where a small change costs more."""
MOTOR_MEANINGS = {
    "calibrated": "Simulates the motors, and keeps just the margin that gives this confidence.",
    "a-priori": "Guarantees the confidence without simulation, at the price of a slower plan.",
    "published": "Follows the paper's figures; plans often survive less often than asked.",
    "nominal": "Plans on the median life with no margin, to show what caution costs.",
    "expected-time": "Asks for no confidence: the least time on average, counting failures.",
    "per-motor": "A motor is a good or a poor one for its whole run, so its luck never evens out.",
    "per-segment": "Luck is drawn afresh in each layer, as in the paper, so it partly evens out.",
}
PROFIT_MEANINGS = {
    "calibrated": "Keeps just the margin on prices that gives this confidence.",
    "a-priori": "Guarantees the confidence without simulation, and so promises less profit.",
    "published": "Takes the paper's margin; the chance may differ from the one asked for.",
    "nominal": "Plans on the median price with no margin, to show what caution costs.",
}


class RiskPage(Page):
    title = "Risk"
    tables = ("risk",)
    model: type[RiskTable]
    meanings: dict[str, str]
    outcome: str
    """What the confidence is the chance of."""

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
        self._names = [name for name in self.model.model_fields if name != "confidence"]
        for name in self._names:
            self._explain(self.form.add(name, key=keys_of(self.model)[name], explain=False))
        self.column.addWidget(self.form)
        self.column.addStretch()

    def refresh(self) -> None:
        super().refresh()
        risk = View(self.model, self.document.value(("risk",)))
        confidence, odds = risk["confidence"], ""
        if confidence is not None:
            with QSignalBlocker(self.slider):
                self.slider.setValue(STOPS.index(min(STOPS, key=lambda s: abs(s - confidence))))
            odds = f"Asks for a {share(confidence)} chance that {self.outcome}."
        if risk["method"] in ("nominal", "expected-time"):
            odds = f"The {risk['method']} method takes no account of the confidence."
        self.odds.setText(odds)
        for choice, (name, meaning) in self._choices.items():
            chosen, font = any(risk[key] == choice for key in self._names), name.font()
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
            self._choices[choice] = plain_label(choice), sentence(self.meanings[choice])
            for column, label in enumerate(self._choices[choice]):
                grid.addWidget(label, row, column)
        self.form.add_across(box)

    def _slide(self, stop: int) -> None:
        gesture = self.slider.gesture
        self.document.set(self.confidence.path, STOPS[stop], "Change confidence", gesture)


class MotorRiskPage(RiskPage):
    model, meanings, outcome = MotorRiskTable, MOTOR_MEANINGS, "every motor lasts its run"


class ProfitRiskPage(RiskPage):
    model, meanings, outcome = RiskTable, PROFIT_MEANINGS, "profit is at least the guarantee"
