"""Constraints Σ xᵢ·g(yᵢ) ≤ b, or ≥ b, on a Gaussian process g, for Pyomo models."""

from collections.abc import Sequence
from typing import Any, Literal, get_args

import numpy as np
import pyomo.environ as pyo
from pyomo.common.modeling import unique_component_name
from scipy.special import chdtri, ndtri

from engine.arrays import Floats
from engine.robust.boxes import WorstCase, worst_case
from engine.robust.evaluation import Noise, is_convex, uncertain_sum
from engine.robust.sampling import chance_within
from engine.robust.sums import UncertainSum
from engine.surrogate.conversion import from_gpy
from engine.surrogate.expressions import GPExpressions

Sense = Literal["<=", ">="]
_TINY = 1e-12
"""Keeps a root differentiable when all the weights are zero."""


class GPConstraint:
    """What the two kinds of constraint share. Making one adds a block to the model.

    Parameters
    ----------
    model
        A concrete Pyomo model or block.
    gp
        A GPy model, standard or warped, or a `Surrogate`.
    inputs, weights
        The yᵢ and xᵢ: variables, expressions or numbers. With several inputs, each yᵢ is a
        sequence.
    sense, bound
        ``"<="`` or ``">="``, and b, which may be an expression too.
    confidence
        The chance with which the constraint is to hold.
    radius
        The size of the latent ellipsoid, in place of the one that the confidence gives.
    noise
        ``"independent"`` for a draw of the GP's noise in each term, ``"shared"`` for one draw
        in all of them, ``"none"`` for the curve alone.
    floor
        Values of g below this count as this.
    within
        See `GPExpressions`.
    """

    def __init__(
        self,
        model: Any,
        gp: Any,
        inputs: Sequence[Any],
        weights: Sequence[Any],
        sense: Sense,
        bound: Any,
        confidence: float = 0.95,
        *,
        radius: float | None = None,
        noise: Noise = "independent",
        floor: float | None = None,
        within: tuple[float, float] | None = None,
    ) -> None:
        self.gp = from_gpy(gp)
        self._check(sense, noise, confidence, len(inputs), len(weights), floor)
        self.sign = 1.0 if sense == "<=" else -1.0
        self.weights, self.bound, self.noise, self.floor = list(weights), bound, noise, floor
        self.block = block = pyo.Block(concrete=True)
        self.latent = GPExpressions(block, self.gp, inputs, within)
        model.add_component(unique_component_name(model, "gp_constraint"), block)
        block.gp_constraint = self
        radius = self._radius_for(confidence) if radius is None else radius
        block.radius = pyo.Param(initialize=radius, mutable=True, within=pyo.Reals)
        block.rules = pyo.ConstraintList()
        self._signed = [self.latent.name(self.sign * weight) for weight in weights]
        self._build()

    @property
    def radius(self) -> float:
        return float(self.block.radius.value)

    @radius.setter
    def radius(self, radius: float) -> None:
        self.block.radius.set_value(radius)

    def values(self) -> tuple[Floats, Floats, float]:
        """The inputs, weights and bound as they stand, with signs that make the sense ≤."""
        inputs = np.array([[pyo.value(x) for x in point] for point in self.latent.inputs])
        weights = self.sign * np.array([pyo.value(x) for x in self.weights], dtype=float)
        return inputs, weights, self.sign * float(pyo.value(self.bound))

    def worst_case(self, gap: float = 1e-5) -> WorstCase:
        """Proven bounds on the sum's largest value in the ellipsoid; for ≥, on its smallest."""
        found = worst_case(self._sum(), abs(self.radius), gap)
        lower, upper = sorted((self.sign * found.lower, self.sign * found.upper))
        return WorstCase(lower, upper, found.latent, found.boxes)

    def chance(self) -> float:
        """The probability that the constraint holds at the model's current values."""
        return chance_within([self._sum()], [self.values()[2]], self.noise == "shared")[0]

    def is_convex(self) -> bool:
        """Whether the search for the worst case is convex at the model's current values."""
        return is_convex(self._sum(), abs(self.radius))

    def initialise(self) -> None:
        """Set the block's own variables to suit the model's current values."""
        self.latent.initialise()

    def cut_if_violated(self, tolerance: float) -> bool:
        """Certify the current values. If they fail, exclude them and return True."""
        return False

    def _sum(self) -> UncertainSum:
        inputs, weights, _ = self.values()
        return uncertain_sum(self.gp, inputs, weights, abs(self.radius), self.noise, self.floor)

    def _spread(self, direction: Sequence[Any]) -> tuple[list[Any], Any]:
        """Σ·d with the noise, and √(dᵀΣd)."""
        name, variance = self.latent.name, self.gp.noise_variance * (self.noise != "none")
        noises = direction
        if self.noise == "shared":
            noises = [self.latent.total(sum(direction))] * len(direction)
        parts = zip(self.latent.covariance_times(direction), noises, strict=True)
        products = [name(curve + variance * own) for curve, own in parts]
        square = self.latent.total(sum(p * d for p, d in zip(products, direction, strict=True)))
        return products, name((square**2 + _TINY**2) ** 0.25)

    def _check(
        self, sense: str, noise: str, confidence: float, points: int, weights: int, floor: Any
    ) -> None:
        if sense not in get_args(Sense) or noise not in get_args(Noise):
            raise ValueError(f"sense is one of {get_args(Sense)}, and noise of {get_args(Noise)}")
        if not 0 < confidence < 1:
            raise ValueError(f"the confidence must be between 0 and 1, not {confidence}")
        if points != weights or not points:
            raise ValueError(f"there are {points} inputs and {weights} weights")
        if isinstance(self, ChanceConstraint) and (self.gp.is_warped or floor is not None):
            raise ValueError("a warped or floored GP has no exact form; use RobustConstraint")

    def _radius_for(self, confidence: float) -> float:
        raise NotImplementedError

    def _build(self) -> None:
        raise NotImplementedError


