"""How good a fitted curve is."""

import numpy as np

from engine.surrogate import WarpedGP
from engine.surrogate.validation import leave_one_out
from planner.units import Kind
from planner.views.table import Column, Figure, Table
from planner.views.words import counted


def fit_summary(gp: WarpedGP, noun: str = "test") -> list[Figure]:
    check, fit = leave_one_out(gp), gp.hyperparameters
    terms = counted(len(fit.terms), "tanh term") if fit.terms else "no warp"
    return [
        Figure("Model", f"{fit.scale} scale", f"{terms}, from {counted(len(gp.x), noun)}"),
        Figure(
            "Typical error",
            f"{100 * check.typical_error:.0f} %",
            f"in predicting each {noun} from the others",
        ),
        Figure("In 90 % band", f"{check.inside} of {len(gp.x)}", "about nine in ten should be"),
        Figure(
            "Score", f"{check.mean_log_density:.2f}", "leave-one-out log density; higher is better"
        ),
    ]


def life_check(gp: WarpedGP, units: str) -> Table:
    """Each life test beside what the other tests predict for it."""
    check = leave_one_out(gp)

    def lives(label: str, rates: np.ndarray) -> Column:
        shown = [1 / (3600 * rate) if rate > 1e-13 else "no limit" for rate in rates.tolist()]
        return Column(label, shown, "h", 1)

    return Table(
        "Each test, predicted from the others",
        (
            Column("Test", range(1, len(gp.x) + 1), digits=0),
            Column.of("Pressure", gp.x, Kind.PRESSURE, units),
            lives("Tested life", check.observed),
            lives("Predicted", check.median),
            lives("90 % band from", check.high),
            lives("to", check.low),
            Column("In band", ["yes" if inside else "no" for inside in check.within_band]),
        ),
    )
