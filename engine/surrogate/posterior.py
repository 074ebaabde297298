"""A zero-mean Gaussian process conditioned on observations."""

import numpy as np
from scipy.linalg import cho_solve, solve_triangular

from engine.arrays import Floats
from engine.surrogate.kernel import Kernel


class Posterior:
    """Rasmussen and Williams (2006), algorithm 2.1. Points are the rows of an array.

    ``errors`` is the covariance of the values about the curve, where that is not the noise of one
    observation each.
    """

    def __init__(
        self,
        kernel: Kernel,
        noise_variance: float,
        points: Floats,
        values: Floats,
        errors: Floats | None = None,
    ):
        self.kernel = kernel
        self.noise_variance = noise_variance
        self.points = points
        self.values = values
        # The floor keeps repeated points solvable when a model claims to have no noise.
        floor = 1e-10 * kernel.variance
        diagonal = (max(noise_variance, floor) if errors is None else floor) * np.eye(len(points))
        gram = kernel(points, points) + diagonal
        self.cholesky = np.linalg.cholesky(gram if errors is None else gram + errors)
        self.weights: Floats = cho_solve((self.cholesky, True), values)

    def mean(self, at: Floats) -> Floats:
        return self.kernel(at, self.points) @ self.weights

    def covariance(self, at: Floats) -> Floats:
        """Covariance of the curve itself, without the noise."""
        explained = self._whiten(at)
        return self.kernel(at, at) - explained.T @ explained

    def variance(self, at: Floats) -> Floats:
        """The diagonal of ``covariance``."""
        return np.maximum(self.kernel.variance - (self._whiten(at) ** 2).sum(axis=0), 0)

    def factor(self, at: Floats, max_rank: int) -> Floats:
        """Φ with ΦΦᵀ equal to ``covariance``, and as few columns as hold it to 1e-7.

        A pivoted Cholesky factorisation, which never forms the whole covariance.
        """
        explained = self._whiten(at)
        left = np.maximum(self.kernel.variance - (explained**2).sum(axis=0), 0)
        enough = max(1e-7 * (left.max() + self.noise_variance), 1e-12 * self.kernel.variance)
        columns = np.zeros((min(max_rank, len(at)), len(at)))
        rank = 0
        while rank < len(columns) and left.max() > enough:
            pivot = int(np.argmax(left >= left.max() * (1 - 1e-6)))
            column = self.kernel(at[pivot : pivot + 1], at)[0] - explained[:, pivot] @ explained
            columns[rank] = (column - columns[:rank, pivot] @ columns[:rank]) / np.sqrt(left[pivot])
            left = left - columns[rank] ** 2
            rank += 1
        return np.ascontiguousarray(columns[: max(rank, 1)].T)

    def leave_one_out(self) -> tuple[Floats, Floats]:
        """Mean and variance, with noise, of each observation given the others (their 5.12)."""
        precision = np.diag(cho_solve((self.cholesky, True), np.eye(len(self.points))))
        return self.values - self.weights / precision, 1 / precision

    def _whiten(self, at: Floats) -> Floats:
        cross = self.kernel(self.points, at)
        return solve_triangular(self.cholesky, cross, lower=True, check_finite=False)
