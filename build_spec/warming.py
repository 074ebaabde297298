"""Puts compiled kernels and the examples' fits into the frozen folder, for a quick first launch."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from engine import jit
from planner.planning import fits

_ROOT = Path(__file__).resolve().parents[1]


def warm(frozen: Path) -> None:
    """The frozen program makes them itself, in a self-test, so they are the ones it asks for."""
    with tempfile.TemporaryDirectory() as scratch:
        variables = dict([jit.PORTABLE], NUMBA_CACHE_DIR=scratch, BITRUN_HOME=scratch)
        subprocess.run([frozen / "bitrun", "self-test"], env=os.environ | variables, check=True)
        (kernels,) = Path(scratch, "kernels").iterdir()
        for made, shipped in ((kernels, jit.SHIPPED), (Path(scratch, "cache/fits"), fits.SHIPPED)):
            place = frozen / "_internal" / shipped.resolve().relative_to(_ROOT)
            place.mkdir()
            for file in made.iterdir():
                shutil.copyfile(file, place / file.name)
