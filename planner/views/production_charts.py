"""A production plan's charts."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import Floats
from planner.planning.production_result import ProductionPlan
from planner.views.chart import Axis, Chart, Series
from planner.views.production import places

AMOUNTS, PROFITS = "Amounts by period", "Distribution of profit"
_BINS = 40


def price_chart(plan: ProductionPlan) -> Chart:
    gp = plan.problem.price
    chosen = np.unique([amount for amount in plan.amounts if amount > 0])
    reach = np.concatenate([gp.x, chosen])
    grid = np.linspace(reach.min(), reach.max(), 120)
    low, median, high = (gp.quantile(grid, level) for level in (0.05, 0.5, 0.95))
    series = [
        Series("90 % band", grid, low, "band", y2=high),
        Series("", grid, median),
        Series("Observed", gp.x, gp.y, "points", "text"),
    ]
    if len(chosen):
        series.append(Series("Chosen", chosen, gp.quantile(chosen, 0.5), "rings", "limit"))
    else:
        cheapest = np.full(2, min(plan.problem.costs))
        series.append(Series("Lowest cost", grid[[0, -1]], cheapest, "dashed", "limit"))
    return Chart("Price curve", _axis("Amount", grid), _axis("Price", gp.y), tuple(series))


def amounts_chart(plan: ProductionPlan) -> Chart:
    amounts = np.array(plan.amounts)
    bars = Series("", np.arange(1.0, len(amounts) + 1), amounts, "bars")
    up = _axis("Amount", amounts, from_zero=True)
    return Chart(AMOUNTS, Axis("Period", digits=0), up, (bars,))


def profit_chart(plan: ProductionPlan, profits: Floats) -> Chart:
    """A histogram of sampled profits, without the thousandth at each end."""
    low, high = np.quantile(profits, [0.001, 0.999])
    counts, edges = np.histogram(profits, _BINS, (low, high))
    series = (
        Series("", (edges[:-1] + edges[1:]) / 2, 100 * counts / len(profits), "bars"),
        Series(_promise(plan), np.array([plan.guaranteed_profit]), np.zeros(1), "upright", "limit"),
    )
    up = Axis("Share of outcomes", "%", from_zero=True)
    return Chart(PROFITS, _axis("Profit", edges), up, series)


def confidence_chart(plan: ProductionPlan, profits: Mapping[float, float]) -> Chart:
    """The best profit at each of some confidences, and this plan among them."""
    own = np.array([[100 * plan.confidence], [plan.guaranteed_profit]])
    levels, values = np.array(
        sorted({**profits, plan.confidence: plan.guaranteed_profit}.items())
    ).T
    series = (
        Series("", 100 * levels, values),
        Series("This plan", own[0], own[1], "rings", "limit"),
    )
    up = _axis("Profit", values) if values.any() else Axis("Profit", digits=0)
    return Chart(f"{_promise(plan)} profit by confidence", Axis("Confidence", "%"), up, series)


def _promise(plan: ProductionPlan) -> str:
    return "Guaranteed" if plan.method in ("calibrated", "a-priori") else "Planned"


def _axis(label: str, values: Floats, from_zero: bool = False) -> Axis:
    return Axis(label, digits=max(places(values), 1), from_zero=from_zero)
