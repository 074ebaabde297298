"""What each of Bitrun's programs does first."""

import os


def prepare_process() -> None:
    """Call this before NumPy is imported. Child processes inherit the effect."""
    # The matrices are small, so more threads only add waiting and change the last digits.
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
