"""The ``bitrun`` command. It never imports Qt."""

import sys

from planner.process import prepare_process


def main() -> None:
    prepare_process()
    from planner.cli.app import run

    sys.exit(run(sys.argv[1:]))
