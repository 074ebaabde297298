"""A production plan's figures and tables."""

import math
from collections.abc import Iterable

import numpy as np

from engine.surrogate import WarpedGP
from engine.surrogate.validation import leave_one_out
from planner.planning.production_result import ProductionPlan
from planner.views.table import Column, Figure, Table
from planner.words import chance, counted, share


def places(values: Iterable[float], significant: int = 4) -> int:
    """The decimal places that show the largest of some values to so many digits."""
    largest = max((abs(value) for value in values), default=0.0)
    return min(max(significant - 1 - math.floor(math.log10(largest)), 0), 12) if largest else 0


def production_summary(plan: ProductionPlan) -> list[Figure]:
    digits, total = places([plan.guaranteed_profit, plan.median_profit]), sum(plan.amounts)
    guarantee = math.floor(plan.guaranteed_profit * 10**digits) / 10**digits
    assured = plan.method in ("calibrated", "a-priori")
    periods = counted(len(plan.amounts), "period")
    return [
        Figure(
            "Guaranteed profit" if assured else "Planned profit",
            f"{guarantee:z,.{digits}f}",
            f"from a {plan.model} GP of the price" if total else "no profit can be guaranteed",
        ),
        Figure(
            "Feasibility",
            chance(plan.feasibility, plan.confidence) if total else "certain",
            f"chance of at least that profit; {share(plan.confidence)} asked, {plan.method}",
        ),
        Figure(
            "Median profit", f"{plan.median_profit:z,.{digits}f}", "if every price is at its median"
        ),
        Figure(
            "Total amount",
            f"{total:,.{places([total])}f}",
            f"over {periods}" if total else "produce nothing",
        ),
    ]


def periods(plan: ProductionPlan) -> Table:
    amounts, costs = np.array(plan.amounts), np.array(plan.problem.costs)
    low, median, high = (plan.problem.price.quantile(amounts, level) for level in (0.05, 0.5, 0.95))
    digits, profits = places([*costs, *median[amounts > 0]]), amounts * (median - costs)

    def prices(label: str, values: np.ndarray) -> Column:
        shown = [
            value if made else None for value, made in zip(values.tolist(), amounts, strict=True)
        ]
        return Column(label, shown, digits=digits)

    return Table(
        "Amounts by period",
        (
            Column("Period", range(1, len(amounts) + 1), digits=0),
            Column("Unit cost", costs.tolist(), digits=digits),
            Column("Amount", plan.amounts, digits=places(amounts)),
            prices("Median price", median),
            prices("90 % band from", low),
            prices("to", high),
            Column("Median profit", profits.tolist(), digits=places(profits)),
        ),
    )


def price_check(gp: WarpedGP) -> Table:
    """Each observation beside what the others predict for it."""
    check, digits = leave_one_out(gp), places(gp.y)
    prices = {
        "Price": gp.y,
        "Predicted": check.median,
        "90 % band from": check.low,
        "to": check.high,
    }
    return Table(
        "Each observation, predicted from the others",
        (
            Column("Row", range(1, len(gp.x) + 1), digits=0),
            Column("Amount", gp.x.tolist(), digits=places(gp.x)),
            *(Column(label, values.tolist(), digits=digits) for label, values in prices.items()),
            Column("In band", ["yes" if inside else "no" for inside in check.within_band]),
        ),
    )
