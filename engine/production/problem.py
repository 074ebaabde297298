"""The producer's problem, and a plan for it. Amounts and money are in the user's own units."""

from dataclasses import dataclass, field

from engine.robust.risk import Risk
from engine.surrogate import WarpedGP


@dataclass(frozen=True)
class ProductionProblem:
    """Profit is Σ amount·(price − cost). The periods share the price curve, but not its noise."""

    costs: tuple[float, ...]
    price: WarpedGP
    min_amount: float
    max_amount: float
    risk: Risk = field(default_factory=Risk)


@dataclass(frozen=True)
class Production:
    amounts: tuple[float, ...]
    guaranteed_profit: float
    """A proven lower bound on profit within the ellipsoid of this ``radius``."""
    median_profit: float
    """The profit if every price is at its median."""
    feasibility: float
    """The chance that profit is at least the guarantee."""
    radius: float
