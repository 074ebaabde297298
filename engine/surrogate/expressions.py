"""A Gaussian process's mean and covariance as Pyomo expressions of its inputs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyomo.environ as pyo
from scipy.linalg import cho_solve

from engine.arrays import Floats
from engine.surrogate.conversion import from_gpy

_MAX_BUMPS = 150
_MANY_POINTS = 12


class GPExpressions:
    """The latent mean and covariance of a GP at points that a model may move.

    Parameters
    ----------
    block
        An empty Pyomo block, already part of the model, to hold the shared subexpressions.
    gp
        A GPy model, standard or warped, or a `Surrogate`.
    inputs
        One entry for each point: a Pyomo variable, expression or number, or a sequence of them
        for a GP with several inputs.
    within
        For one input and a squared-exponential kernel: a range that the inputs never leave. The
        GP is then written on about twenty bumps, equal to it to 1e-9, and the size of the model
        does not grow with the observations or with the square of the points.

    For a warped GP these are in the latent space. `observed` maps to the values' own units.
    """

    def __init__(
        self, block: Any, gp: Any, inputs: Sequence[Any], within: tuple[float, float] | None = None
    ) -> None:
        self.gp = gp = from_gpy(gp)
        self._named = block.named = pyo.Expression(pyo.Any)
        block.lifted, block.definitions = pyo.VarList(), pyo.ConstraintList()
        self._block, self._lifted = block, list[tuple[Any, Any]]()
        self.inputs = [list(x) if isinstance(x, Sequence | np.ndarray) else [x] for x in inputs]
        posterior, scale = gp.posterior, gp.x_scale
        if any(len(point) != posterior.points.shape[1] for point in self.inputs):
            raise ValueError(f"each point needs {posterior.points.shape[1]} inputs, as the GP has")
        self._points = [[(x - scale.mean) / scale.deviation for x in each] for each in self.inputs]
        bumps = self._bumps(within) if within else None
        self._has_prior = bumps is None
        if bumps is None:
            weights = posterior.weights
            self._middle = -cho_solve((posterior.cholesky, True), np.eye(len(weights)))
            rows = posterior.points.tolist()
            basis = [[self._kernel(point, row) for row in rows] for point in self._points]
        else:
            centres, weights, self._middle = bumps
            width = posterior.kernel.lengthscales[0]
            basis = [
                [pyo.exp(-(((x - centre) / width) ** 2)) for centre in centres.tolist()]
                for (x,) in self._points
            ]
        self._basis = [[self.name(term) for term in row] for row in basis]
        self._priors: dict[tuple[int, int], Any] = {}
        self.mean = [self.name(_dot(weights.tolist(), row)) for row in self._basis]
        """One expression for each point."""

    def name(self, expression: Any) -> Any:
        """Name a subexpression that is used twice, so that the solver evaluates it once."""
        if isinstance(expression, int | float | np.number) or expression.is_variable_type():
            return expression
        index = len(self._named)
        self._named[index] = expression
        return self._named[index]

    def total(self, expression: Any) -> Any:
        """The same for a sum over all the points. With many of them, it becomes a variable.

        That keeps the solver's matrices sparse on bumps. Otherwise a name converges more surely.
        """
        dense = self._has_prior or len(self.inputs) <= _MANY_POINTS
        if dense or isinstance(expression, int | float | np.number):
            return self.name(expression)
        variable = self._block.lifted.add()
        self._block.definitions.add(variable == expression)
        self._lifted.append((variable, expression))
        return variable

    def initialise(self) -> None:
        """Set the variables that `total` made from the values that they depend on."""
        for variable, expression in self._lifted:
            variable.set_value(pyo.value(expression))

    def covariance(self, i: int, j: int) -> Any:
        """Between the curve's values at two of the points, without the noise."""
        mixed = [_dot(row, self._basis[j]) for row in self._middle.tolist()]
        return self._prior(i, j) + _dot(self._basis[i], mixed)

    def covariance_times(self, vector: Sequence[Any]) -> list[Any]:
        """Σ·vector, without the noise. Much smaller than the same built from `covariance`."""
        count = len(vector)
        gathered = [self.total(_dot(column, vector)) for column in zip(*self._basis, strict=True)]
        mixed = [self.name(_dot(row, gathered)) for row in self._middle.tolist()]
        products = [_dot(row, mixed) for row in self._basis]
        if self._has_prior:
            priors = ([self._prior(i, j) for j in range(count)] for i in range(count))
            products = [
                _dot(row, vector) + rest for row, rest in zip(priors, products, strict=True)
            ]
        return products

    def warped(self, standard: Any) -> tuple[Any, Any]:
        """h and h′ of a standardised value."""
        warp = self.gp.warp
        bends = [(a, b, self.name(pyo.tanh(b * (standard + c)))) for a, b, c in warp.terms]
        return (
            warp.slope * standard + sum(a * bend for a, _, bend in bends),
            warp.slope + sum(a * b * (1 - bend**2) for a, b, bend in bends),
        )

    def observed(self, standard: Any) -> tuple[Any, Any]:
        """A standardised value in its own units, and the derivative of that."""
        scale = self.gp.y_scale
        value = scale.mean + scale.deviation * standard
        if self.gp.logarithmic:
            value = self.name(pyo.exp(value))
            return value, scale.deviation * value
        return value, scale.deviation

    def _kernel(self, a: Sequence[Any], b: Sequence[Any]) -> Any:
        kernel = self.gp.posterior.kernel
        parts = zip(a, b, kernel.lengthscales, strict=True)
        squared = sum(((p - q) / width) ** 2 for p, q, width in parts if width < np.inf)
        return kernel.at_distance(squared, pyo)

    def _prior(self, i: int, j: int) -> Any:
        if not self._has_prior or i == j:
            return self.gp.posterior.kernel.variance * self._has_prior
        pair = (min(i, j), max(i, j))
        if pair not in self._priors:
            self._priors[pair] = self.name(self._kernel(self._points[i], self._points[j]))
        return self._priors[pair]

    def _bumps(self, within: tuple[float, float]) -> tuple[Floats, Floats, Floats] | None:
        """Centres, and the posterior mean and covariance of the bumps' heights.

        The kernel is the integral of exp(−(x − c)²/ℓ²)·exp(−(x′ − c)²/ℓ²) over c, on which the
        trapezoid rule converges faster than any power of its step.
        """
        posterior = self.gp.posterior
        kernel, points = posterior.kernel, posterior.points
        if points.shape[1] != 1 or kernel.family != "squared-exponential":
            return None
        width = kernel.lengthscales[0]
        covered = np.concatenate([points[:, 0], self.gp.x_scale(within)])
        step = width / 2.2
        centres = np.arange(covered.min() - 3.2 * width, covered.max() + 3.6 * width, step)
        if len(centres) > _MAX_BUMPS:
            return None
        prior = kernel.variance * step / width * np.sqrt(2 / np.pi)
        cross = prior * np.exp(-(((points - centres) / width) ** 2))
        explained = cross.T @ cho_solve((posterior.cholesky, True), cross)
        return centres, posterior.weights @ cross, prior * np.eye(len(centres)) - explained


def _dot(a: Sequence[Any], b: Sequence[Any]) -> Any:
    return sum(p * q for p, q in zip(a, b, strict=True))
