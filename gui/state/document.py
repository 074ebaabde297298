"""The open project: its data as the user wrote it, its faults, and its undo stack."""

from pathlib import Path
from typing import Any, Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from planner.errors import Fault, InputError, KeyPath
from planner.forms.labels import fault_reason
from planner.project import Project
from planner.project.document import Data
from planner.project.kinds import parse_any
from planner.project.paths import value_at, with_value
from planner.project.production import is_production

ProjectKind = Literal["drilling", "production"]


class Document(QObject):
    """``data`` is never changed in place: each edit makes a new tree that shares the rest.

    So ``is`` tells whether a part has changed. The data may hold whatever the user typed, in
    which case ``faults`` says what is wrong and ``project`` is None.
    """

    changed = Signal()
    """After each edit, undo, redo or load."""
    loaded = Signal()
    """Just before ``changed``, when another project has replaced this one."""
    units_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.path: Path | None = None
        self.text = ""
        """The file as last read or saved, whose comments a save keeps."""
        self.data: Data = {}
        self.kind: ProjectKind = "drilling"
        self.project: Project | None = None
        """The checked project, if it is a drilling project."""
        self.faults: tuple[Fault, ...] = ()

    @property
    def units(self) -> str:
        """Those of the screen and of every export. Values stay in the units they were typed in."""
        return "field" if self.data.get("units") == "field" else "metric"

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    def load(self, text: str, data: Data, path: Path | None = None) -> None:
        self.undo_stack.clear()
        self.text, self.path = text, path
        self.kind = "production" if is_production(data) else "drilling"
        self._check(data)
        self.loaded.emit()
        self.changed.emit()
        self.units_changed.emit()

    def value(self, path: KeyPath, default: Any = None) -> Any:
        return value_at(self.data, path, default)

    def set(self, path: KeyPath, value: Any, label: str, gesture: object = None) -> None:
        """Change one key as one undo step named ``label``. None removes the key.

        Successive edits with the same ``gesture`` object, such as one drag, are one step.
        """
        self.replace(with_value(self.data, path, value), label, gesture)

    def replace(self, data: Data, label: str, gesture: object = None) -> None:
        """Change any number of keys as one undo step."""
        if data != self.data:
            self.undo_stack.push(_Edit(self, data, label, gesture))

    def fault_at(self, path: KeyPath) -> str | None:
        """What is wrong at this key or below it."""
        found = (fault_reason(fault) for fault in self.faults if fault.path[: len(path)] == path)
        return next(found, None)

    def show_units(self, units: str) -> None:
        if units != self.units or self.fault_at(("units",)):
            self.set(("units",), units, f"Change to {units} units")

    def _apply(self, data: Data) -> None:
        before = self.units
        self._check(data)
        self.changed.emit()
        if self.units != before:
            self.units_changed.emit()

    def _check(self, data: Data) -> None:
        self.data = data
        try:
            checked = parse_any(data)
            self.project, self.faults = checked if isinstance(checked, Project) else None, ()
        except InputError as error:
            self.project, self.faults = None, error.faults


class _Edit(QUndoCommand):
    def __init__(self, document: Document, after: Data, label: str, gesture: object) -> None:
        super().__init__(label)
        self.document, self.before, self.after = document, document.data, after
        self.gesture = gesture

    def id(self) -> int:
        return -1 if self.gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.gesture is not self.gesture:
            return False
        self.after = other.after
        self.setObsolete(self.after == self.before)
        return True

    def redo(self) -> None:
        self.document._apply(self.after)

    def undo(self) -> None:
        self.document._apply(self.before)
