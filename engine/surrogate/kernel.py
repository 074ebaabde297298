"""Covariance functions."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from engine.arrays import Floats

Family = Literal["squared-exponential", "matern-1/2", "matern-3/2", "matern-5/2"]


@dataclass(frozen=True)
class Kernel:
    """A covariance that falls with d, the distance after each input is divided by its lengthscale.

    The equations are 4.9 and 4.17 of Rasmussen and Williams (2006).
    """

    variance: float
    lengthscales: tuple[float, ...]
    family: Family = "squared-exponential"

    def __call__(self, a: Floats, b: Floats) -> Floats:
        """Covariances between the rows of ``a`` and of ``b``."""
        scale = np.array(self.lengthscales)
        columns = zip((a / scale).T, (b / scale).T, strict=True)
        return self.at_distance(sum((p[:, None] - q) ** 2 for p, q in columns), np)

    def at_distance(self, squared: Any, maths: Any) -> Any:
        """The covariance at d², using the ``exp`` and ``sqrt`` of NumPy or of Pyomo."""
        if self.family == "squared-exponential":
            return self.variance * maths.exp(-0.5 * squared)
        # The root has no derivative at zero, which a solver needs.
        distance = maths.sqrt(squared + 1e-16)
        if self.family == "matern-1/2":
            return self.variance * maths.exp(-distance)
        if self.family == "matern-3/2":
            reach = math.sqrt(3) * distance
            return self.variance * (1 + reach) * maths.exp(-reach)
        reach = math.sqrt(5) * distance
        return self.variance * (1 + reach + 5 / 3 * squared) * maths.exp(-reach)
