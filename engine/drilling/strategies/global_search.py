"""The fastest plan over all trip counts and depths, with a proven lower bound."""

import math

import numpy as np
from scipy.special import ndtri

from engine.arrays import Floats
from engine.drilling.audit import Decisions
from engine.drilling.errors import TooManyTrips
from engine.drilling.outcomes.policy import policy_for
from engine.drilling.problem import MAX_TRIPS
from engine.drilling.search.effort import Effort
from engine.drilling.search.model import Model
from engine.drilling.search.packing import Packer, flat_out_packer, paced_weights
from engine.drilling.search.placement import GAP, gap_for, place_trips
from engine.drilling.search.relaxation import Relaxation
from engine.drilling.search.runs import RunSolver
from engine.drilling.search.trips import Draft, settle
from engine.drilling.strategies.base import Strategy
from engine.drilling.strategies.flat_out import flat_out, most_useful_runs
from engine.drilling.well import Well
from engine.progress import Progress
from engine.robust.calibration import Calibrated, calibrate

_MANY_TRIPS = 20
"""From this many trips flat out, a gentler plan is the better start."""
_MARKUPS = (1.0, 2.0, 6.0, 1e4)
"""Ever gentler paces, tried until one keeps within the limit on trips."""


class GlobalSearch(Strategy):
    name = "global"
    summary = "The fastest plan over all trips and settings, with proof of how close it is."
    knows_expected_time = True

    def decide(self, well: Well, progress: Progress) -> Decisions:
        if not well.problem.risk.has_ellipsoid:
            progress("Finding the least expected time", None)
            return policy_for(well).best_decisions
        search = _Search(well, progress)
        if well.problem.risk.method != "calibrated":
            draft, bound = search.by_rule()
            return draft.decisions(well, None, bound)
        found, bound = search.calibrated()
        return found.solution.decisions(well, found.radius, bound)


