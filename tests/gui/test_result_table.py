from gui.results.table import ResultTable
from planner.views.table import Column, Table


def test_long_names_give_way_before_short_words(qtbot):
    view = ResultTable()
    qtbot.addWidget(view)
    view.resize(380, 200)
    view.show()
    name = ["A formation with a very long name indeed"]
    columns = (Column("Layer", name), Column("Rock", name), Column("Limit", ["motor life"]))
    view.show_table(Table("Roadmap", columns))
    assert view.horizontalHeader().length() <= view.viewport().width()
    assert view.columnWidth(2) >= view.fontMetrics().horizontalAdvance("motor life") + 16
