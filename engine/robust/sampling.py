"""The chance that sums stay within their limits, from fixed quasi-random draws.

The sums share the curve, which is drawn. Each has noise of its own, and raising that noise
only raises the sum, so the level at which the limit is reached is solved for and its chance
read from the normal distribution. That leaves a smooth integrand, for which a few thousand
draws do the work of a million.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.special import ndtri

from engine.arrays import Floats
from engine.jit import kernel, kernel_part
from engine.robust.sums import UncertainSum, evaluate
from engine.surrogate.tables import InverseTable, look_up

REACH = 8.5
"""Standard deviations beyond which a normal chance is zero in double precision."""

_WIDENING = 1.6
_LEVELS = ndtri((np.arange(4096) + 0.5) / 4096)


def chance_within(
    sums: Sequence[UncertainSum], limits: Sequence[float], shared_noise: bool
) -> tuple[float, list[float]]:
    """The chance that every sum is at or below its limit, and the chance for each alone.

    With ``shared_noise``, the last column of each sum's factor is not part of the curve but a
    draw that belongs to that sum alone.
    """
    rank = sums[0].factor.shape[1] - shared_noise
    lines, curve_pulls, smooth = [], [], True
    for total in sums:
        gradient = np.zeros(sum(total.factor.shape))
        evaluate(total, np.zeros(len(gradient)), gradient)
        pull, own = gradient[:rank], gradient[rank:]
        own_size, curve_size = np.linalg.norm(own), np.linalg.norm(pull)
        smooth &= bool(own_size >= 0.7 * curve_size)
        curve_pulls.append(pull / (np.hypot(own_size, curve_size) + 1e-300))
        lines.append(own[shared_noise:] / (own_size + 1e-300))
    # Turn the draws so that their most even axes are those that move the sums the most.
    axes = np.linalg.svd(np.array(curve_pulls))[2]
    # Rounding must not flip an axis, or the same plan would get two different estimates.
    axes *= np.where(axes @ np.sum(curve_pulls, axis=0) < -1e-9, -1.0, 1.0)[:, None]
    normals, weights = _draws(1024 if smooth else 16384, rank)
    draws = normals @ axes
    together, each = np.ones(len(draws)), []
    for seed, (total, limit, line) in enumerate(zip(sums, limits, lines, strict=True)):
        rise = total.factor[:, -1].copy() if shared_noise else total.own_noise * line
        chances = _conditional_chances(total, float(limit), draws, rise, line, _LEVELS, seed)
        together *= chances
        each.append(float(1 - weights @ (1 - chances)))
    return max(0.0, float(1 - weights @ (1 - together))), [max(0.0, alone) for alone in each]


@lru_cache(maxsize=8)
def _draws(count: int, rank: int) -> tuple[Floats, Floats]:
    """Antithetic normal draws on a Kronecker lattice, and their weights.

    The first axis is stratified and widened, so that rare failures are drawn often enough.

    `scipy.stats.qmc` is not used because importing it takes 0.7 s, half as long again as a whole
    ``bitrun plan``. At 95 % its Sobol points err by 0.01 points and these by 0.05, which is ample.
    """
    primes = [n for n in range(2, 16 * rank + 3) if all(n % d for d in range(2, math.isqrt(n) + 1))]
    steps = np.sqrt(primes[:rank]) % 1
    index = np.arange(count // 2)[:, None] + 0.5
    levels = np.hstack([index / count, (index * steps[: rank - 1]) % 1])
    half = ndtri(np.clip(levels, 1e-9, 1 - 1e-9))
    normals = np.vstack([half, -half])
    weights = np.exp(0.5 * (1 - _WIDENING**2) * normals[:, 0] ** 2)
    normals[:, 0] *= _WIDENING
    return normals, weights / weights.sum()


@kernel
def _conditional_chances(
    total: UncertainSum,
    limit: float,
    draws: Floats,
    rise: Floats,
    line: Floats,
    levels: Floats,
    seed: int,
) -> Floats:
    """For each draw of the curve, the chance that the sum keeps its limit.

    ``rise`` is how each latent value moves with the noise that is solved for. Where each term
    has its own noise, that is its part along the unit vector ``line``, and the rest is drawn.
    """
    terms = len(total.weights)
    chances, latent = np.zeros(len(draws)), np.zeros(terms)
    state, level = 2 * seed + 1, 0.0
    for draw in range(len(draws)):
        along = 0.0
        for term in range(terms):
            value = total.mean[term]
            for axis in range(draws.shape[1]):
                value += total.factor[term, axis] * draws[draw, axis]
            if total.own_noise > 0:
                # Drawn here, as a table of draws by terms would take 65 MB for 500 layers.
                state = (state * 48271 + 11) & 0xFFFFFFFFFFF
                noise = levels[state >> 32]
                value += total.own_noise * noise
                along += line[term] * noise
            latent[term] = value
        level = _level_at_limit(total.inverse, total.weights, latent, rise, along, limit, level)
        chances[draw] = 1.0 if level >= REACH else 0.5 * math.erfc(-level / math.sqrt(2.0))
    return chances


@kernel_part
def _level_at_limit(
    inverse: InverseTable,
    weights: Floats,
    latent: Floats,
    rise: Floats,
    offset: float,
    limit: float,
    level: float,
) -> float:
    """Newton's method inside a bracket that starts just wider than ±REACH."""
    low, high = -REACH - 1, REACH + 1
    for _ in range(40):
        miss, slope = -limit, 0.0
        for term in range(len(weights)):
            height, steepness = look_up(inverse, latent[term] + (level - offset) * rise[term])
            miss += weights[term] * height
            slope += weights[term] * steepness * rise[term]
        if miss > 0:
            high = level
        else:
            low = level
        if low >= REACH or high <= -REACH:
            break
        after = level - miss / slope if slope > 0 else (-np.inf if miss > 0 else np.inf)
        if abs(after - level) < 3e-3:
            return after
        after = min(max(after, -REACH), REACH)
        level = after if low < after < high else 0.5 * (low + high)
        if high - low < 1e-5:
            break
    return level
