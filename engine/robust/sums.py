"""A weighted sum of uncertain values, and the ascent to its worst case."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Floats
from engine.jit import kernel, kernel_part
from engine.surrogate.tables import InverseTable, look_up


class UncertainSum(NamedTuple):
    """Σ weightᵢ · h⁻¹(ξᵢ), with latent values ξᵢ = meanᵢ + factorᵢ·η + own_noise·eᵢ.

    η and e are standard normal, so the covariance is ΦΦᵀ + own_noise²·I. A *scenario* is η
    followed by e, and the ellipsoid of radius r is the set of scenarios no longer than r.
    """

    weights: Floats
    mean: Floats
    factor: Floats
    own_noise: float
    inverse: InverseTable

    def nominal(self) -> float:
        return float(self.weights @ self.inverse.at(self.mean))

    def steepest(self) -> Floats:
        """The latent shift of one standard deviation that raises the sum most, to first order."""
        rank, gradient = self.factor.shape[1], np.zeros(sum(self.factor.shape))
        evaluate(self, np.zeros(len(gradient)), gradient)
        gradient /= np.linalg.norm(gradient) + 1e-300
        return self.factor @ gradient[:rank] + self.own_noise * gradient[rank:]


@kernel_part
def latent_of(total: UncertainSum, scenario: Floats, term: int) -> float:
    rank = total.factor.shape[1]
    latent = total.mean[term] + total.own_noise * scenario[rank + term]
    for axis in range(rank):
        latent += total.factor[term, axis] * scenario[axis]
    return latent


@kernel
def evaluate(total: UncertainSum, scenario: Floats, gradient: Floats) -> float:
    """The sum in a scenario. Its gradient with respect to the scenario goes into ``gradient``."""
    rank = total.factor.shape[1]
    for axis in range(rank):
        gradient[axis] = 0.0
    value = 0.0
    for term in range(len(total.weights)):
        height, slope = look_up(total.inverse, latent_of(total, scenario, term))
        value += total.weights[term] * height
        # Where h⁻¹ is flat, a faint slope still points the way off the flat.
        pull = total.weights[term] * (slope + 1e-30)
        gradient[rank + term] = pull * total.own_noise
        for axis in range(rank):
            gradient[axis] += pull * total.factor[term, axis]
    return value


@kernel_part
def norm(vector: Floats) -> float:
    square = 0.0
    for index in range(len(vector)):
        square += vector[index] * vector[index]
    return np.sqrt(square)


@kernel
def turn(scenario: Floats, toward: Floats, radius: float, share: float) -> float:
    """Move a scenario a share of the way to a direction, on the sphere. Returns the distance."""
    scale = share * radius / (norm(toward) + 1e-300)
    distance = 0.0
    for axis in range(len(scenario)):
        step = scale * toward[axis] - share * scenario[axis]
        scenario[axis] += step
        distance += step * step
    scale = radius / (norm(scenario) + 1e-300)
    for axis in range(len(scenario)):
        scenario[axis] *= scale
    return np.sqrt(distance)


@kernel
def ascend(
    total: UncertainSum, radius: float, scenario: Floats, gradient: Floats, tolerance: float
) -> float:
    """Climb to a local worst case in the ellipsoid, in place, and return the sum there.

    The scenario must start inside the ellipsoid. The climb ends when a step would be shorter
    than ``tolerance`` times the radius.
    """
    value = evaluate(total, scenario, gradient)
    share = 1.0
    for _ in range(200):
        distance = turn(scenario, gradient, radius, share)
        before, value = value, evaluate(total, scenario, gradient)
        if distance <= tolerance * radius:
            break
        if value < before:
            share *= 0.5
    return value
