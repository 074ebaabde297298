"""A copy of unsaved work, which outlives a crash."""

import json
import uuid
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from gui.state.document import Document
from planner.errors import InputError
from planner.files import state_folder, write_atomic
from planner.project.document import Data


@dataclass(frozen=True)
class Abandoned:
    """Work that a window left behind. The lock keeps other windows from offering it as well."""

    file: Path
    lock: QLockFile
    text: str
    data: Data
    path: Path | None

    def discard(self) -> None:
        with suppress(OSError):
            self.file.unlink()
        self.lock.unlock()


class Recovery(QObject):
    """Each window writes a file of its own, and holds a lock on it for as long as it lives."""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.file = state_folder() / "recovery" / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_for(self.file)
        self._timer = QTimer(self, singleShot=True, interval=700)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)

    def write(self) -> bool:
        """Bring the copy up to date now. False if it could not be written."""
        document = self.document
        try:
            if not document.modified:
                self.file.unlink(missing_ok=True)
                return True
            self.file.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            path = str(document.path) if document.path else None
            content = {"text": document.text, "data": document.data, "path": path}
            write_atomic(self.file, json.dumps(content))
        except (OSError, InputError):
            return False
        return True

    def close(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self.file.unlink()
        self._lock.unlock()

    def abandoned(self) -> Abandoned | None:
        """The newest copy whose window is gone."""
        with suppress(OSError):
            for file in sorted(self.file.parent.glob("*.json"), key=lambda f: -f.stat().st_mtime):
                lock = _lock_for(file)
                if file == self.file or not lock.tryLock(0):
                    continue
                with suppress(OSError, ValueError, LookupError, TypeError):
                    kept = json.loads(file.read_bytes())
                    path = Path(kept["path"]) if kept["path"] else None
                    return Abandoned(file, lock, str(kept["text"]), dict(kept["data"]), path)
                lock.unlock()
        return None

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()


def _lock_for(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock
