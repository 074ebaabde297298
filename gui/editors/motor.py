"""The motor: its power curve, its life tests, and the fit that plans rely on."""

import warnings

from PySide6.QtWidgets import QVBoxLayout, QWidget

from engine.drilling.motor import PowerCurve
from engine.surrogate import WarpedGP
from gui.document import Document
from gui.editors.columns import ColumnsEditor
from gui.editors.fields import Form
from gui.editors.fit import Figures, FitForm
from gui.editors.page import Page, Watch
from gui.editors.tabs import MarkedTabs
from gui.editors.widgets import sentence
from gui.plots.chart import ChartView
from planner.errors import KeyPath
from planner.project import describe
from planner.project.schema import LifeTable, PowerCurveTable
from planner.project.tables import View
from planner.result import Plan
from planner.views import motor as charts
from planner.views.fit import fit_summary

POWER, LIFE = ("motor", "power_curve"), ("motor", "life")
_NO_FIT = "There is no fit yet. It needs a project with no faults."
_NO_PLOT = "The plot needs a table with no faults."


class MotorPage(Page):
    title = "Motor"
    tables = ("motor",)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.wear: WarpedGP | None = None
        self.plan: Plan | None = None
        self.speed_chart, self.torque_chart, self.life_chart = (
            ChartView(),
            ChartView(),
            ChartView(),
        )
        self.warp_chart, self.check_chart = ChartView(), ChartView()
        self.figures = Figures()
        form = self.keep(Form(document, self.tables))
        form.add_each(("name", "initial_wear", "max_pressure"))
        self.sections = MarkedTabs()
        self.column.addWidget(form)
        self.column.addWidget(self.sections, 1)

        flow = self.keep(Form(document, POWER))
        flow.add("flow")
        self.power = self._table(POWER, "point", self.speed_chart, self.torque_chart)
        self._section(describe(POWER).label, flow, self.power)
        self.life = self._table(LIFE, "test", self.life_chart)
        self._section(describe(LIFE).label, sentence(describe(LIFE).help), self.life)
        self.fit = self.keep(FitForm(document, (*LIFE, "fit")))
        self._section("Warp and fit", self.fit, self.warp_chart)
        purpose = sentence("Each test is left out in turn, and predicted from the others.")
        self._section("Check", purpose, self.figures, self.check_chart)
        self._watches = [Watch() for _ in range(self.sections.count())]
        self.sections.currentChanged.connect(self._plot)

    def refresh(self) -> None:
        self.fit.show_fit(self.wear.hyperparameters if self.wear else None)
        super().refresh()
        fault_at = self.document.fault_at
        self.sections.mark([fault_at(POWER), self.life.model.faults, fault_at(self.fit.base)])
        self._plot()

    def bring_forward(self, widget: QWidget) -> None:
        for index in range(self.sections.count()):
            if (section := self.sections.widget(index)) and section.isAncestorOf(widget):
                self.sections.setCurrentIndex(index)

    def _table(self, path: KeyPath, noun: str, *views: ChartView) -> ColumnsEditor:
        table, plots = ColumnsEditor(self.document, path, noun), QVBoxLayout()
        table.beside.addLayout(plots, 1)
        for view in views:
            plots.addWidget(view, 1)
        return self.keep(table)

    def _section(self, title: str, *widgets: QWidget) -> None:
        """The last widget takes the spare height."""
        section = QWidget()
        self.sections.addTab(section, title)
        column = QVBoxLayout(section)
        column.setContentsMargins(0, 8, 0, 0)
        for widget in widgets:
            column.addWidget(widget, widget is widgets[-1])

    def _plot(self) -> None:
        """Draw the section in front, if what it shows has changed."""
        index, wear, value = self.sections.currentIndex(), self.wear, self.document.value
        draw, sources = (
            (self._plot_power, (value(POWER),)),
            (self._plot_life, (value(LIFE), wear, self.plan)),
            (self._plot_warp, (wear,)),
            (self._plot_check, (wear,)),
        )[index]
        if self._watches[index].changed(self.document.units, *sources):
            draw()

    def _plot_power(self) -> None:
        table = View(PowerCurveTable, self.document.value(POWER))
        columns = table["pressure"], table["speed"], table["torque"]
        if not all(columns) or len(set(map(len, columns))) > 1 or len(set(columns[0])) < 2:
            self.speed_chart.show_chart(None, _NO_PLOT)
            self.torque_chart.show_chart(None)
            return
        # Pressures too close to fit are a fault, which the table reports.
        with warnings.catch_warnings(action="ignore"):
            speed, torque = charts.power_charts(PowerCurve(*columns), self.document.units)
        self.speed_chart.show_chart(speed)
        self.torque_chart.show_chart(torque)

    def _plot_life(self) -> None:
        table = View(LifeTable, self.document.value(LIFE))
        pressures, lives = table["pressure"], table["life"]
        if not pressures or not lives or len(pressures) != len(lives):
            self.life_chart.show_chart(None, _NO_PLOT)
            return
        used = [segment.pressure for segment in self.plan.schedule.segments] if self.plan else []
        chart = charts.life_chart(pressures, lives, self.wear, used, self.document.units)
        self.life_chart.show_chart(chart)

    def _plot_warp(self) -> None:
        self.warp_chart.show_chart(charts.warp_chart(self.wear) if self.wear else None, _NO_FIT)

    def _plot_check(self) -> None:
        self.check_chart.show_chart(charts.check_chart(self.wear) if self.wear else None, _NO_FIT)
        self.figures.show_figures(fit_summary(self.wear) if self.wear else [])
