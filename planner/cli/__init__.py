"""The ``bitrun`` command. It never imports Qt."""

import os
import sys


def main() -> None:
    # The matrices are small, so more threads only add waiting and change the last digits.
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    from planner.cli.app import run

    sys.exit(run(sys.argv[1:]))