class _Search:
    def __init__(self, well: Well, progress: Progress) -> None:
        self.well, self.progress, self.model = well, progress, Model.of(well)
        self.risk, self.effort = well.problem.risk, Effort()
        self.fewest = well.bits.fewest_runs
        self.baseline = flat_out(well)
        self.paced = not self.baseline or len(self.baseline.trips) >= _MANY_TRIPS
        self.start, self.start_radius = self._start()
        # No plan needs to be slower than the start, or to have more trips than that pays for.
        self.cutoff, self.usual = self.start.cost * (1 + 1e-9), len(self.start.runs)
        spare = self.cutoff - float(np.diff(well.edges) @ (1 / well.top_advance))
        paid_for = spare / max(well.problem.rig.trip_time(well.problem.start_depth), 1e-9)
        self.most = max(self.usual, int(min(paid_for, MAX_TRIPS)) + 1)
        if self.most > 2 * self.usual + 1:
            self.most = max(self.usual, most_useful_runs(well, self.most))

    def by_rule(self) -> tuple[Draft, float]:
        """Take the trip counts best bound first, until no bound leaves room for a better plan.

        A rule's radius grows with the count, so the cuts for one count hold for all larger ones.
        """
        well, best = self.well, self.start
        bounds = np.zeros(self.most + 1)
        waiting = set(range(self.fewest, self.most + 1))
        relaxations: dict[int, Relaxation] = {}

        def place(runs: int, known: Draft | None = None) -> None:
            nonlocal best
            waiting.discard(runs)
            relaxation = relaxations.pop(runs, None) or self._relaxation(well.radii(runs), runs)
            placed = place_trips(relaxation, best.cost * (1 + 1e-9), self.progress, known)
            bounds[runs] = max(bounds[runs], placed.bound)
            if placed.draft and placed.draft.cost < best.cost:
                draft = settle(relaxation.solver, placed.draft, 0.0)
                best = draft if draft.feasible and draft.cost < best.cost else best

        def relax(runs: int) -> None:
            relaxations[runs] = self._relaxation(well.radii(runs), runs, self.usual)
            if self.paced:
                self._learn_from(best, relaxations[runs])
            found = relaxations[runs].solve(best.cost * (1 + 1e-9), self.most)
            bounds[runs:] = np.maximum(bounds[runs:], found[runs:])

        relax(self.fewest)
        if self.paced:
            eased = settle(self._solver(well.radii(self.usual)), best, 0.02)
            best = eased if eased.feasible and eased.cost < best.cost else best
            if (fewest := int((bounds < best.cost)[self.fewest :].argmax()) + self.fewest) > 1:
                relax(fewest)
            place(len(best.runs), best)
        while waiting and not self.effort.exhausted:
            runs = min(waiting, key=lambda runs: (bounds[runs], runs))
            if bounds[runs] >= best.cost * (1 - gap_for(runs)):
                break
            if runs in relaxations:
                place(runs)
            else:
                relax(runs)
        return best, min(float(bounds[self.fewest :].min()), best.cost)

    def calibrated(self) -> tuple[Calibrated[Draft], float]:
        """Calibrate each promising trip count on its own, and keep the fastest."""
        best = Calibrated(self.start, self.start_radius, self._survival(self.start))
        # A run that spends its whole budget survives with a chance of about Φ(radius) at most.
        least = max(0.0, float(ndtri(self.risk.confidence)) - 0.05)
        relaxation = self._relaxation(self._even(least), self.fewest, self.usual)
        floors = relaxation.solve(self.cutoff, self.most)
        floors[: self.fewest] = np.inf
        first = max(int(floors.argmin()), self.fewest)
        if self.paced:
            first = self.usual
        if self.paced and self.usual > _MANY_TRIPS // 2:
            # The effort may run out before any count is placed well.
            eased = self._tune(self.start, self.start_radius, 0.02)
            best = eased if eased and eased.solution.cost < best.solution.cost else best
        # Counts above and below take turns, and each way ends after three that bring nothing.
        ways, tuned = {1: (0, math.inf), -1: (0, math.inf)}, False
        for runs in sorted(range(self.fewest, self.most + 1), key=lambda runs: abs(runs - first)):
            way, cutoff = 1 if runs >= first else -1, best.solution.cost
            misses, record = ways[way]
            if misses == 3 or self.effort.exhausted or floors[runs] >= cutoff * (1 - gap_for(runs)):
                continue
            if tuned:
                found = self._challenge(best, runs, least)
            else:
                found = self._calibrate_count(runs, least, best, float(floors[runs]))
            tuned = tuned or bool(found and found.solution.cost < cutoff)
            cost = found.solution.cost if found else math.inf
            best = found if found and cost < cutoff else best
            # Too few motors have no plan at all, so on the way up that is no miss.
            hopeful = cost <= record and (found or (way > 0 and not tuned))
            ways[way] = (0, cost) if hopeful else (misses + 1, record)
        return self._prove(best)

    def _start(self) -> tuple[Draft, float]:
        """A plan to beat, flat out or paced, and its calibrated radius."""
        well, starts = self.well, []
        if baseline := self.baseline:
            starts.append(
                self._packed(flat_out_packer(well), baseline.trips, baseline.calibrated_radius)
            )
        if self.paced:
            for markup in _MARKUPS:
                self.progress("Pacing the motors", None)
                packer = Packer(well, paced_weights(well, self.model, markup))
                if found := packer.plan():
                    starts.append(self._packed(packer, *found))
                    break
        if not starts:
            raise TooManyTrips(MAX_TRIPS)
        return min(starts, key=lambda start: start[0].cost)

    def _packed(
        self, packer: Packer, trips: tuple[float, ...], radius: float | None
    ) -> tuple[Draft, float]:
        solver, runs = self._solver(self._even(0.0)), []
        pressures = self.well.windows.physics.pressure(packer.weights)
        for index, (top, bottom) in enumerate(self.well.bounds(trips)):
            time = float(packer.wear(top, bottom).weights.sum())
            runs.append(solver.given(index, top, bottom, pressures[packer.band(bottom)], time))
        return Draft.of(self.well, runs), radius or 0.0

    def _calibrate_count(
        self, runs: int, least: float, best: Calibrated[Draft], floor: float
    ) -> Calibrated[Draft] | None:
        # A count that has no plan at the usual radius may have one once it is calibrated.
        usual = float(self.risk.radius(runs, 1))
        for radius in [usual, least] if runs <= len(best.solution.runs) else [usual]:
            relaxation = self._relaxation(self._even(radius), runs)
            cutoff = self.cutoff + best.solution.cost - floor
            if draft := place_trips(relaxation, cutoff, self.progress, rough=True).draft:
                return self._tune(draft, radius)
        return None

    def _challenge(
        self, best: Calibrated[Draft], runs: int, least: float
    ) -> Calibrated[Draft] | None:
        """Calibrate a count only if it beats the best even at a hopefully small radius.

        That is the radius it would need with one motor fewer at risk, less what the best saved
        on its own usual radius.
        """
        saved = max(float(self.risk.radius(len(best.solution.runs), 1)) - best.radius, 0.0)
        radius = max(least, float(self.risk.radius(max(runs - 1, 1), 1)) - saved - 0.03)
        relaxation = self._relaxation(self._even(radius), runs)
        self._learn_from(best.solution, relaxation)
        draft = place_trips(relaxation, best.solution.cost, self.progress, rough=True).draft
        return self._tune(draft, radius) if draft and draft.cost < best.solution.cost else None

    def _learn_from(self, draft: Draft, relaxation: Relaxation) -> None:
        """A good plan's runs give tighter cuts than those that a relaxation starts with."""
        for run in draft.runs[:: len(draft.runs) // 16 + 1]:
            relaxation.cuts.add(relaxation.solver.cold(run.index, run.top, run.bottom)[1])

    def _tune(self, draft: Draft, radius: float, step: float = 0.0) -> Calibrated[Draft] | None:
        """Follow one plan as the radius changes, so that its survival changes smoothly."""
        drafts = {radius: draft}

        def solve(radius: float) -> Draft | None:
            self.progress(f"Calibrating the plan with {len(draft.runs)} motors", None)
            nearest = min(drafts, key=lambda known: abs(known - radius))
            solver = self._solver(self._even(radius))
            found = settle(solver, drafts[nearest], min(0.1 * abs(radius - nearest), 0.05) or step)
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
            self._learn_from(draft, relaxation)
            placed = place_trips(relaxation, draft.cost * (1 + 1e-9), self.progress, draft)
            last = attempt == 3 or (attempt > 0 and self.effort.exhausted)
            if last or not placed.draft or placed.draft.cost > draft.cost * (1 - GAP):
                break
            other = self._tune(placed.draft, best.radius)
            if not other or other.solution.cost >= draft.cost:
                break
            best = other
        return best, placed.bound

    def _solver(self, radii: Floats) -> RunSolver:
        return RunSolver(self.well, self.model, radii, self.effort)

    def _relaxation(self, radii: Floats, runs: int, likely_runs: int = 0) -> Relaxation:
        self.progress("Bounding the total time", None)
        return Relaxation(self._solver(radii), runs, likely_runs)

    def _survival(self, draft: Draft) -> float:
        solver = self._solver(self._even(0.0))
        return self.well.survival([solver.wear(run) for run in draft.runs])[0]

    def _even(self, radius: float) -> Floats:
        return np.full(len(self.well.edges), radius)
