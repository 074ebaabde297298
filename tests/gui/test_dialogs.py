import pytest
from PySide6.QtWidgets import QFileDialog, QLineEdit

from gui.widgets import dialogs

KINDS = ["PDF roadmap (*.pdf)", "Excel workbook (*.xlsx)"]


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("plan", "plan.xlsx"),
        ("8.5 in section", "8.5 in section.xlsx"),
        ("plan.PDF", "plan.PDF"),
        ("taken 1.5", None),
    ],
)
def test_a_name_takes_the_extension_of_the_chosen_kind(qapp, tmp_path, monkeypatch, typed, written):
    def user(dialog):
        dialog.selectNameFilter(KINDS[1])
        dialog.filterSelected.emit(KINDS[1])
        dialog.findChild(QLineEdit, "fileNameEdit").setText(typed)
        return 1

    (tmp_path / "taken 1.5.xlsx").touch()
    monkeypatch.setattr(QFileDialog, "exec", user)
    monkeypatch.setattr(dialogs, "ask", lambda *question: dialogs.Button.Cancel)
    path = dialogs.file_to_write(None, "Export", tmp_path / "well.pdf", KINDS)
    assert path == (written and tmp_path / written)