class ChanceConstraint(GPConstraint):
    """For a standard GP, exactly: μᵀx + Φ⁻¹(c)·√(xᵀΣx) ≤ b. See `GPConstraint`."""

    def _radius_for(self, confidence: float) -> float:
        return float(ndtri(confidence))

    def _build(self) -> None:
        scale = self.gp.y_scale.deviation / self.gp.warp.slope
        means = (self.gp.y_scale.mean + scale * mean for mean in self.latent.mean)
        expected = sum(x * mean for x, mean in zip(self._signed, means, strict=True))
        deviation = self._spread([scale * x for x in self._signed])[1]
        self.block.rules.add(expected + self.block.radius * deviation <= self.sign * self.bound)


class RobustConstraint(GPConstraint):
    """For any GP: the sum keeps its bound throughout a latent ellipsoid. See `GPConstraint`.

    The radius is √χ²ₙ(c) unless given. This is the paper's Wolfe reformulation with its
    multiplier eliminated: the latent values are μ + r·Σd/√(dᵀΣd), where d is the gradient of the
    sum there. That is the root with u ≤ 0, the worst case; the paper's u ≥ 0 gives the best.

    Unless `is_convex`, a stationary point may not be the worst, so `solve` certifies it.
    """

    cuts = 0

    def worst_values(self) -> Floats:
        """The values of g at which the reformulation stands."""
        return np.array([pyo.value(self._observed(each)[0]) for each in self._standards])

    def initialise(self) -> None:
        total = self._sum()
        worst = worst_case(total, self.radius, gap=1e-2, max_boxes=20).latent
        _assign(self._standards, self.gp.warp.inverse(worst))
        for direction, standards in self._cuts:
            product = total.factor @ (direction @ total.factor) + total.own_noise**2 * direction
            latent = total.mean + self.radius * product / np.sqrt(direction @ product + _TINY)
            _assign(standards, self.gp.warp.inverse(latent))
        super().initialise()

    def cut_if_violated(self, tolerance: float) -> bool:
        total, bound = self._sum(), self.values()[2]
        found = worst_case(total, self.radius, gap=tolerance / 4)
        values = total.inverse.at(found.latent)
        if found.upper <= bound + tolerance * float(np.abs(total.weights) @ np.abs(values)):
            return False
        # The ellipsoid moves with the inputs, so the cut keeps the scenario's direction in it.
        direction = total.weights / self.gp.latent_slope(self.gp.from_latent(found.latent))
        direction *= values > (-np.inf if self.floor is None else self.floor)
        direction /= np.linalg.norm(direction) + 1e-300
        standards = self._new_standards()
        self._keep_bound(standards, direction.tolist())
        self._cuts.append((direction, standards))
        self.cuts += 1
        return True

    def _radius_for(self, confidence: float) -> float:
        return float(np.sqrt(chdtri(len(self.weights), 1 - confidence)))

    def _build(self) -> None:
        self.block.standard = pyo.VarList()
        self._cuts: list[tuple[Floats, list[Any]]] = []
        self._standards = self._new_standards()
        gradient = [
            self.latent.name(x * self._observed(each)[1] / self.latent.warped(each)[1])
            for x, each in zip(self._signed, self._standards, strict=True)
        ]
        self._keep_bound(self._standards, gradient)

    def _new_standards(self) -> list[Any]:
        """Standardised values are the variables, as h has no inverse in closed form."""
        return [self.block.standard.add() for _ in self.weights]

    def _keep_bound(self, standards: list[Any], direction: list[Any]) -> None:
        products, size = self._spread(direction)
        for standard, mean, product in zip(standards, self.latent.mean, products, strict=True):
            latent = mean + self.block.radius * product / size
            self.block.rules.add(self.latent.warped(standard)[0] == latent)
        terms = zip(self._signed, standards, strict=True)
        total = sum(x * self._observed(standard)[0] for x, standard in terms)
        self.block.rules.add(total <= self.sign * self.bound)

    def _observed(self, standard: Any) -> tuple[Any, Any]:
        value, slope = self.latent.observed(standard)
        if self.floor is None or (self.gp.logarithmic and self.floor <= 0):
            return value, slope
        # A smooth maximum, never below the true one.
        size = slope if not self.gp.logarithmic else self.floor
        above = (value - self.floor) / size
        root = pyo.sqrt(above**2 + 1e-6)
        return self.floor + size * (above + root) / 2, slope * (1 + above / root) / 2


def constraints_of(model: Any) -> list[GPConstraint]:
    blocks = model.block_data_objects(active=True)
    found = (getattr(block, "gp_constraint", None) for block in blocks)
    return [each for each in found if isinstance(each, GPConstraint)]


def _assign(variables: Sequence[Any], values: Floats) -> None:
    for variable, value in zip(variables, values.tolist(), strict=True):
        variable.set_value(value)
