"""Sums of a GP's values at given points, ready for box branching and sampling."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.robust.sampling import REACH
from engine.robust.sums import UncertainSum
from engine.surrogate.conversion import from_gpy
from engine.surrogate.model import Surrogate
from engine.surrogate.tables import InverseTable

Noise = Literal["independent", "shared", "none"]
"""Whether each term has its own draw of the GP's noise, all share one, or there is none."""


def uncertain_sum(
    gp: Any,
    inputs: ArrayLike,
    weights: ArrayLike,
    radius: float,
    noise: Noise = "independent",
    floor: float | None = None,
) -> UncertainSum:
    """Σ weightᵢ·g(inputᵢ), for ellipsoids up to ``radius``. Values below ``floor`` count as it."""
    return uncertain_sums(gp, [(inputs, weights)], radius, noise, floor)[0]


def uncertain_sums(
    gp: Any,
    parts: Sequence[tuple[ArrayLike, ArrayLike]],
    radius: float,
    noise: Noise,
    floor: float | None,
) -> list[UncertainSum]:
    """Several sums over one curve, each given by its inputs and weights."""
    gp = from_gpy(gp)
    points = np.vstack([gp.points(inputs) for inputs, _ in parts])
    mean, factor = gp.posterior.mean(points), gp.posterior.factor(points, len(points))
    factor, scatter, table = with_noise(gp, mean, factor, radius, noise, floor)
    weights = [np.array(each, dtype=float) for _, each in parts]
    ends = np.cumsum([len(each) for each in weights])[:-1]
    split = zip(weights, np.split(mean, ends), np.split(factor, ends), strict=True)
    return [UncertainSum(*each, scatter, table) for each in split]


def with_noise(
    gp: Surrogate, mean: Floats, factor: Floats, radius: float, noise: Noise, floor: float | None
) -> tuple[Floats, float, InverseTable]:
    """What a curve's mean and factor need to make sums: the full factor, own noise and h⁻¹."""
    scatter = 0.0 if noise == "none" else float(np.sqrt(gp.noise_variance))
    reach = max(1.5 * REACH, radius) * np.sqrt((factor**2).sum(axis=1) + scatter**2)
    if noise == "shared":
        factor, scatter = np.hstack([factor, np.full((len(mean), 1), scatter)]), 0.0
    table = InverseTable.of(
        lambda latent: np.maximum(gp.from_latent(latent), -np.inf if floor is None else floor),
        float((mean - reach).min()),
        float((mean + reach).max()),
    )
    return factor, scatter, table


def is_convex(total: UncertainSum, radius: float) -> bool:
    """Whether maximising the sum over the ellipsoid is a convex problem (the paper's theorem 1).

    It is if every term is concave in its latent value, as far as the ellipsoid reaches: where h
    is convex and the weights are positive, or h is concave and they are negative. The paper has
    these two cases the wrong way round. If it is, the Wolfe reformulation is exact.
    """
    table = total.inverse
    bends = np.diff(table.values, 2)
    rounding = 1e-11 * np.abs(table.values[1:-1]) + 1e-9 * np.diff(table.values)[1:]
    latents = table.start + np.arange(1, len(table.values) - 1) / table.density
    reach = radius * np.sqrt((total.factor**2).sum(axis=1) + total.own_noise**2)
    return not any(
        ((np.sign(weight) * bends > rounding) & (np.abs(latents - mean) < span)).any()
        for weight, mean, span in zip(total.weights, total.mean, reach, strict=True)
    )
