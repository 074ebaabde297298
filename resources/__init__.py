"""Files that ship with Bitrun."""

from pathlib import Path

FOLDER = Path(__file__).parent
