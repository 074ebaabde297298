"""Warped Gaussian processes."""

from engine.surrogate.kernel import Kernel
from engine.surrogate.model import Hyperparameters, WarpedGP
from engine.surrogate.posterior import Posterior
from engine.surrogate.warp import Warp

__all__ = ["Hyperparameters", "Kernel", "Posterior", "Warp", "WarpedGP"]
