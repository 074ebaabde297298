"""The first use of the engine, whose plain name a user's own module may have taken."""

import sys
from importlib.util import find_spec
from pathlib import Path


def _engine_file() -> str | None:
    if "engine" in sys.modules:
        return getattr(sys.modules["engine"], "__file__", None)
    return spec.origin if (spec := find_spec("engine")) else None


_found = _engine_file()
if _found and Path(_found).resolve().parent != Path(__file__).resolve().parents[2] / "engine":
    raise ImportError(f"{_found} hides Bitrun's own package named engine, so rename or move it.")

from engine.lazy import lazy_names  # noqa: E402

__all__ = ["lazy_names"]
