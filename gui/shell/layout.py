"""The window's size and the places of its dividers, kept from one run to the next."""

from collections.abc import Iterable

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtWidgets import QSplitter, QWidget

_ROOMY = QSize(1600, 960)
_FRAME = QSize(20, 60)
"""Room for the title bar and borders, whose size is not known until the window is shown."""


def show_window(window: QWidget, settings: QSettings) -> None:
    """At first, a small screen is filled: the status bar must not fall off its lower edge."""
    size = (window.screen().availableSize() - _FRAME).boundedTo(_ROOMY)
    window.resize(size)
    if settings.contains("layout/window"):
        window.restoreGeometry(settings.value("layout/window"))
    elif size != _ROOMY:
        window.setWindowState(Qt.WindowState.WindowMaximized)
    window.show()


def restore_dividers(workspace: QSplitter, settings: QSettings) -> None:
    for key, splitter in _splitters([workspace]).items():
        if settings.contains(key):
            splitter.restoreState(settings.value(key))


def save(window: QWidget, workspaces: Iterable[QSplitter], settings: QSettings) -> None:
    settings.setValue("layout/window", window.saveGeometry())
    for key, splitter in _splitters(workspaces).items():
        settings.setValue(key, splitter.saveState())
    settings.sync()


def _splitters(workspaces: Iterable[QSplitter]) -> dict[str, QSplitter]:
    found = (each for space in workspaces for each in (space, *space.findChildren(QSplitter)))
    return {f"layout/{each.objectName()}": each for each in found if each.objectName()}
