"""Warped Gaussian processes, as numbers and as Pyomo expressions."""

from typing import TYPE_CHECKING

from engine.lazy import lazy_names
from engine.surrogate.conversion import from_gpy
from engine.surrogate.kernel import Kernel
from engine.surrogate.model import Hyperparameters, Surrogate, WarpedGP
from engine.surrogate.posterior import Posterior
from engine.surrogate.warp import Warp

if TYPE_CHECKING:
    from engine.surrogate.expressions import GPExpressions
    from engine.surrogate.fitting import fit

__all__ = [
    "GPExpressions",
    "Hyperparameters",
    "Kernel",
    "Posterior",
    "Surrogate",
    "Warp",
    "WarpedGP",
    "fit",
    "from_gpy",
]

__getattr__ = lazy_names(
    __name__,
    {"engine.surrogate.expressions": ("GPExpressions",), "engine.surrogate.fitting": ("fit",)},
)
