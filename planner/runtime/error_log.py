"""The log of unexpected errors, for the user to send with a report."""

import platform
from datetime import datetime
from pathlib import Path

from planner.files import state_folder
from planner.runtime import VERSION

_MOST_BYTES = 1_000_000


def log_path() -> Path:
    return state_folder() / "bitrun.log"


def record(details: str) -> str:
    """Add to the log, and return a sentence that says where it is."""
    path, now = log_path(), datetime.now().astimezone().isoformat(timespec="seconds")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        full = path.exists() and path.stat().st_size > _MOST_BYTES
        with path.open("w" if full else "a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"--- {now}, Bitrun {VERSION}, {platform.platform()}\n{details}\n")
    except OSError as error:
        return f"The details could not be written to {path}: {error.strerror}."
    return f"The details are in {path}"
