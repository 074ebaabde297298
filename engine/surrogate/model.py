"""Warped Gaussian processes, in the caller's own units."""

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


class Surrogate:
    """A curve or surface, as a Gaussian process of warped values.

    y, or its logarithm, is standardised by ``y_scale`` and warped into a latent value, of which
    ``posterior`` is the process. Inputs are standardised by ``x_scale``.
    """

    def __init__(
        self,
        posterior: Posterior,
        warp: Warp,
        x_scale: Standardiser,
        y_scale: Standardiser,
        logarithmic: bool,
    ) -> None:
        self.posterior, self.warp, self.logarithmic = posterior, warp, logarithmic
        self.x_scale, self.y_scale = x_scale, y_scale

    @property
    def noise_variance(self) -> float:
        """Latent variance of one observation about the curve."""
        return self.posterior.noise_variance

    @property
    def is_warped(self) -> bool:
        """False if the values themselves are normally distributed."""
        return self.logarithmic or any(a * b > 0 for a, b, _ in self.warp.terms)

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
        return self.posterior.mean(self.points(x))

    def covariance(self, x: ArrayLike) -> Floats:
        """Latent covariance of the curve, without the noise."""
        return self.posterior.covariance(self.points(x))

    def quantile(self, x: ArrayLike, level: float) -> Floats:
        """The value that a new observation at x stays below with probability ``level``."""
        variance = self.posterior.variance(self.points(x)) + self.noise_variance
        return self.from_latent(self.mean(x) + ndtri(level) * np.sqrt(variance))

    def points(self, x: ArrayLike) -> Floats:
        """Standardised inputs, one point to a row."""
        return self.x_scale(x).reshape(-1, self.posterior.points.shape[1])


class WarpedGP(Surrogate):
    """The curve behind noisy observations (x, y) of one input."""

    def __init__(self, x: ArrayLike, y: ArrayLike, hyperparameters: Hyperparameters) -> None:
        self.x: Floats = np.array(x, dtype=float)
        self.y: Floats = np.array(y, dtype=float)
        self.hyperparameters = fit = hyperparameters
        logarithmic, warp = fit.scale == "log", Warp(fit.slope, fit.terms)
        values = np.log(self.y) if logarithmic else self.y
        x_scale = Standardiser.of(self.x)
        y_scale = Standardiser.of(values, 1.0 if logarithmic else abs(float(values[0])) or 1.0)
        kernel, points = Kernel(fit.kernel_variance, (fit.lengthscale,)), x_scale(self.x)[:, None]
        posterior = Posterior(kernel, fit.noise_variance, points, warp(y_scale(values)))
        super().__init__(posterior, warp, x_scale, y_scale, logarithmic)
