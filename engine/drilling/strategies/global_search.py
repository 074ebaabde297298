"""The fastest plan over all trip counts and depths, with a proven lower bound."""

import math

import numpy as np
from scipy.special import ndtri

from engine.arrays import Floats
from engine.drilling.audit import Decisions
from engine.drilling.errors import TooManyTrips
from engine.drilling.problem import MAX_TRIPS
from engine.drilling.search.model import Model
from engine.drilling.search.placement import GAP, place_trips
from engine.drilling.search.relaxation import Relaxation
from engine.drilling.search.runs import RunSolver
from engine.drilling.search.trips import Draft, settle
from engine.drilling.strategies.base import Strategy
from engine.drilling.strategies.flat_out import flat_out
from engine.drilling.well import Well
from engine.progress import Progress
from engine.robust.calibration import Calibrated, calibrate


class GlobalSearch(Strategy):
    name = "global"
    summary = "The fastest plan over all trips and settings, with proof of how close it is."

    def decide(self, well: Well, progress: Progress) -> Decisions:
        search = _Search(well, progress)
        if well.problem.risk.method != "calibrated":
            draft, bound = search.by_rule()
            return search.decisions(draft, None, bound)
        found, bound = search.calibrated()
        return search.decisions(found.solution, found.radius, bound)


