"""The main window: menus, the toolbar, the status bar, and the workspace between them."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QMimeData, QSettings, QSize, Qt, QUrl, Signal
from PySide6.QtGui import (
    QAction,
    QActionGroup,
    QCloseEvent,
    QDesktopServices,
    QDragEnterEvent,
    QDropEvent,
    QKeySequence,
)
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QMenu,
    QMessageBox,
    QSplitter,
    QStackedWidget,
    QToolButton,
    QWidgetAction,
)

import planner
from gui.activity import Activity
from gui.crashes import CrashReporter
from gui.document import Document, ProjectKind
from gui.drilling import DrillingWorkspace
from gui.exchange import Exchange
from gui.filing import Filing
from gui.text import menu_text
from gui.theme import theme
from gui.worker import Worker
from gui.workspace import Workspace
from planner.examples import EXAMPLES
from planner.files import state_folder
from planner.views.words import one_line

Key = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    crashed = Signal(str)

    def __init__(self, settings: QSettings, synchronous: bool = False) -> None:
        super().__init__()
        self.settings = settings
        self.document, self.worker = Document(self), Worker(self, synchronous)
        self.worker.start("planner.live")
        self.workspaces: dict[ProjectKind, Workspace] = {}
        self._stack = QStackedWidget()
        self._drilling = DrillingWorkspace(self.document, self.worker)
        self._drilling_actions: list[QAction] = []
        self._adopt(self._drilling)
        self.filing = Filing(self, self.document, settings, lambda: self.workspace.editors.commit())
        self.exchange = Exchange(self, self.filing, synchronous)
        self.activity = Activity(self.worker)
        self.setCentralWidget(self._stack)
        self.statusBar().addPermanentWidget(Activity(self.exchange.writer))
        self.statusBar().addPermanentWidget(self.activity)
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.toolbar = self.addToolBar("Tools")
        self.toolbar.setMovable(False)
        self._build_file_menu(self.menuBar().addMenu("&File"))
        self._build_edit_menu(self.menuBar().addMenu("&Edit"))
        self._build_view_menu(self.menuBar().addMenu("&View"))
        self._build_plan_menu(self.menuBar().addMenu("&Plan"))
        self._build_help_menu(self.menuBar().addMenu("&Help"))

        self.document.loaded.connect(self._build_workspace)
        # Not on loading: a field that loses the focus then may still hold the last project's text.
        self.document.changed.connect(self._show_workspace)
        self.document.changed.connect(self._retitle)
        self.document.undo_stack.cleanChanged.connect(self._show_clean)
        self.filing.saved.connect(self._retitle)
        self.filing.saved.connect(lambda: self.statusBar().showMessage("Saved.", 3000))
        self.exchange.exported.connect(lambda text: self.statusBar().showMessage(text, 8000))
        self.crashes = CrashReporter(self, self.filing.recovery.write)
        self.crashed.connect(self.crashes.report)
        for worker in self.findChildren(Worker):
            worker.crashed.connect(self.crashed)
        self._restore_layout()

    @property
    def workspace(self) -> Workspace:
        """The workspace in front, which is that of the open project's kind."""
        return self.workspaces[self.document.kind]

    def _adopt(self, workspace: Workspace) -> None:
        self.workspaces[workspace.kind] = workspace
        self._stack.addWidget(workspace)

    def _build_workspace(self) -> None:
        if self.document.kind not in self.workspaces:
            from gui.production import ProductionWorkspace

            self._adopt(ProductionWorkspace(self.document, self.worker))
            self._restore_splitters()

    def _show_workspace(self) -> None:
        if self._stack.currentWidget() is not self.workspace:
            self._stack.setCurrentWidget(self.workspace)
            for action in self._drilling_actions:
                action.setVisible(self._drilling.active)

    def _add(self, menu: QMenu, text: str, slot: Callable[[], Any], keys: Any = None) -> QAction:
        action = menu.addAction(text)
        action.triggered.connect(lambda: slot())
        if keys is not None:
            action.setShortcut(keys)
        return action

    def _build_file_menu(self, menu: QMenu) -> None:
        filing = self.filing
        new = self._add(menu, "&New", filing.new, Key.New)
        self._add(menu, "New &production project", filing.new_production)
        open_ = self._add(menu, "&Open…", filing.open, Key.Open)
        self.recent_menu = menu.addMenu("Open &recent")
        examples = menu.addMenu("Open e&xample")
        for name, description in EXAMPLES.items():
            self._add(examples, description, partial(filing.open_example, name))
        menu.addSeparator()
        save = self._add(menu, "&Save", filing.save, Key.Save)
        self._add(menu, "Save &as…", filing.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        imports = menu.addMenu(self.exchange.menu)
        export = self._add(menu, "&Export…", lambda: self.exchange.export(self.workspace), "Ctrl+E")
        menu.addSeparator()
        self._add(menu, "&Quit", self.close, "Ctrl+Q")
        menu.aboutToShow.connect(self._list_recent)
        self.toolbar.addActions([new, open_, save, imports, export])
        if isinstance(button := self.toolbar.widgetForAction(imports), QToolButton):
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)

    def _build_edit_menu(self, menu: QMenu) -> None:
        stack = self.document.undo_stack
        undo, redo = stack.createUndoAction(self, "&Undo"), stack.createRedoAction(self, "&Redo")
        undo.setShortcuts(Key.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        undo.setIconText("Undo")
        redo.setIconText("Redo")
        menu.addActions([undo, redo])
        self.toolbar.addSeparator()
        self.toolbar.addActions([undo, redo])

    def _build_view_menu(self, menu: QMenu) -> None:
        self.unit_actions, units = {}, QActionGroup(self)
        self._drilling_actions.append(self.toolbar.addSeparator())
        for name, keys in (("metric", "Ctrl+1"), ("field", "Ctrl+2")):
            action = self._add(menu, f"&{name.title()} units", partial(self._use_units, name), keys)
            action.setCheckable(True)
            action.setIconText(name.title())
            self.toolbar.addAction(units.addAction(action))
            self.unit_actions[name] = action
        self.document.units_changed.connect(self._show_units)
        menu.addSeparator()
        self.dark = menu.addAction("&Dark theme")
        self.dark.setCheckable(True)
        system = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.dark.setChecked(bool(self.settings.value("dark", system, bool)))
        theme.use(self.dark.isChecked())
        self.dark.toggled.connect(self._use_theme)
        whole = self._add(
            menu, "Show the &whole well", self._drilling.tracks.show_whole_well, "Ctrl+0"
        )
        self._drilling_actions += [*self.unit_actions.values(), whole]

    def _build_plan_menu(self, menu: QMenu) -> None:
        self._add(menu, "Plan &again", lambda: self.workspace.recompute(), "F5")
        self._add(menu, "&Cancel", self.activity.cancel, "Ctrl+.")
        menu.addSeparator()
        tools = self._drilling.tools
        menu.addActions([tool for tool in tools if not isinstance(tool, QWidgetAction)])
        self._drilling_actions += [self.toolbar.addSeparator(), *tools]
        self.toolbar.addActions(tools)

    def _build_help_menu(self, menu: QMenu) -> None:
        self._add(menu, "Show the folder of the error &log", lambda: _reveal(state_folder()))
        notices = Path(sys.executable).with_name("THIRD-PARTY-NOTICES.txt")
        if notices.is_file():
            self._add(menu, "&Third-party notices", lambda: _reveal(notices))
        self._add(menu, "&About Bitrun", self._about)

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        for path in self.filing.recent:
            self._add(self.recent_menu, menu_text(str(path)), partial(self.filing.open, path))
        self.recent_menu.setEnabled(bool(self.filing.recent))

    def _use_units(self, units: str) -> None:
        self.workspace.editors.commit()
        self.document.show_units(units)

    def _show_units(self) -> None:
        self.unit_actions[self.document.units].setChecked(True)

    def _use_theme(self, dark: bool) -> None:
        self.settings.setValue("dark", dark)
        theme.use(dark)

    def _retitle(self) -> None:
        document = self.document
        name = one_line(str(document.data.get("name", ""))).replace("[*]", "[*][*]")
        file = document.path.name.replace("[*]", "[*][*]") if document.path else "not saved"
        self.setWindowTitle(f"{name[:80]} – {file}[*] – Bitrun")

    def _show_clean(self, clean: bool) -> None:
        self.setWindowModified(not clean)

    def _about(self) -> None:
        QMessageBox.about(
            self,
            "About Bitrun",
            f"<b>Bitrun {planner.__version__}</b><p>Plans weight on bit, rotary speed and trips, "
            "so that a well takes the least time and its mud motors survive.</p><p>It builds on "
            "Wiebe, Cecílio, Dunlop and Misener (arXiv:2006.08222). It does not model bit wear, "
            "vibration, hydraulics or sliding.</p>"
            "<p>MIT licence. Uses Qt, © The Qt Company Ltd, under the LGPL v3.</p>",
        )

    def _splitters(self, *workspaces: Workspace) -> dict[str, QSplitter]:
        found = (each for space in workspaces for each in (space, *space.findChildren(QSplitter)))
        named = (each for each in found if each.objectName())
        return {f"layout/{splitter.objectName()}": splitter for splitter in named}

    def _restore_layout(self) -> None:
        self.resize(self.screen().availableSize().boundedTo(QSize(1600, 960)))
        if self.settings.contains("layout/window"):
            self.restoreGeometry(self.settings.value("layout/window"))
        self._restore_splitters()

    def _restore_splitters(self) -> None:
        for key, splitter in self._splitters(self.workspace).items():
            if self.settings.contains(key):
                splitter.restoreState(self.settings.value(key))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.exchange.writer.busy:
            self.statusBar().showMessage("An export is being written. Wait, or cancel it.", 4000)
        if self.exchange.writer.busy or not self.filing.may_leave():
            event.ignore()
            return
        self.settings.setValue("layout/window", self.saveGeometry())
        for key, splitter in self._splitters(*self.workspaces.values()).items():
            self.settings.setValue(key, splitter.saveState())
        self.settings.sync()
        self.filing.recovery.close()
        for worker in self.findChildren(Worker):
            worker.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.acceptProposedAction()
            if path.suffix.lower() == ".las" and self._drilling.active:
                self.exchange.open("log", path)
            else:
                self.filing.open(path)


def _reveal(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(path))


def _dropped_file(mime: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in mime.urls() if url.isLocalFile()), None)
