"""The project's name, its depths, the bit and the rig."""

from gui.editors.fields import Form
from gui.editors.page import Page
from gui.state.document import Document


class WellPage(Page):
    title = "Well"
    tables = ("well", "bit", "rig")

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        form = self.keep(Form(document))
        form.add("name")
        form.add("units", label="Units of saved results")
        for table in self.tables:
            form.add_table(table, but=("stay_within",))
        self.column.addWidget(form)
        self.column.addStretch()
