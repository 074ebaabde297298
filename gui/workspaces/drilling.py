"""The view of a drilling project."""

from bisect import bisect_right
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
    QWidgetAction,
)

from engine.drilling.strategies import STRATEGIES
from gui.editors.drilling import DrillingEditors
from gui.plots.chart import ChartView, legend_key
from gui.plots.live_tracks import HINT, LiveTracks
from gui.results.table import ResultTable
from gui.state.document import Document
from gui.state.worker import Worker
from gui.widgets.text import plain_label, tooltip
from gui.widgets.theme import theme
from gui.workspaces.base import Workspace
from gui.workspaces.tradeoffs import Comparison, TradeOffs
from planner.live.drilling import PinCost, replan
from planner.planning.life import MotorLife
from planner.planning.result import Plan
from planner.runtime.jobs import Job
from planner.views.failures import contingencies, failure_lines
from planner.views.roadmap import roadmap, runs
from planner.views.summary import details_table, summary, what_ifs
from planner.views.tracks import time_depth
from planner.views.well_log import KEYS


class DrillingWorkspace(Workspace):
    kind = "drilling"
    editors: DrillingEditors

    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__(document, worker, DrillingEditors(document))
        self.plan: Plan | None = None
        self.reference: Plan | None = None
        self.pin_cost: float | None = None
        self.tracks, self.time_chart = LiveTracks(document), ChartView()
        self.roadmap, self.runs = ResultTable(), ResultTable()
        self.contingencies, self.details = ResultTable(), ResultTable()
        self.failures = plain_label(wrap=True)
        self.readout, self.key = plain_label(HINT, muted=True), QLabel()
        self.what_if = plain_label()
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.key.setContentsMargins(0, 0, 4, 3)
        self.what_if.setContentsMargins(0, 0, 4, 3)

        log = QWidget()
        column = QVBoxLayout(log)
        column.setContentsMargins(0, 0, 0, 2)
        column.setSpacing(2)
        column.addWidget(self.tracks, 1)
        column.addWidget(self.readout)
        self.readout.setIndent(6)
        self.plots, self.tables = QTabWidget(), QTabWidget()
        self.plots.addTab(log, "Tracks")
        self.plots.addTab(self.time_chart, "Time and depth")
        self.plots.setCornerWidget(self.key)
        self.tables.addTab(self.roadmap, "Roadmap")
        self.tables.addTab(self.runs, "Runs and trips")
        self.tables.addTab(self.contingencies, "If a motor fails")
        self.tables.addTab(self.details, "Details")
        self.tables.setCornerWidget(self.what_if)
        self.rows = QSplitter(Qt.Orientation.Vertical)
        self.rows.setObjectName("PlotsAndTables")
        self.rows.addWidget(self.plots)
        self.rows.addWidget(self.tables)
        self.rows.setCollapsible(0, False)
        self.rows.setStretchFactor(0, 2)
        self.rows.setStretchFactor(1, 1)
        self.rows.setSizes([420, 175])
        self.results.addWidget(self.rows, 1)
        self.results.addWidget(self.failures)

        self.strategy = QComboBox()
        for index, strategy in enumerate(STRATEGIES.values()):
            self.strategy.addItem(strategy.name)
            self.strategy.setItemData(index, tooltip(strategy.summary), Qt.ItemDataRole.ToolTipRole)
        self.trade_offs = TradeOffs(document, worker.synchronous, self.strategy)
        self.comparison = Comparison(document, worker.synchronous)
        self.plots.addTab(self.trade_offs, "Trade-offs")
        self.plots.addTab(self.comparison, "Strategies")
        self.keep = QAction("&Keep as reference", self, toolTip="Compare later plans with this one")
        self.keep.setShortcut("Ctrl+K")
        self.drop = QAction("C&lear reference", self)
        self.drop.setShortcut("Ctrl+Shift+K")
        self.tools += [self._strategy_tool(), self.keep, self.drop]

        self.strategy.currentIndexChanged.connect(self.recompute)
        self.keep.triggered.connect(lambda: self._use_reference(self.plan))
        self.drop.triggered.connect(lambda: self._use_reference(None))
        self.tracks.read_out.connect(self.readout.setText)
        self.tracks.picked.connect(self._pick)
        self.plots.currentChanged.connect(self._refresh_plots)
        self.tables.currentChanged.connect(self._highlight)
        for table in (self.roadmap, self.runs):
            table.selectionModel().selectionChanged.connect(self._highlight)
        theme.changed.connect(self._refresh_plots)

    def job(self) -> tuple[Job, tuple[Any, ...]]:
        return replan, (self.document.data, self.strategy.currentText())

    def receive(self, result: Any) -> bool:
        if isinstance(result, MotorLife):
            self.editors.show_life(result)
        elif isinstance(result, PinCost):
            self.pin_cost = result.hours
            self._refresh_what_ifs()
        else:
            self.plan, self.warnings, self.pin_cost = result, result.warnings, None
        return isinstance(result, Plan)

    def clear(self) -> None:
        self.plan = self.reference = self.pin_cost = None
        self.editors.show_life(None)
        self.roadmap.clearSelection()
        self.runs.clearSelection()

    def refresh(self) -> None:
        plan, units = self.plan, self.document.units
        self.summary.show_figures(summary(plan, units) if plan else ())
        self.roadmap.show_table(roadmap(plan, units) if plan else None)
        self.runs.show_table(runs(plan, units) if plan else None)
        self.contingencies.show_table(contingencies(plan, units) if plan else None)
        self.details.show_table(details_table(plan) if plan else None)
        lines = [text for _, text in failure_lines(plan, units)] if plan else []
        more = f" The exported roadmap has {len(lines) - 2} more." if len(lines) > 2 else ""
        self.failures.setText("\n".join(lines[:2]) + more)
        self.failures.setVisible(bool(lines))
        self.editors.show_plan(plan)
        self.trade_offs.show_plan(plan)
        self.drop.setEnabled(self.reference is not None)
        self._refresh_plots()
        self._refresh_what_ifs()
        self._highlight()

    def show_stale(self, stale: bool) -> None:
        super().show_stale(stale)
        self.keep.setEnabled(not stale)
        self.what_if.setEnabled(not stale)
        self.tracks.stale = stale
        self.tracks.viewport().update()

    def _strategy_tool(self) -> QAction:
        holder, label = QWidget(), QLabel("Strate&gy")
        label.setBuddy(self.strategy)
        row = QHBoxLayout(holder)
        row.setContentsMargins(6, 0, 6, 0)
        row.addWidget(label)
        row.addWidget(self.strategy)
        action = QWidgetAction(self)
        action.setDefaultWidget(holder)
        return action

    def _use_reference(self, plan: Plan | None) -> None:
        self.reference = plan
        self.refresh()

    def _refresh_plots(self) -> None:
        plan, shown = self.plan, self.plots.currentWidget()
        self.tracks.show_plan(plan, self.reference)
        if shown is self.time_chart:
            chart = time_depth(plan, self.document.units, self.reference) if plan else None
            self.time_chart.show_chart(chart, "There is no plan yet.")
        offsets = any(track.offset for track in self.tracks.tracks)
        keys = [
            legend_key(KEYS["values"], "line", "plan"),
            *([legend_key("Reference", "line", "muted")] if self.reference else []),
            *([legend_key(KEYS["offset"], "line", "muted")] if offsets else []),
            legend_key(KEYS["limit"], "dashed", "limit"),
            legend_key(KEYS["band"], "band", "plan"),
            *([legend_key(KEYS["worst"], "line", "second")] if plan and plan.asked else []),
        ]
        self.key.setText("&nbsp;&nbsp; ".join(keys) if self.plots.currentIndex() == 0 else "")

    def _refresh_what_ifs(self) -> None:
        found = what_ifs(self.plan, self.reference, self.pin_cost) if self.plan else []
        self.what_if.setText("    ·    ".join(found))
        self.what_if.adjustSize()

    def _highlight(self) -> None:
        intervals = []
        if self.plan:
            by_segment = self.tables.currentWidget() is self.roadmap
            rows = self.plan.segments if by_segment else self.plan.runs
            chosen = (self.roadmap if by_segment else self.runs).selected_rows()
            intervals = [(rows[at].top_m, rows[at].bottom_m) for at in chosen if at < len(rows)]
        self.tracks.highlight(intervals)

    def _pick(self, depth: float) -> None:
        if self.plan and self.plan.problem.start_depth <= depth <= self.plan.problem.target_depth:
            segments = self.plan.schedule.segments
            row = bisect_right(segments, depth, key=lambda segment: segment.top) - 1
            self.tables.setCurrentWidget(self.roadmap)
            self.roadmap.selectRow(row)
            self.editors.select_layer(segments[row].layer)
