"""The paper's procedure for a Pyomo model with GP constraints: solve, certify, cut, calibrate."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentSet
from scipy.special import ndtri

from engine.progress import Progress, silent
from engine.robust.calibration import MAX_RADIUS, calibrate
from engine.robust.constraints import GPConstraint, constraints_of
from engine.robust.errors import NoSolutionError
from engine.robust.evaluation import uncertain_sums
from engine.robust.sampling import chance_within
from engine.robust.solver import solve_locally

AGREEMENT = 1e-4
_MAX_ROUNDS = 60
_Values = list[tuple[Any, float | None]]


@dataclass(frozen=True)
class Solution:
    """The model's variables hold the solution itself."""

    objective: float
    starts: int
    """How many starts were tried."""
    agreed: int
    """How many of them ended at this objective."""
    cuts: int
    """How many worst cases had to be added because the reformulation had missed them."""
    radius: float | None = None
    chance: float | None = None
    """With ``radius``, set by `solve_calibrated`."""


def solve(
    model: Any,
    *,
    starts: int = 30,
    agree: int = 5,
    seed: int = 0,
    certify: bool = True,
    tolerance: float = 2e-5,
    progress: Progress = silent,
) -> Solution:
    """Solve from several starts, and load the best solution that box branching certifies.

    The first start is the model's own values, and the others are drawn within the variables'
    bounds. The search ends after ``starts``, or once ``agree`` of them reach the best objective
    to 1e-4, or when twice that many have all failed. Where a solution breaks a constraint by
    more than ``tolerance`` of its size, the worst scenario is added as a cut and the model is
    solved again, which solves the bilevel problem.

    Raises `NoSolutionError`, and leaves the values as they were, if no start succeeds.
    """
    constraints, random = constraints_of(model), np.random.default_rng(seed)
    objective = next(model.component_data_objects(pyo.Objective, active=True), None)
    if objective is None:
        raise ValueError("the model has no active objective")
    free, original = _free_variables(model, constraints), _snapshot(model)
    best, kept, scores, cuts = np.inf, original, [], 0
    try:
        for start in range(1, starts + 1):
            _restore(original)
            for variable in free:
                if start > 1 or variable.value is None:
                    variable.set_value(_draw(variable, random if start > 1 else None))
            for _ in range(_MAX_ROUNDS):
                for constraint in constraints:
                    constraint.initialise()
                if not solve_locally(model, lambda: progress("Solving", None)):
                    break
                added = certify and sum(each.cut_if_violated(tolerance) for each in constraints)
                cuts += added
                if not added:
                    scores.append(objective.sense * pyo.value(objective))
                    if scores[-1] < best:
                        best, kept = scores[-1], _snapshot(model)
                    break
            agreed = sum(score - best <= AGREEMENT * max(abs(best), 1e-3) for score in scores)
            if agreed >= agree or (not scores and start >= 2 * agree):
                break
    finally:
        _restore(kept)
    if not scores:
        raise NoSolutionError(f"none of {start} starts led to a certified solution")
    return Solution(float(pyo.value(objective)), start, agreed, cuts)


def solve_calibrated(
    model: Any,
    confidence: float,
    *,
    radius: float | None = None,
    chance: Callable[[Any], float] | None = None,
    **options: Any,
) -> Solution:
    """Find the one radius at which all the GP constraints hold together with this confidence.

    ``radius`` is the first to try. Only that gets every start; later ones follow its solution.
    ``chance`` judges the solved model, in place of `joint_chance`. ``options`` go to `solve`.
    """
    constraints = constraints_of(model)
    if not constraints or not 0 < confidence < 1:
        raise ValueError("calibration needs a GP constraint, and a confidence between 0 and 1")
    original, solved = _snapshot(model), list[Solution]()

    def attempt(radius: float) -> tuple[Solution, _Values] | None:
        for constraint in constraints:
            constraint.radius = radius
        for each in [options | {"starts": 1}, options] if solved else [options]:
            try:
                solved.append(solve(model, **each))
            except NoSolutionError:
                continue
            return solved[-1], _snapshot(model)
        return None

    if radius is None:
        radius = max(0.0, float(ndtri(confidence ** (1 / len(constraints)))))
    # No constraint that binds is safer than about Φ(radius), so lower radii are not searched.
    least = 0.8 * float(ndtri(confidence))
    found = calibrate(
        lambda radius: attempt(radius) if solved or radius >= least else None,
        lambda _: (chance or joint_chance)(model),
        confidence,
        radius,
    )
    _restore(found.solution[1] if found else original)
    if found is None:
        raise NoSolutionError(f"no radius gives a solution that holds with chance {confidence}")
    for constraint in constraints:
        constraint.radius = found.radius
    first, cuts = solved[0], sum(each.cuts for each in solved)
    counts = replace(found.solution[0], starts=first.starts, agreed=first.agreed, cuts=cuts)
    return replace(counts, radius=found.radius, chance=found.chance)


def joint_chance(model: Any) -> float:
    """The probability that all GP constraints hold at the model's current values.

    Constraints on the same data share its curve, and are otherwise independent.
    """
    groups: dict[Any, list[GPConstraint]] = {}
    for each in constraints_of(model):
        data = (each.gp.posterior.points.tobytes(), each.gp.posterior.weights.tobytes())
        groups.setdefault((data, each.noise, each.floor), []).append(each)
    chance = 1.0
    for (_, noise, floor), members in groups.items():
        values = [each.values() for each in members]
        parts = [(inputs, weights) for inputs, weights, _ in values]
        sums = uncertain_sums(members[0].gp, parts, MAX_RADIUS, noise, floor)
        chance *= chance_within(sums, [bound for *_, bound in values], noise == "shared")[0]
    return chance


def _free_variables(model: Any, constraints: list[GPConstraint]) -> list[Any]:
    own = ComponentSet(
        v for each in constraints for v in each.block.component_data_objects(pyo.Var)
    )
    free = [v for v in model.component_data_objects(pyo.Var) if v not in own and not v.fixed]
    for whole in (variable for variable in free if not variable.is_continuous()):
        raise ValueError(f"{whole.name} is not continuous, and the solver would ignore that")
    return free


def _draw(variable: Any, random: np.random.Generator | None) -> float:
    """A value within the bounds, or near the present one; without ``random``, the middle."""
    here = variable.value or 0.0
    low, high = variable.bounds
    reach = 1 + abs(here)
    if low is None:
        low = min(here, np.inf if high is None else high) - reach
    if high is None:
        high = max(here, low) + reach
    return float(low + (random.random() if random else 0.5) * (high - low))


def _snapshot(model: Any) -> _Values:
    return [(variable, variable.value) for variable in model.component_data_objects(pyo.Var)]


def _restore(values: _Values) -> None:
    for variable, value in values:
        variable.set_value(value, skip_validation=True)
