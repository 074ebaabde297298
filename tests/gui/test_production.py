import json

import pytest
from PySide6.QtGui import QGuiApplication

from gui.widgets.dialogs import Button
from planner.project import read_data
from tests.support.editors import enter, paste, visible_text
from tests.support.windows import figures, trigger

COSTS, PRICES = ("production", "costs"), ("production", "prices")
PROJECT = """format = 1
name = "Batches"

[production]
costs = [20, 30, 40]  # per tonne

[production.prices]
amount = [10, 20, 30, 40, 50, 60, 70, 80, 90, 100]
price = [92, 79, 76, 63, 60, 48, 45, 35, 33, 26]
fit = { scale = "linear", kernel_variance = 4, lengthscale = 4, noise_variance = 0.02 }
"""


@pytest.fixture(autouse=True)
def few_confidences(monkeypatch):
    monkeypatch.setattr("planner.live.production.CONFIDENCES", (0.8, 0.9))


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "batches.toml"
    path.write_text(PROJECT, encoding="utf-8")
    return path


@pytest.fixture
def window(open_window, file, qtbot):
    window = open_window(file)
    with qtbot.waitActive(window):
        window.activateWindow()
    return window


def test_the_window_shows_the_command_lines_numbers(window, file, bitrun):
    view, printed = window.workspace, json.loads(bitrun("production", file, "--json").out)
    assert view.plan.to_dict() == printed
    text = bitrun("production", file).out
    assert len(figures(window)) == 4
    assert all(value in text for value in figures(window).values())
    assert list(view.periods.table.columns[2].values) == printed["amounts"]
    assert view.amounts_chart.chart.series[0].y.tolist() == printed["amounts"]
    bars, guarantee = view.profit_chart.chart.series
    assert guarantee.x[0] == printed["guaranteed_profit"]
    assert bars.y[bars.x < guarantee.x[0]].sum() == pytest.approx(5, abs=1.5)
    curve = view.confidence_chart.chart.series[0]
    other = json.loads(bitrun("production", file, "--json", "--confidence", 0.8).out)
    assert curve.y[curve.x == 80] == pytest.approx([other["guaranteed_profit"]])


def test_paste_replan_undo_save_and_reopen(window, file, open_window):
    view, before = window.workspace, figures(window)
    paste(view.editors, (*COSTS, 0), "Month\tUnit cost ($/t)\nJan\t10\nFeb\t12.5\nMar\t9\nApr\t8\n")
    assert len(view.plan.amounts) == 4
    pasted = figures(window)
    trigger(window, "Undo")
    assert figures(window) == before != pasted
    trigger(window, "Redo")
    trigger(window, "Save")
    assert read_data(file)[1]["production"]["costs"] == [10, 12.5, 9, 8]
    assert "# per tonne" in file.read_text(encoding="utf-8")
    assert figures(open_window(file)) == pasted


def test_tables_take_columns_by_heading_and_costs_from_a_row(window):
    editors, value = window.workspace.editors, window.document.value
    table = paste(editors, (*PRICES, "amount", 0), "Price\tQuantity\n95\t5\n81.5\t18\n")
    assert value((*PRICES, "amount"))[:3] == [5, 18, 30]
    assert value((*PRICES, "price"))[:3] == [95, 81.5, 76]
    table.select(1)
    table.buttons["Copy"].click()
    assert QGuiApplication.clipboard().text() == "Amount\tPrice\n18\t81.5\n"
    table.buttons["Delete"].click()
    assert len(window.workspace.plan.problem.price.x) == 9
    paste(editors, (*COSTS, 0), "21\t22\t23\t24\n")
    assert value(COSTS) == [21, 22, 23, 24]


def test_a_bad_cell_is_marked_and_survives_saving(window, file, open_window):
    view, before = window.workspace, figures(window)
    enter(view.editors, (*PRICES, "price", 2), "76 kg")
    assert "Row 3, Price: must be a number" in visible_text(view.editors)
    assert view.editors.marked == [False, True, False, False]
    assert view.trouble
    assert figures(window) == before
    trigger(window, "Save")
    assert open_window(file).workspace.editors.marked == [False, True, False, False]


def test_risk_and_limits_change_the_plan(window):
    view, before = window.workspace, window.workspace.plan.guaranteed_profit
    enter(view.editors, ("risk", "confidence"), "80 %")
    assert view.plan.guaranteed_profit > before
    assert view.confidence_chart.chart.series[1].x.tolist() == [80]
    assert "profit is at least the guarantee" in visible_text(view.editors)
    assert "motor" not in visible_text(view.editors)
    enter(view.editors, ("production", "max_amount"), "25")
    assert view.plan.amounts == pytest.approx([25] * 3)


def test_producing_nothing_is_said_plainly(window):
    view = window.workspace
    paste(view.editors, (*COSTS, 0), "200\n200\n200\n")
    assert "produce nothing" in view.messages.toPlainText()
    assert view.amounts_chart.chart is view.profit_chart.chart is None
    assert "Amounts by period" in visible_text(view)
    assert view.price_chart.chart.series[-1].label == "Lowest cost"


def test_only_the_open_kind_follows_the_document_and_shows_its_tools(open_window, file):
    window = open_window()
    well, drilling = figures(window), window.workspace
    assert list(window.workspaces) == ["drilling"]
    window.files.open(file)
    production = window.workspace
    assert production.isVisible()
    assert not any(each.isVisible() for each in (drilling, *drilling.tools))
    assert not window.menus.unit_actions["field"].isEnabled()
    window.document.set(COSTS, [], "Delete periods")
    assert production.trouble
    assert not drilling.trouble
    trigger(window, "Undo")
    window.files.open_example("section")
    assert window.workspace is drilling
    assert all(each.isVisible() for each in (drilling, *drilling.tools))
    assert window.menus.unit_actions["field"].isEnabled()
    assert figures(window) == well
    window.files.open(window.files.recent[0])
    assert window.workspace is production
    assert "Guaranteed profit" in figures(window)


def test_a_new_project_plans_and_is_recovered(window, open_window, dialogs, file, monkeypatch):
    fit = window.workspace.outlook.fit
    monkeypatch.setattr("planner.planning.production.fit_curve", lambda *data, **options: fit)
    trigger(window, "New production project")
    assert window.document.path is None
    assert not window.workspace.plan.warnings
    window.workspace.editors.reveal((*PRICES, "fit"))
    window.workspace.editors.fit.form.switch.click()
    assert window.document.value((*PRICES, "fit", "lengthscale")) == fit.lengthscale
    later = open_window(file)
    window.files.recovery.write()
    window.files.recovery._lock.unlock()
    dialogs.answers += [Button.Yes, file]
    later.files.offer_recovery()
    assert figures(later) == figures(window)
    trigger(later, "Save")
    assert read_data(file)[1] == window.document.data
