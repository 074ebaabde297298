"""The amounts with the highest profit that can be guaranteed."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import minimize
from scipy.special import ndtri

from engine.arrays import Floats
from engine.jit import announcing_compiles
from engine.production.market import Market
from engine.production.problem import Production
from engine.progress import Progress, silent
from engine.robust.calibration import calibrate
from engine.robust.sums import ascend

_RANDOM_STARTS = 5


def best_production(market: Market, progress: Progress = silent) -> Production:
    risk = market.problem.risk
    with announcing_compiles(progress):
        if risk.method != "calibrated":
            return _best(market, float(risk.radius(1, len(market.costs))), progress)
        if not market.problem.price.is_warped:
            # Profit is then normal, and this radius is the exact chance constraint.
            return _best(market, float(ndtri(risk.confidence)), progress)
        return _calibrated(market, progress)


def _calibrated(market: Market, progress: Progress) -> Production:
    risk, plans = market.problem.risk, list[Production]()

    def solve(radius: float) -> Production:
        known = [np.array(plan.amounts) for plan in plans if any(plan.amounts)]
        plans.append(_best(market, radius, progress, known[-1] if known else None))
        return plans[-1]

    start = float(risk.radius(1, 1))
    found = calibrate(solve, lambda plan: plan.feasibility, risk.confidence, start, 0.004, 1e-4)
    return found.solution if found else plans[-1]


def _best(
    market: Market, radius: float, progress: Progress, start: Floats | None = None
) -> Production:
    """The best of several local solves, or of one if there is a plan to follow."""
    found = []
    for each in _starts(market, radius) if start is None else [start]:
        progress("Choosing the amounts", None)
        found.append(_improve(market, radius, each, progress))
    plan = market.audit(max(found, key=lambda each: each[0])[1], radius)
    if plan.guaranteed_profit <= 0 and market.problem.min_amount == 0:
        return market.audit(np.zeros(len(market.costs)), radius)
    return plan


def _starts(market: Market, radius: float) -> Iterator[Floats]:
    """Each period's best amount on its own, under milder and harsher prices and random curves."""
    problem, curve, periods = market.problem, market.curve, len(market.costs)
    end = curve.start + (len(curve.mean) - 1) / curve.density
    grid = np.append(
        np.linspace(problem.min_amount, min(end, problem.max_amount), 200), problem.max_amount
    )
    mean, factor = curve.at(grid)
    variance = (factor**2).sum(axis=1)
    latents = [mean - radius * np.sqrt(variance + market.noise**2 / n) for n in (1, periods)]
    random = np.random.default_rng(0)
    draws = random.standard_normal((_RANDOM_STARTS if periods <= 100 else 0, factor.shape[1]))
    for latent in [*latents, mean, *(latents[1] + draws @ factor.T)]:
        amounts = grid[(grid * (market.prices.at(latent) - market.costs[:, None])).argmax(axis=1)]
        # Periods of equal cost may do best at different amounts, so their tie is broken.
        amounts = np.maximum(amounts, grid[1] / 2) * random.uniform(0.97, 1.03, periods)
        yield np.clip(amounts, problem.min_amount, problem.max_amount)


def _improve(
    market: Market, radius: float, amounts: Floats, progress: Progress
) -> tuple[float, Floats]:
    """Climb the worst-case profit. Its gradient is that of the profit in the worst scenario."""
    problem, curve, rank = market.problem, market.curve, market.curve.factor.shape[1]
    scenario, gradient = np.zeros((2, rank + len(amounts)))
    size, step = float(np.ptp(problem.price.x)), 0.5 / curve.density
    money = size * float(np.abs(problem.price.y).max() or 1.0)

    def loss(shares: Floats) -> tuple[float, Floats]:
        progress("Choosing the amounts", None)
        at = shares * size
        ascend(market.revenue(at, -np.sign(radius)), abs(radius), scenario, gradient, 1e-7)
        mean, factor = curve.at(np.concatenate([at - step, at, at + step]))
        latent = (mean + factor @ scenario[:rank]).reshape(3, -1) + market.noise * scenario[rank:]
        below, price, above = market.prices.at(latent)
        span = np.minimum(at - problem.min_amount, step) + np.minimum(problem.max_amount - at, step)
        slope = price - market.costs + at * (above - below) / np.maximum(span, 1e-9 * step)
        return -float(at @ (price - market.costs)) / money, -slope * size / money

    bounds = [(problem.min_amount / size, problem.max_amount / size)] * len(amounts)
    options = {"ftol": 1e-11, "gtol": 1e-7, "maxiter": 300, "maxls": 8}
    found = minimize(
        loss, amounts / size, jac=True, method="L-BFGS-B", bounds=bounds, options=options
    )
    return -found.fun, np.clip(found.x * size, problem.min_amount, problem.max_amount)
