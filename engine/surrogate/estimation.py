"""The most probable hyperparameters of one form of model. Only this module imports GPy."""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import GPy
import numpy as np
from GPy.util.warping_functions import TanhFunction
from scipy.optimize import minimize

from engine.arrays import Floats
from engine.surrogate.model import Hyperparameters, Scale


class Prior(NamedTuple):
    """A normal prior, cut off at two bounds, on a parameter or on its logarithm."""

    centre: float
    width: float
    low: float
    high: float
    logarithmic: bool = True

    @classmethod
    def positive(cls, median: float, width: float, low: float, high: float) -> "Prior":
        """A log-normal prior. ``width`` is the standard deviation of the logarithm."""
        return cls(np.log(median), width, np.log(low), np.log(high))


LEAST_NOISE = 1e-4
"""The floor on the noise variance: a scatter of 1 % of the spread of the observations."""

# All on standardised data, where the inputs span about 3.5. Where a few observations leave it
# open, these favour a steady trend with scatter over a curve that bends to meet each one.
KERNEL_VARIANCE = Prior.positive(10.0, 1.0, 1e-2, 1e3)
LENGTHSCALE = Prior.positive(3.0, 0.6, 0.15, 30.0)
NOISE_VARIANCE = Prior.positive(0.15, 2.0, LEAST_NOISE, 1e2)
TERM = (
    Prior.positive(0.5, 1.0, 1e-2, 5.0),
    Prior.positive(1.5, 0.7, 0.2, 6.0),
    Prior(0.0, 1.0, -3.0, 3.0, logarithmic=False),
)

STARTS = 4


def estimate(
    x: Floats, y: Floats, scale: Scale, terms: int, tick: Callable[[], None]
) -> Hyperparameters:
    """Maximise GPy's marginal likelihood times the priors, for standardised x and y.

    The first start is the priors' centre and the rest are seeded draws from them. The warp's
    slope stays 1, since the variances already set the latent scale. ``tick`` is called at every
    step and may raise.

    L-BFGS-B is called here rather than through GPy's ``optimize_restarts``, which draws from
    NumPy's global generator, cannot be cancelled and has no priors with bounds.
    """
    priors = [KERNEL_VARIANCE, LENGTHSCALE, NOISE_VARIANCE, *TERM * terms]
    centre, width, low, high, logarithmic = (np.array(part) for part in zip(*priors, strict=True))
    size = len(priors)

    def natural(point: Floats) -> Floats:
        return np.where(logarithmic, np.exp(point), point)

    def objective(point: Floats) -> tuple[float, Floats]:
        tick()
        values = natural(point)
        model[:size] = values
        gradient = model.gradient[:size] * np.where(logarithmic, values, 1)
        distance = (point - centre) / width
        return distance @ distance / 2 - float(model.log_likelihood()), distance / width - gradient

    starts = centre + width * np.random.default_rng(0).standard_normal((STARTS, size))
    starts[0] = centre
    # Terms that start alike would stay alike.
    starts[0, 5::3] = np.linspace(-1.5, 1.5, terms + 2)[1:-1]
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        model = _model(x, y, terms)
        results = [
            minimize(
                objective,
                np.clip(start, low, high),
                jac=True,
                method="L-BFGS-B",
                bounds=list(zip(low, high, strict=True)),
                options={"maxfun": 150, "ftol": 1e-8},
            )
            for start in starts
        ]
    best = natural(min(results, key=lambda result: result.fun).x)
    variance, lengthscale, noise = best[:3].tolist()
    found = tuple((a, b, c) for a, b, c in best[3:].reshape(-1, 3).tolist())
    return Hyperparameters(scale, variance, lengthscale, noise, terms=found)


def _model(x: Floats, y: Floats, terms: int) -> GPy.core.GP:
    """Its parameters are the kernel variance, lengthscale, noise, each (a, b, c), and slope."""
    kernel = GPy.kern.RBF(1)
    if not terms:
        return GPy.models.GPRegression(x[:, None], y[:, None], kernel)
    return GPy.models.WarpedGP(x[:, None], y[:, None], kernel, TanhFunction(terms))