class _Search:
    def __init__(self, well: Well, progress: Progress) -> None:
        self.well, self.progress, self.model = well, progress, Model.of(well)
        self.risk = well.problem.risk
        self.fewest = len(well.problem.forced_trips) + 1
        self.baseline = flat_out(well)
        # No plan needs to be slower than flat out, or to have more trips than that pays for.
        self.cutoff, self.most = self.model.ceiling / 100, MAX_TRIPS + 1
        if self.baseline:
            rig = well.problem.rig
            trips = sum(map(rig.trip_time, self.baseline.trips))
            self.cutoff = (float(np.diff(well.edges) @ (1 / well.top_rop)) + trips) * (1 + 1e-9)
            usual = len(self.baseline.trips) + 1
            paid_for = trips / max(rig.trip_time(well.problem.start_depth), 1e-9)
            self.most = max(usual, int(min(paid_for + 1, self.most)))
        self.usual = usual if self.baseline else self.most

    def by_rule(self) -> tuple[Draft, float]:
        """Take the trip counts best bound first, until no bound leaves room for a better plan.

        A rule's radius grows with the count, so the cuts for one count hold for all larger ones.
        """
        well = self.well
        best = self._from_baseline(well.radii(self.usual))
        bounds = np.zeros(self.most + 1)
        waiting, relaxations = set(range(self.fewest, self.most + 1)), {}
        while waiting:
            cutoff = best.cost if best else self.cutoff
            runs = min(waiting, key=lambda runs: (bounds[runs], runs))
            if bounds[runs] >= cutoff * (1 - GAP):
                break
            if runs not in relaxations:
                relaxations[runs] = self._relaxation(well.radii(runs), runs)
                found = relaxations[runs].solve(cutoff, self.most)
                bounds[runs:] = np.maximum(bounds[runs:], found[runs:])
                continue
            waiting.remove(runs)
            relaxation = relaxations.pop(runs)
            placed = place_trips(relaxation, cutoff, self.progress)
            bounds[runs] = max(bounds[runs], placed.bound)
            if placed.draft and placed.draft.cost < cutoff:
                draft = settle(relaxation.solver, placed.draft, 0.0)
                best = draft if draft.feasible and draft.cost < cutoff else best
        if best is None:
            raise TooManyTrips(MAX_TRIPS)
        return best, min(float(bounds[self.fewest :].min()), best.cost)

    def calibrated(self) -> tuple[Calibrated[Draft], float]:
        """Calibrate each promising trip count on its own, and keep the fastest."""
        best = None
        if self.baseline:
            radius = self.baseline.calibrated_radius or 0.0
            if draft := self._from_baseline(self._even(radius)):
                best = Calibrated(draft, radius, self._survival(draft))
                best = best if best.chance >= self.risk.confidence else self._tune(draft, radius)
        # A run that spends its whole budget survives with a chance of about Φ(radius) at most.
        least = max(0.0, float(ndtri(self.risk.confidence)) - 0.05)
        floors = self._relaxation(self._even(least), self.fewest).solve(self.cutoff, self.most)
        floors[: self.fewest] = np.inf
        first = int(floors.argmin())
        for way in (range(first, self.most + 1), range(first - 1, self.fewest - 1, -1)):
            misses, record = 0, math.inf
            for runs in way:
                cutoff = best.solution.cost if best else self.cutoff
                if floors[runs] >= cutoff * (1 - GAP):
                    continue
                found = self._calibrate_count(runs, least, cutoff, float(floors[runs]))
                cost = found.solution.cost if found else math.inf
                best = found if cost < cutoff else best
                misses, record = (0, cost) if cost <= record else (misses + 1, record)
                if misses == 3:
                    break
        if best is None:
            raise TooManyTrips(MAX_TRIPS)
        return self._prove(best)

    def decisions(self, draft: Draft, radius: float | None, bound: float) -> Decisions:
        windows, weights = self.well.windows, []
        for run in draft.runs:
            part = slice(run.first, run.first + len(run.lengths))
            pressures = self.well.high_pressure.copy()
            pressures[part] = run.pressures
            weight = np.clip(windows.physics.weight_at(pressures), windows.low_weight, None)
            fastest = pressures >= self.well.high_pressure
            weights.append(np.where(fastest, windows.high_weight, weight)[part])
        return Decisions(draft.trips, tuple(weights), radius, bound)

    def _calibrate_count(
        self, runs: int, least: float, cutoff: float, floor: float
    ) -> Calibrated[Draft] | None:
        for radius in (float(self.risk.radius(runs, 1)), least):
            relaxation = self._relaxation(self._even(radius), runs)
            placed = place_trips(relaxation, self.cutoff + cutoff - floor, self.progress)
            if placed.draft:
                return self._tune(placed.draft, radius)
        return None

    def _tune(self, draft: Draft, radius: float) -> Calibrated[Draft] | None:
        """Follow one plan as the radius changes, so that its survival changes smoothly."""
        drafts = {radius: draft}

        def solve(radius: float) -> Draft | None:
            self.progress(f"Calibrating the plan with {len(draft.runs)} motors", None)
            nearest = min(drafts, key=lambda known: abs(known - radius))
            solver = RunSolver(self.well, self.model, self._even(radius))
            found = settle(solver, drafts[nearest], min(0.1 * abs(radius - nearest), 0.05))
            if not found.feasible:
                return None
            drafts[radius] = found
            return found

        return calibrate(solve, self._survival, self.risk.confidence, radius)

    def _prove(self, best: Calibrated[Draft]) -> tuple[Calibrated[Draft], float]:
        """Search again at the calibrated radius: for the bound, and in case it finds better."""
        for attempt in range(4):
            draft = best.solution
            relaxation = self._relaxation(self._even(best.radius), len(draft.runs))
            placed = place_trips(relaxation, draft.cost * (1 + 1e-9), self.progress, draft)
            if attempt == 3 or not placed.draft or placed.draft.cost > draft.cost * (1 - GAP):
                break
            other = self._tune(placed.draft, best.radius)
            if not other or other.solution.cost >= draft.cost:
                break
            best = other
        return best, placed.bound

    def _from_baseline(self, radii: Floats) -> Draft | None:
        if not self.baseline:
            return None
        solver = RunSolver(self.well, self.model, radii)
        bounds = self.well.bounds(self.baseline.trips)
        runs = [solver.cold(index, *ends)[0] for index, ends in enumerate(bounds)]
        draft = settle(solver, Draft.of(self.well, runs), 0.0)
        return draft if draft.feasible else None

    def _relaxation(self, radii: Floats, runs: int) -> Relaxation:
        self.progress("Bounding the total time", None)
        return Relaxation(RunSolver(self.well, self.model, radii), runs, self.usual)

    def _survival(self, draft: Draft) -> float:
        solver = RunSolver(self.well, self.model, self._even(0.0))
        return self.well.survival([solver.wear(run) for run in draft.runs])[0]

    def _even(self, radius: float) -> Floats:
        return np.full(len(self.well.edges), radius)
