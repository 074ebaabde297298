"""What a worker is doing, and a way to stop it."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QToolButton, QWidget

from gui.state.worker import Worker
from gui.widgets.text import plain_label


class Activity(QWidget):
    """It appears only for work that lasts long enough to be noticed."""

    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self.worker = worker
        self.message, self.bar = plain_label(), QProgressBar(textVisible=False)
        self.button = QToolButton()
        self.button.setText("Cancel")
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.bar.setFixedSize(140, 12)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.message, self.bar, self.button):
            row.addWidget(widget)
        # The bar that holds it must not change height as it comes and goes.
        self.button.setFixedHeight(self.fontMetrics().height() + 2)
        self.button.setAutoRaise(True)
        self._delay = QTimer(self, singleShot=True, interval=300)
        self._delay.timeout.connect(self.show)
        self.button.clicked.connect(self.cancel)
        worker.progressed.connect(self._show_progress)
        worker.busy_changed.connect(self._show_busy)
        self.hide()

    def cancel(self) -> None:
        self.worker.cancel()

    def _show_busy(self, busy: bool) -> None:
        if busy:
            self._show_progress("Starting", None)
            self._delay.start()
        else:
            self._delay.stop()
            self.hide()

    def _show_progress(self, message: str, share: float | None) -> None:
        self.message.setText(f"{message} …")
        self.bar.setRange(0, 0 if share is None else 1000)
        self.bar.setValue(round(1000 * (share or 0)))
