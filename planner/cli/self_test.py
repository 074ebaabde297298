"""``bitrun self-test``."""

import tempfile
import time
import traceback
from pathlib import Path

import typer

from planner.cli.console import reporting, say, show
from planner.runtime.error_log import record


def command() -> None:
    """Run each part once, and report on each. The exit status is 1 if any fails."""
    from planner.cli.installation import PARTS

    failed = 0
    for name, part in PARTS.items():
        began = time.monotonic()
        try:
            with tempfile.TemporaryDirectory(prefix="bitrun é ") as folder, reporting() as progress:
                verdict, detail = "ok", part(Path(folder), progress)
        except Exception as error:
            failed, verdict, detail = failed + 1, "FAILED", f"{type(error).__name__}: {error}"
            say(record(traceback.format_exc()))
        show(f"{verdict:7}{name:22}{time.monotonic() - began:5.1f} s  {detail}\n")
    show(f"{failed} of {len(PARTS)} parts failed.\n" if failed else "Every part works.\n")
    raise typer.Exit(1 if failed else 0)
