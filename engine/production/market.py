"""A production problem made ready for planning."""

import numpy as np

from engine.arrays import Floats
from engine.production.problem import Production, ProductionProblem
from engine.robust.boxes import worst_case
from engine.robust.calibration import MAX_RADIUS
from engine.robust.evaluation import with_noise
from engine.robust.sampling import chance_within
from engine.robust.sums import UncertainSum
from engine.surrogate.tables import CurveTable


class Market:
    """The price curve as tables. A negative radius stands for the best case, not the worst."""

    def __init__(self, problem: ProductionProblem) -> None:
        self.problem, self.costs, gp = problem, np.array(problem.costs), problem.price
        # This far from the observations the curve is level, so the table can end.
        level = gp.x.max() + 8 * gp.hyperparameters.lengthscale * gp.x_scale.deviation
        self.curve = CurveTable.of(gp, problem.min_amount, min(problem.max_amount, level))
        radius = max(MAX_RADIUS, float(np.sqrt(len(self.costs))) + 6)
        _, self.noise, self.prices = with_noise(
            gp, self.curve.mean, self.curve.factor, radius, "independent", None
        )

    def revenue(self, amounts: Floats, sign: float = 1.0) -> UncertainSum:
        return UncertainSum(sign * amounts, *self.curve.at(amounts), self.noise, self.prices)

    def audit(self, amounts: Floats, radius: float) -> Production:
        """Certify a plan's profit by box branching, and find its chance."""
        if not amounts.any():
            return Production(tuple(amounts.tolist()), 0.0, 0.0, 1.0, radius)
        cost, loss = float(self.costs @ amounts), self.revenue(amounts, -1.0)
        if radius >= 0:
            revenue = -worst_case(loss, radius, gap=1e-6).upper
        else:
            revenue = worst_case(self.revenue(amounts), -radius, gap=1e-6).lower
        chance = chance_within([loss], [-revenue], shared_noise=False)[0]
        median = -loss.nominal() - cost
        return Production(tuple(amounts.tolist()), revenue - cost, median, chance, radius)

    def sample_profits(self, amounts: Floats, count: int) -> Floats:
        """Seeded draws of a plan's profit."""
        revenue, random = self.revenue(amounts), np.random.default_rng(0)
        curves = random.standard_normal((count, revenue.factor.shape[1]))
        profits = np.full(count, -self.costs @ amounts)
        for amount, mean, factor in zip(amounts, revenue.mean, revenue.factor, strict=True):
            latent = mean + curves @ factor + self.noise * random.standard_normal(count)
            profits += amount * self.prices.at(latent)
        return profits
