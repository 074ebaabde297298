"""The risk a plan may take, and the latent ellipsoid that stands for it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri, ndtri

from engine.arrays import Floats

Method = Literal["calibrated", "a-priori", "published", "nominal"]
DrillingMethod = Literal[Method, "expected-time"]
"""The last asks for no confidence, and so has no ellipsoid."""
Scatter = Literal["per-motor", "per-segment"]


@dataclass(frozen=True)
class Risk:
    """A confidence, the rule that turns it into a radius, and how the noise is shared."""

    method: DrillingMethod = "calibrated"
    confidence: float = 0.95
    scatter: Scatter = "per-motor"

    @property
    def has_ellipsoid(self) -> bool:
        """Whether a plan must hold throughout an ellipsoid."""
        return self.method != "expected-time"

    def radius(self, constraints: int, terms: ArrayLike) -> Floats:
        """Radius of the ellipsoid for one of several constraints, each a sum of ``terms``.

        For ``calibrated`` this is only where the search starts: the radius that would be exact
        for independent Gaussian constraints.
        """
        terms = np.asarray(terms, dtype=float)
        failure = (1 - self.confidence) / constraints
        if self.method == "a-priori":
            return np.sqrt(chdtri(np.maximum(terms, 1), failure))
        radius = {
            "calibrated": max(0.0, ndtri(self.confidence ** (1 / constraints))),
            "published": np.sqrt(max(0.0, -ndtri(failure))),
            "nominal": 0.0,
            "expected-time": 0.0,
        }[self.method]
        return np.full_like(terms, radius)
