"""The ``bitrun-gui`` command."""

import argparse
import os
import sys
from pathlib import Path

import planner
from engine.host import InstallationError
from gui.libraries import has_display, obstacle
from planner.runtime.jobs import spawn
from planner.runtime.process import import_numpy, prepare_process


def main() -> None:
    prepare_process()
    parser = argparse.ArgumentParser(prog="bitrun-gui", description="Bitrun's desktop app.")
    parser.add_argument("project", nargs="?", type=Path, help="a project file to open")
    parser.add_argument(
        "--self-test",
        type=Path,
        metavar="PICTURE.png",
        help="plan the example, or the project, save a picture of the window, and exit",
    )
    parser.add_argument("--version", action="version", version=f"bitrun {planner.__version__}")
    arguments = parser.parse_args()
    if arguments.self_test and not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if reason := obstacle():
        sys.exit(reason)
    # The worker loads the engine while this process loads Qt.
    server = spawn("planner.live.drilling")
    import_numpy()
    try:
        from gui.shell import app
    except InstallationError as error:
        _report(str(error))
        sys.exit(str(error))

    if arguments.self_test:
        sys.exit(app.self_test(arguments.project, arguments.self_test, server))
    sys.exit(app.run(arguments.project, server))


def _report(message: str) -> None:
    """On Windows the app has no console, so a message needs a window."""
    from PySide6.QtWidgets import QApplication

    from gui.widgets.dialogs import tell

    if QApplication.instance() or QApplication(sys.argv[:1]):
        tell(None, "Bitrun cannot start.", message)


if __name__ == "__main__":
    main()
