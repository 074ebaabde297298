"""The production studies of Wiebe et al.: plans from noisy prices, judged on the true curve."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.special import ndtr

from engine.arrays import Floats
from engine.production.market import Market
from engine.production.problem import Production, ProductionProblem
from engine.production.search import best_production
from engine.progress import Progress, silent
from engine.robust.risk import Method, Risk
from engine.surrogate import WarpedGP, fit
from planner.views.chart import Axis, Chart, Role, Series
from planner.views.table import Column, Table

COSTS = (0.1, 0.05, 0.01, 0.02, 0.1, 0.15)
"""The first six periods of the paper's table."""
PERIODS = (1, 2, 3, 6)
NOISES = (0.01, 0.03, 0.05, 0.08)
APPROACHES: dict[str, tuple[bool, Method]] = {
    "standard": (False, "calibrated"),
    "a-priori": (True, "a-priori"),
    "a-posteriori": (True, "calibrated"),
}
"""Whether each approach warps the GP, and its risk method."""
_ROLES: tuple[Role, ...] = ("plan", "trip", "second", "limit")


@dataclass(frozen=True)
class TruePrice:
    """exp(−x), with normal noise whose deviation is σ, or 4σ·exp(−x/2) if not uniform."""

    noise: float
    uniform: bool

    @property
    def kind(self) -> str:
        return "uniform" if self.uniform else "non-uniform"

    def deviation(self, amounts: Floats) -> Floats:
        return self.noise * (np.ones_like(amounts) if self.uniform else 4 * np.exp(-amounts / 2))

    def observe(self, seed: int) -> tuple[Floats, Floats]:
        random = np.random.default_rng(seed)
        amounts = random.uniform(0, 4, 50)
        return amounts, random.normal(np.exp(-amounts), self.deviation(amounts))

    def feasibility(self, plan: Production) -> float:
        """The true profit is normal, so its chance of meeting the guarantee is exact."""
        amounts = np.array(plan.amounts)
        if not amounts.any():
            return 1.0
        mean = amounts @ (np.exp(-amounts) - COSTS[: len(amounts)])
        spread = np.linalg.norm(amounts * self.deviation(amounts))
        return float(ndtr((mean - plan.guaranteed_profit) / spread))


@dataclass(frozen=True)
class Outcome:
    truth: TruePrice
    approach: str
    periods: int
    confidence: float
    plan: Production
    feasibility: float


def study(
    points: int,
    seed: int,
    noises: Sequence[float] = NOISES,
    periods: Sequence[int] = PERIODS,
    progress: Progress = silent,
) -> Iterator[Outcome]:
    truths = [TruePrice(noise, uniform) for uniform in (True, False) for noise in noises]
    for done, truth in enumerate(truths):
        amounts, prices = truth.observe(seed)
        models = [
            WarpedGP(
                amounts,
                prices,
                fit(amounts, prices, scales=("linear",), min_terms=n, max_terms=2 * n),
            )
            for n in (0, 1)
        ]
        for (approach, (warped, method)), count in product(APPROACHES.items(), periods):
            progress(f"Planning under {truth.kind} noise of {truth.noise}", done / len(truths))
            # No radius is less safe than the nominal plan, which holds half the time.
            lowest = 0.55 if approach == "a-posteriori" else 0.001
            for level in np.linspace(lowest, 0.999, points).round(4).tolist():
                risk = Risk(method, level)
                problem = ProductionProblem(COSTS[:count], models[warped], 0, amounts.max(), risk)
                plan = best_production(Market(problem))
                yield Outcome(truth, approach, count, level, plan, truth.feasibility(plan))


def figures(outcomes: Sequence[Outcome]) -> Iterator[tuple[str, str, list[Chart]]]:
    """Each figure's name and title, and its charts: feasibility above, profit below."""
    counts = sorted({each.periods for each in outcomes})
    for kind, approach in dict.fromkeys((each.truth.kind, each.approach) for each in outcomes):
        mine = [each for each in outcomes if (each.truth.kind, each.approach) == (kind, approach)]
        charts = [_chart(mine, count, profit) for profit in (False, True) for count in counts]
        model = "Standard GP" if approach == "standard" else f"Warped GP, {approach}"
        yield f"{approach}-{kind}", f"{model}, {kind} noise", charts


def table(outcomes: Sequence[Outcome]) -> Table:
    return Table(
        "Production study",
        (
            Column("Approach", [each.approach for each in outcomes]),
            Column("Noise kind", [each.truth.kind for each in outcomes]),
            Column("Noise", [each.truth.noise for each in outcomes], digits=2),
            Column("Periods", [each.periods for each in outcomes], digits=0),
            Column("Confidence", [each.confidence for each in outcomes], digits=4),
            Column("Profit", [each.plan.guaranteed_profit for each in outcomes], digits=5),
            Column("Model feasibility", [each.plan.feasibility for each in outcomes], digits=4),
            Column("True feasibility", [each.feasibility for each in outcomes], digits=4),
        ),
    )


def _chart(outcomes: Sequence[Outcome], periods: int, profit: bool) -> Chart:
    ends = np.array([outcomes[0].confidence, 1.0])
    series = [] if profit else [Series("", ends, ends, "dashed", "muted")]
    for noise, role in zip(sorted({each.truth.noise for each in outcomes}), _ROLES, strict=False):
        line = [each for each in outcomes if (each.truth.noise, each.periods) == (noise, periods)]
        values = [each.plan.guaranteed_profit if profit else each.feasibility for each in line]
        levels = np.array([each.confidence for each in line])
        series.append(Series(f"σ = {noise}", levels, np.array(values), role=role))
    up = Axis("Guaranteed profit" if profit else "True feasibility", from_zero=True)
    return Chart(f"{periods} period{'s' * (periods > 1)}", Axis("Confidence"), up, tuple(series))
