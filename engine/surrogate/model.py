"""A warped Gaussian process of one input, in the caller's own units."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from engine.arrays import Floats
from engine.surrogate.kernel import Kernel
from engine.surrogate.posterior import Posterior
from engine.surrogate.warp import Term, Warp

Scale = Literal["log", "linear"]


@dataclass(frozen=True)
class Hyperparameters:
    """All that a fit decides. The numbers refer to standardised data, so they have no units."""

    scale: Scale
    kernel_variance: float
    lengthscale: float
    noise_variance: float
    slope: float = 1.0
    terms: tuple[Term, ...] = ()


@dataclass(frozen=True)
class Standardiser:
    """Shifts by the mean and divides by the population standard deviation."""

    mean: float
    deviation: float

    @classmethod
    def of(cls, values: Floats, fallback: float = 1.0) -> "Standardiser":
        """``fallback`` stands for the deviation of values that are all the same."""
        return cls(float(values.mean()), float(values.std()) if np.ptp(values) else fallback)

    def __call__(self, values: ArrayLike) -> Floats:
        return (np.asarray(values, dtype=float) - self.mean) / self.deviation

    def undo(self, standard: Floats) -> Floats:
        return standard * self.deviation + self.mean


class WarpedGP:
    """The curve behind noisy observations (x, y).

    y, or its logarithm, is standardised and warped into a latent value, which is a zero-mean
    Gaussian process of the standardised x.
    """

    def __init__(self, x: ArrayLike, y: ArrayLike, hyperparameters: Hyperparameters) -> None:
        self.x: Floats = np.array(x, dtype=float)
        self.y: Floats = np.array(y, dtype=float)
        self.hyperparameters = hyperparameters
        self.warp = Warp(hyperparameters.slope, hyperparameters.terms)
        self.logarithmic = hyperparameters.scale == "log"
        self.x_scale = Standardiser.of(self.x)
        if self.logarithmic:
            self.y_scale = Standardiser.of(np.log(self.y))
        else:
            self.y_scale = Standardiser.of(self.y, abs(float(self.y[0])) or 1.0)
        kernel = Kernel(hyperparameters.kernel_variance, (hyperparameters.lengthscale,))
        self.posterior = Posterior(
            kernel, hyperparameters.noise_variance, self._points(self.x), self.to_latent(self.y)
        )

    @property
    def noise_variance(self) -> float:
        """Latent variance of one observation about the curve."""
        return self.hyperparameters.noise_variance

    def to_latent(self, y: ArrayLike) -> Floats:
        return self.warp(self.y_scale(np.log(y) if self.logarithmic else y))

    def from_latent(self, latent: ArrayLike) -> Floats:
        y = self.y_scale.undo(self.warp.inverse(latent))
        return np.exp(np.minimum(y, 200)) if self.logarithmic else y

    def latent_slope(self, y: ArrayLike) -> Floats:
        """The derivative of ``to_latent``."""
        y = np.asarray(y, dtype=float)
        standard = self.y_scale(np.log(y) if self.logarithmic else y)
        slope = self.warp.derivative(standard) / self.y_scale.deviation
        return slope / y if self.logarithmic else slope

    def mean(self, x: ArrayLike) -> Floats:
        """Latent mean."""
        return self.posterior.mean(self._points(x))

    def covariance(self, x: ArrayLike) -> Floats:
        """Latent covariance of the curve, without the noise."""
        return self.posterior.covariance(self._points(x))

    def quantile(self, x: ArrayLike, level: float) -> Floats:
        """The value that a new observation at x stays below with probability ``level``."""
        variance = self.posterior.variance(self._points(x)) + self.noise_variance
        return self.from_latent(self.mean(x) + ndtri(level) * np.sqrt(variance))

    def _points(self, x: ArrayLike) -> Floats:
        return self.x_scale(x).reshape(-1, 1)
