"""Runs before PyInstaller's hooks replace these variables. Its loader keeps the library path."""

import os

from engine.host import CHANGED_WHEN_FROZEN

for name in set(CHANGED_WHEN_FROZEN) - {"LD_LIBRARY_PATH"}:
    # A worker inherits both values, and must not take the new one for the old.
    os.environ.setdefault(f"{name}_ORIG", os.environ.get(name, ""))
