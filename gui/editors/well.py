"""The project's name, its depths, the bit, the rig, and the title block of its roadmap."""

from gui.editors.controls import sentence
from gui.editors.fields import Form, OptionalForm
from gui.editors.page import Page
from gui.editors.tabs import MarkedTabs
from gui.state.document import Document
from planner.project import describe


class WellPage(Page):
    title = "Well"
    tables = ("well", "bit", "rig", "roadmap")

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        hole, rig = self.keep(Form(document)), self.keep(Form(document))
        hole.add("name")
        hole.add_heading("Hole")
        hole.add_table("well")
        hole.add_heading("Bit")
        hole.add_table("bit", but=("record",))
        rig.add_table("rig", but=("stay_within",))
        title = self.keep(OptionalForm(document, ("roadmap",)))
        self._forms, self.sections = (hole, rig, title), MarkedTabs()
        self.sections.add_section("Hole and bit", hole, fill=False)
        self.sections.add_section("Rig", rig, fill=False)
        table = describe(title.base)
        self.sections.add_section(table.label, sentence(table.help), title, fill=False)
        self.column.addWidget(self.sections)

    def refresh(self) -> None:
        super().refresh()
        self.sections.mark([any(map(form.fault, form.fields)) for form in self._forms])
