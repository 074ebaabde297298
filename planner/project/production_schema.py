"""Every key of a production project. Amounts and money are plain numbers, in any units."""

from typing import Annotated

from pydantic import Field

from planner.project.common import FitTable, Header, RiskTable
from planner.project.keys import Number, Numbers
from planner.project.tables import KeyTable, Model

MAX_PERIODS = 1000

Floats = tuple[float, ...]


class PricesTable(Model):
    amount: Annotated[Floats, Numbers("Amount", "The amount sold in each observation.")]
    price: Annotated[Floats, Numbers("Price", "The price that each amount fetched.", low=-1e12)]
    fit: Annotated[
        FitTable | None, KeyTable("Fit", "A model of the prices, used instead of fitting one.")
    ] = None


class ProductionTable(Model):
    costs: Annotated[
        Floats,
        Numbers(
            "Cost", "The cost of making one unit, in each period.", low=-1e12, most=MAX_PERIODS
        ),
    ]
    min_amount: Annotated[float, Number("Least amount", "The least to make in a period.")] = 0.0
    max_amount: Annotated[
        float | None,
        Number("Largest amount", "The most to make in a period; by default the most observed."),
    ] = None
    prices: Annotated[
        PricesTable, KeyTable("Price observations", "The prices that past amounts fetched.")
    ]


class ProductionFile(Header):
    production: Annotated[ProductionTable, KeyTable("Production", "The periods and their costs.")]
    risk: Annotated[RiskTable, KeyTable("Risk", "How sure the guaranteed profit must be.")] = Field(
        default_factory=RiskTable
    )
