"""The allowance for few observations: a best fit claims more than they prove."""

from dataclasses import replace

from scipy.special import ndtri, stdtrit

from engine.surrogate.model import Hyperparameters, WarpedGP

TAIL = 0.95 ** (1 / 3)
"""The quantile that is made right: each motor's share of a 95 % plan with three runs."""

CHOICES = 1.0
"""Degrees of freedom charged for choosing the lengthscale, and then the best-looking input."""

FEWEST = 2.0
"""With fewer degrees of freedom than this, the noise rests on its prior, not on the data."""


def degrees_of_freedom(gp: WarpedGP) -> float:
    """What is left to estimate the noise from, after the curve, the warp and the choices.

    The curve leaves n − tr(K(K + σ²I)⁻¹) = σ² tr((K + σ²I)⁻¹), and each tanh term takes three.
    """
    _, variances = gp.posterior.leave_one_out()
    residual = float(gp.noise_variance * (1 / variances).sum())
    return max(residual - 3 * len(gp.hyperparameters.terms) - CHOICES, FEWEST)


def with_allowance(gp: WarpedGP) -> Hyperparameters:
    """Widen a best fit until its normal tail meets Student's t at ``TAIL``.

    A Gaussian process whose overall variance is estimated predicts with Student's t. Multiplying
    the kernel and noise variances alike widens every prediction and leaves the median as it is.
    """
    widening = float(stdtrit(degrees_of_freedom(gp), TAIL) / ndtri(TAIL))
    return scale_variances(gp.hyperparameters, widening**2)


def scale_variances(parameters: Hyperparameters, factor: float) -> Hyperparameters:
    """The same median curve, with every latent variance multiplied by ``factor``."""
    return replace(
        parameters,
        kernel_variance=parameters.kernel_variance * factor,
        noise_variance=parameters.noise_variance * factor,
    )
