"""Fit a warped GP: choose its scale and terms, and allow for how few the observations are.

Importing this module imports GPy, which is slow.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.progress import Progress, silent
from engine.surrogate.allowance import scale_variances, with_allowance
from engine.surrogate.estimation import LEAST_NOISE, estimate
from engine.surrogate.model import Hyperparameters, Scale, Standardiser, WarpedGP
from engine.surrogate.validation import leave_one_out

OBSERVATIONS_PER_TERM = 8
"""A tanh term has three parameters, and is tried only with this many observations for each."""

MOST_SEARCHED = 200
"""The search costs n³ at each step, so it sees at most this many observations."""

ASSUMED_SCATTER = 0.1
"""The relative scatter given to observations that are all the same, and so show none."""


@dataclass(frozen=True, eq=False)
class _Candidate:
    """A fit, with its allowance, and the log density it gives each left-out observation."""

    parameters: Hyperparameters
    scores: Floats
    stays_positive: bool

    @property
    def most_terms_worth_trying(self) -> int:
        """One more, unless the noise is at its floor and so nothing is left to explain."""
        exact = self.parameters.noise_variance < 2 * LEAST_NOISE
        return len(self.parameters.terms) + (not exact)

    def beats(self, simpler: "_Candidate") -> bool:
        """Whether the gain is two standard errors clear of what extra parameters bring anyway.

        The left-out observations helped to set the parameters, which flatters the total score by
        about 1 for each.
        """
        gains = self.scores - simpler.scores
        extra = 3 * (len(self.parameters.terms) - len(simpler.parameters.terms))
        return bool(gains.sum() - max(extra, 1) > 2 * gains.std() * np.sqrt(len(gains)))


def fit(
    x: ArrayLike,
    y: ArrayLike,
    *,
    scales: Sequence[Scale] = ("log", "linear"),
    min_terms: int = 0,
    max_terms: int = 2,
    progress: Progress = silent,
) -> Hyperparameters:
    """Hyperparameters for ``WarpedGP(x, y, ...)``, to six digits, with the allowance included.

    Fewer terms, and then scales listed earlier, are kept unless another model predicts left-out
    observations clearly better. The log scale is tried only if every y is positive. If it is
    also listed first, a linear fit must keep its 1 % quantile positive over the range of x. The
    order of the rows and the units of x and y make no difference. ``min_terms`` insists on a warp.

    Raises ValueError unless there are two or more finite pairs and a scale that suits them.
    """
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if x.ndim != 1 or x.shape != y.shape or len(x) < 2 or not np.isfinite([x, y]).all():
        raise ValueError("a fit needs two or more pairs of finite numbers")
    if not scales or not set(scales) <= {"log", "linear"} or min(min_terms, max_terms) < 0:
        raise ValueError("a fit needs a log or linear scale, and zero or more terms")
    scales = [scale for scale in scales if scale == "linear" or y.min() > 0]
    if not scales:
        raise ValueError("a log scale needs values above zero")
    order = np.lexsort((y, x))
    x, y = x[order], y[order]
    if np.ptp(y) <= 1e-9 * np.abs(y).max():
        return _rounded(_level(x, y, "log" if "log" in scales else "linear"))

    most = max(min(max_terms, len(x) // OBSERVATIONS_PER_TERM), min_terms)
    forms = list(product(range(min_terms, most + 1), scales))
    best: _Candidate | None = None
    for done, (terms, scale) in enumerate(forms):
        if best is not None and terms > best.most_terms_worth_trying:
            break
        message = f"Fitting a {scale} scale with {terms} tanh term{'' if terms == 1 else 's'}"
        gp = _best_fit(x, y, scale, terms, partial(progress, message, done / len(forms)))
        candidate = _candidate(gp)
        if scales[0] == "log" and not candidate.stays_positive:
            continue
        if best is None or candidate.beats(best):
            best = candidate
    assert best is not None  # Only linear fits are passed over, and only beside a log one.
    return _rounded(best.parameters)


def _best_fit(x: Floats, y: Floats, scale: Scale, terms: int, tick: Callable[[], None]) -> WarpedGP:
    """The most probable model of one form, without the allowance, for sorted observations."""
    rows = np.linspace(0, len(x) - 1, min(len(x), MOST_SEARCHED)).round().astype(int)
    # Rounding hides the last bits, which are all that a change of units leaves behind.
    inputs, outputs = (
        Standardiser.of(values)(values)[rows].round(7) + 0.0
        for values in (x, np.log(y) if scale == "log" else y)
    )
    gp = WarpedGP(x, y, estimate(inputs, outputs, scale, terms, tick))
    if len(rows) < len(x):
        # The overall variance has a closed form, so every observation has its say in that.
        tick()
        factor = float(gp.posterior.values @ gp.posterior.weights) / len(x)
        factor = max(factor, LEAST_NOISE / gp.noise_variance)
        gp = WarpedGP(x, y, scale_variances(gp.hyperparameters, factor))
    tick()
    return gp


def _candidate(best_fit: WarpedGP) -> _Candidate:
    gp = WarpedGP(best_fit.x, best_fit.y, with_allowance(best_fit))
    lowest = gp.quantile(np.linspace(gp.x[0], gp.x[-1], 50), 0.01).min()
    positive = gp.logarithmic or bool(lowest > 0)
    return _Candidate(gp.hyperparameters, leave_one_out(gp).log_densities, positive)


def _level(x: Floats, y: Floats, scale: Scale) -> Hyperparameters:
    """A level curve through observations that are all the same."""
    values = np.log(y) if scale == "log" else y
    scatter = ASSUMED_SCATTER * (1.0 if scale == "log" else abs(float(y[0])) or 1.0)
    variance = (scatter / Standardiser.of(values).deviation) ** 2
    return with_allowance(WarpedGP(x, y, Hyperparameters(scale, variance, 3.0, variance)))


def _rounded(parameters: Hyperparameters) -> Hyperparameters:
    """Short enough to write in a file and read back unchanged."""

    def short(value: float) -> float:
        return float(f"{value:.6g}")

    return replace(
        parameters,
        kernel_variance=short(parameters.kernel_variance),
        lengthscale=short(parameters.lengthscale),
        noise_variance=short(parameters.noise_variance),
        terms=tuple((short(a), short(b), short(c)) for a, b, c in parameters.terms),
    )
