import pytest
from PySide6.QtCore import QEvent


@pytest.fixture(autouse=True)
def free_closed_windows(qapp):
    """With no event loop to delete them, they would be restyled for every later window."""
    yield
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
