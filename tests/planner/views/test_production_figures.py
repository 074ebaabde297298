"""A production plan's figures add up, and never overstate its guarantee."""

import numpy as np
import pytest

from planner import load_example, plan_production
from planner.views.production import periods, production_summary


@pytest.fixture(scope="module")
def found():
    return plan_production(load_example("production"))


def test_the_guarantee_is_rounded_down(found):
    shown = float(production_summary(found)[0].value.replace(",", ""))
    assert 0.999 * found.guaranteed_profit < shown <= found.guaranteed_profit


def test_the_periods_profits_are_net_of_cost_and_add_up_to_the_median_profit(found):
    table = {each.label: each.values for each in periods(found).columns}
    margins = np.nan_to_num(np.array(table["Median price"], dtype=float)) - table["Unit cost"]
    assert table["Median profit"] == pytest.approx(margins * found.amounts)
    assert sum(table["Median profit"]) == pytest.approx(found.median_profit, rel=1e-3)
