"""The monotonic map between observations and the latent Gaussian process."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats

Term = tuple[float, float, float]


@dataclass(frozen=True)
class Warp:
    """h(y) = slope·y + Σ a·tanh(b(y + c)), after Snelson, Rasmussen and Ghahramani (2003).

    ``terms`` holds each (a, b, c). With slope > 0, a ≥ 0 and b ≥ 0, h rises strictly.
    """

    slope: float = 1.0
    terms: tuple[Term, ...] = ()

    def __post_init__(self) -> None:
        if not self.slope > 0 or any(a < 0 or b < 0 for a, b, _ in self.terms):
            raise ValueError("a warp needs a positive slope, and a and b of zero or more")

    def __call__(self, y: ArrayLike) -> Floats:
        y = np.asarray(y, dtype=float)
        return self.slope * y + sum(a * np.tanh(b * (y + c)) for a, b, c in self.terms)

    def derivative(self, y: ArrayLike) -> Floats:
        y = np.asarray(y, dtype=float)
        bends = sum(a * b * (1 - np.tanh(b * (y + c)) ** 2) for a, b, c in self.terms)
        return np.full_like(y, self.slope) + bends

    def inverse(self, latent: ArrayLike) -> Floats:
        """Solve h(y) = latent by Newton's method, kept inside a shrinking bracket."""
        latent = np.asarray(latent, dtype=float)
        y = latent / self.slope
        reach = 1.01 * sum(a for a, _, _ in self.terms) / self.slope
        low, high = y - reach, y + reach
        if not reach or not latent.size:
            return y
        # A table of h over the whole bracket starts most points two steps from their root.
        table = np.linspace(low.min(), high.max(), 2048)
        y, moved = np.clip(np.interp(latent, self(table), table), low, high), high - low
        for _ in range(200):
            miss = self(y) - latent
            low, high = np.where(miss <= 0, y, low), np.where(miss >= 0, y, high)
            step = miss / self.derivative(y)
            settled = np.abs(step) <= 1e-12 * (1 + np.abs(y) + reach)
            trusted = (y - step >= low) & (y - step <= high) & (2 * np.abs(step) <= moved)
            after = np.where(trusted | settled, y - step, (low + high) / 2)
            y, moved = after, np.abs(after - y)
            if settled.all():
                break
        return y
