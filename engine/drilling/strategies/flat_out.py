"""Today's practice: every layer at its fastest, and a trip when the motor is used up."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from engine.arrays import Floats
from engine.drilling.audit import Decisions
from engine.drilling.errors import TooManyTrips
from engine.drilling.problem import MAX_TRIPS
from engine.drilling.search.runs import MARGIN
from engine.drilling.strategies.base import Strategy
from engine.drilling.well import Well
from engine.progress import Progress
from engine.robust.boxes import worst_case
from engine.robust.calibration import calibrate
from engine.robust.sums import UncertainSum, ascend


class FlatOut(Strategy):
    """The trips are placed as well as they can be, so that the saving is not flattered.

    Working up from the target, each run is made as long as its motor allows. That gives the
    fewest trips, each at its shallowest.
    """

    name = "flat-out"
    summary = "Every layer at its fastest, with a trip whenever the motor is used up: the baseline."

    def decide(self, well: Well, progress: Progress) -> Decisions:
        progress("Planning flat out, for comparison", None)
        decisions = flat_out(well)
        if decisions is None:
            raise TooManyTrips(MAX_TRIPS)
        return decisions


@lru_cache(maxsize=1)
def flat_out(well: Well) -> Decisions | None:
    """None if it would take too many trips. Other strategies start from this, hence the cache."""
    packer, risk = _Packer(well), well.problem.risk
    radius, trips = None, None
    if risk.method == "calibrated":
        found = calibrate(
            lambda radius: packer.trips(np.full(len(well.edges), radius)),
            lambda trips: well.survival([packer.wear(*ends) for ends in well.bounds(trips)])[0],
            risk.confidence,
            float(risk.radius(2, 1)),
        )
        if found:
            radius, trips = found.radius, found.solution
    else:
        # More runs mean a larger radius, which may mean more runs.
        runs = 1
        while (trips := packer.trips(well.radii(runs))) is not None and len(trips) >= runs:
            runs = len(trips) + 1
    if trips is None:
        return None
    pieces = [well.segments(*ends) for ends in well.bounds(trips)]
    weights = [well.windows.high_weight[first:][: len(depths) - 1] for first, depths in pieces]
    return Decisions(trips, tuple(weights), radius)


class _Packer:
    def __init__(self, well: Well) -> None:
        self.well = well
        self.whole = well.wear(1 / well.top_rop, well.high_pressure)

    def wear(self, top: float, bottom: float) -> UncertainSum:
        first, depths = self.well.segments(top, bottom)
        whole, part = self.whole, slice(first, first + len(depths) - 1)
        times = whole.weights[part] * (depths[1:] - depths[:-1])
        return whole._replace(weights=times, mean=whole.mean[part], factor=whole.factor[part])

    def trips(self, radii: Floats) -> tuple[float, ...] | None:
        problem, trips = self.well.problem, []
        stops = [problem.start_depth, *problem.forced_trips, problem.target_depth]
        for top, bottom in reversed(list(pairwise(stops))):
            while (bottom := self._shallowest(top, bottom, radii)) > top:
                trips.append(bottom)
                if len(trips) > MAX_TRIPS:
                    return None
            if top > problem.start_depth:
                trips.append(top)
            elif problem.motor.initial_wear:
                wear = self.wear(top, trips[-1] if trips else problem.target_depth)
                if worst_case(wear, radii[len(wear.weights)]).upper > self.well.budget(0):
                    trips.append(top)
        return tuple(reversed(trips)) if len(trips) <= MAX_TRIPS else None

    def _shallowest(self, ceiling: float, bottom: float, radii: Floats) -> float:
        """The top of the longest run that a new motor can end at ``bottom``."""
        budget = 1 - MARGIN
        while True:
            top = self._fitting(ceiling, bottom, radii, budget)
            wear = self.wear(top, bottom)
            worst = worst_case(wear, radii[len(wear.weights)]).lower
            if worst <= 1:
                return top
            budget *= (1 - MARGIN) / worst

    def _fitting(self, ceiling: float, bottom: float, radii: Floats, budget: float) -> float:
        def excess(top: float) -> float:
            wear = self.wear(top, bottom)
            scenario, gradient = np.zeros((2, sum(wear.factor.shape)))
            return ascend(wear, radii[len(wear.weights)], scenario, gradient, 1e-3) - budget

        # Gallop up through the layer tops, then bisect them, then solve within one layer.
        _, depths = self.well.segments(ceiling, bottom)
        fits, spare, jump = len(depths) - 1, -budget, 4
        while (over := excess(depths[fails := max(fits - jump, 0)])) <= 0:
            if fails == 0:
                return ceiling
            fits, spare, jump = fails, over, 2 * jump
        while fits - fails > 1:
            middle = (fits + fails) // 2
            if (found := excess(depths[middle])) <= 0:
                fits, spare = middle, found
            else:
                fails, over = middle, found
        high, low = float(depths[fails]), float(depths[fits])
        if (
            radii[len(depths) - 1 - fails] > radii[len(depths) - 1 - fits]
            and excess(low - 1e-3) > 0
        ):
            return low
        for _ in range(60):
            if spare > -1e-6:
                break
            # Wear is convex in length, so the chord always lands on the safe side.
            trial = low + (high - low) * spare / (spare - over)
            if (found := excess(trial)) <= 1e-7:
                low, spare = trial, found
            else:
                high, over = trial, found
        return low
