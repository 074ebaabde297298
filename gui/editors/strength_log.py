"""The strength log that is drawn behind the layers."""

from gui.editors.columns import ColumnsEditor
from gui.editors.controls import sentence
from gui.editors.fields import Form
from gui.editors.page import Page
from gui.state.document import Document
from planner.project import describe


class LogPage(Page):
    title = "Log"
    tables = ("log",)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        form = self.keep(Form(document, self.tables))
        form.add("name")
        table = self.keep(ColumnsEditor(document, self.tables, "point"))
        table.offer("Remove log", "Take the log out of the project. The layers stay.", self._remove)
        table.beside.addStretch()
        self.column.addWidget(sentence(describe(self.tables).help))
        self.column.addWidget(form)
        self.column.addWidget(table, 1)

    def _remove(self) -> None:
        self.document.set(self.tables, None, "Remove log")
