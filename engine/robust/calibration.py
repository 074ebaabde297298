"""The a posteriori search for the smallest ellipsoid that gives the confidence asked for."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from scipy.special import ndtri

Solution = TypeVar("Solution")

MAX_RADIUS = 12.0


@dataclass(frozen=True)
class Calibrated(Generic[Solution]):
    """A solution, the radius it was made for, and its chance of being feasible."""

    solution: Solution
    radius: float
    chance: float


def calibrate(
    solve: Callable[[float], Solution | None],
    chance: Callable[[Solution], float],
    confidence: float,
    start: float,
    tolerance: float = 0.02,
    resolution: float = 1e-3,
    steepest: float = math.inf,
) -> Calibrated[Solution] | None:
    """Algorithm 2 of Wiebe et al., for any model, with secant steps inside the bisection.

    Parameters
    ----------
    solve
        Solves the model for a radius, or returns None if that radius leaves no solution.
    chance
        The probability that a solution is feasible.
    start
        The first radius to try.
    tolerance
        The search ends on the safe side, with a failure chance between ``1 − tolerance`` and
        1 times ``1 − confidence``. It ends safer than that if the chance jumps, or if a radius
        of zero is already safer.
    resolution
        Radii closer than this are not told apart.
    steepest
        The most that the chance's probit is taken to rise for each unit of radius. The search
        gives up early if even that could not reach the confidence.

    Returns
    -------
    None if no radius gives the confidence.
    """
    allowed = 1 - confidence
    aim = _probit(1 - allowed * (1 - 0.4 * tolerance))
    low, high = -math.inf, math.inf
    safe: Calibrated[Solution] | None = None
    last: tuple[float, float] | None = None
    radius, widths = max(start, 0.0), [math.inf, math.inf]
    for _ in range(60):
        solution = solve(radius)
        after = -math.inf
        if solution is None:
            high = radius
        else:
            found = Calibrated(solution, radius, chance(solution))
            if found.chance < confidence:
                low = radius
            elif 1 - found.chance >= allowed * (1 - tolerance):
                return found
            else:
                high, safe = radius, found
            # A Gaussian constraint's chance is Φ(radius), so the probit is nearly linear.
            score = _probit(found.chance)
            slope = 1.0 if last is None else (score - last[1]) / (radius - last[0])
            if slope < 0.1:
                slope = 0.1 if last is None else abs((aim - score) / (radius - last[0])) / 4
            after, last = radius + (aim - score) / min(slope, 10.0), (radius, score)
        if high - low <= resolution or high == 0 or low >= MAX_RADIUS:
            break
        if not safe and last and last[1] + steepest * (high - last[0]) < aim:
            break
        after = min(max(after, 0.0), MAX_RADIUS)
        if not low < after < high or high - low > widths[-2] / 2:
            after = (max(low, 0.0) + min(high, MAX_RADIUS)) / 2
        radius = after
        widths.append(high - low)
    return safe


def _probit(chance: float) -> float:
    return float(ndtri(min(max(chance, 1e-12), 1 - 1e-12)))
