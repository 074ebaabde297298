"""How well a model predicts each observation from the others."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from engine.arrays import Floats
from engine.surrogate.model import WarpedGP


@dataclass(frozen=True, eq=False)
class LeaveOneOut:
    """Each observation beside its prediction from the others, in the order they were given.

    ``median``, ``low`` (5 %) and ``high`` (95 %) are in the units of ``observed``.
    ``deviations`` are the misses in latent standard deviations, positive above the median.
    ``log_densities`` are those of y divided by its standard deviation, so they have no units and
    compare across scales and warps.
    """

    observed: Floats
    median: Floats
    low: Floats
    high: Floats
    deviations: Floats
    log_densities: Floats

    @property
    def mean_log_density(self) -> float:
        """The leave-one-out score. Higher is better."""
        return float(self.log_densities.mean())

    @property
    def typical_error(self) -> float:
        """The median of |predicted − observed| / |observed|, over observations other than 0."""
        usable = self.observed != 0
        errors = np.abs(self.median[usable] / self.observed[usable] - 1)
        return float(np.median(errors)) if usable.any() else 0.0

    @property
    def within_band(self) -> NDArray[np.bool_]:
        """Whether each observation lies in its 90 % band."""
        return (self.low <= self.observed) & (self.observed <= self.high)

    @property
    def inside(self) -> int:
        """How many observations lie in their 90 % band."""
        return int(self.within_band.sum())


def leave_one_out(gp: WarpedGP) -> LeaveOneOut:
    """Leave out each observation in turn, keeping the hyperparameters and the standardisation."""
    mean, variance = gp.posterior.leave_one_out()
    spread = np.sqrt(variance)
    deviations = (gp.posterior.values - mean) / spread
    unit = gp.y.std() if np.ptp(gp.y) else abs(gp.y[0]) or 1.0
    jacobian = gp.latent_slope(gp.y) * unit
    return LeaveOneOut(
        observed=gp.y,
        median=gp.from_latent(mean),
        low=gp.from_latent(mean + ndtri(0.05) * spread),
        high=gp.from_latent(mean + ndtri(0.95) * spread),
        deviations=deviations,
        log_densities=np.log(jacobian / spread) - 0.5 * (deviations**2 + np.log(2 * np.pi)),
    )
