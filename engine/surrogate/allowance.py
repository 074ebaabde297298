"""The allowance for few observations: a best fit claims more than they prove."""

from dataclasses import replace

from scipy.special import ndtri, stdtrit

from engine.surrogate.model import Hyperparameters, WarpedGP

TAIL = 0.95 ** (1 / 3)
"""The quantile that is made right: each motor's share of a 95 % plan with three runs."""

PRIOR_DEGREES = 2.0
"""The observations that the prior on the noise is worth. Set by planning on known curves."""


def widening(gp: WarpedGP) -> float:
    """The factor by which a best fit's latent standard deviations fall short, at ``TAIL``.

    With n observations, the curve uses p = tr(K(K + σ²I)⁻¹) degrees of freedom, and each tanh
    term three more. The noise is estimated from the other n − p and from its prior, so a new
    observation follows Student's t rather than the normal.
    """
    count = len(gp.x)
    _, variances = gp.posterior.leave_one_out()
    used = count - float((gp.noise_variance / variances).sum()) + 3 * len(gp.hyperparameters.terms)
    student = stdtrit(max(count - used, 0) + PRIOR_DEGREES, TAIL)
    return float(student / ndtri(TAIL))


def with_allowance(gp: WarpedGP) -> Hyperparameters:
    """A best fit's hyperparameters, widened so that normal quantiles can be used as they are."""
    return scale_variances(gp.hyperparameters, widening(gp) ** 2)


def scale_variances(parameters: Hyperparameters, factor: float) -> Hyperparameters:
    """The same median curve, with every latent variance multiplied by ``factor``."""
    return replace(
        parameters,
        kernel_variance=parameters.kernel_variance * factor,
        noise_variance=parameters.noise_variance * factor,
    )
