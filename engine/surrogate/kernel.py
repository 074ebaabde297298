"""Covariance functions."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats


@dataclass(frozen=True)
class Kernel:
    """Squared-exponential covariance, k = variance · exp(−d²/2).

    d is the distance between two points after each input is divided by its lengthscale.
    """

    variance: float
    lengthscales: tuple[float, ...]

    def __call__(self, a: Floats, b: Floats) -> Floats:
        """Covariances between the rows of ``a`` and of ``b``."""
        scale = np.array(self.lengthscales)
        columns = zip((a / scale).T, (b / scale).T, strict=True)
        return self.variance * np.exp(-0.5 * sum((p[:, None] - q) ** 2 for p, q in columns))
