"""A warped GP as lookup tables, which the kernels read in nanoseconds.

Both tables are interpolated linearly, and are fine enough to agree with the GP to about one
part in a million.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats
from engine.jit import kernel_part
from engine.surrogate.model import WarpedGP

_INVERSE_POINTS = 8193
_POINTS_PER_LENGTHSCALE = 400
_MAX_RANK = 200


class InverseTable(NamedTuple):
    """The observed value at evenly spaced latent values, ``density`` to each latent unit."""

    start: float
    density: float
    values: Floats

    @classmethod
    def of(cls, inverse: Callable[[Floats], Floats], low: float, high: float) -> "InverseTable":
        margin = 1e-3 * (high - low) + 1e-9
        latents = np.linspace(low - margin, high + margin, _INVERSE_POINTS)
        density = (_INVERSE_POINTS - 1) / (latents[-1] - latents[0])
        return cls(float(latents[0]), float(density), np.ascontiguousarray(inverse(latents)))

    def at(self, latent: Floats) -> Floats:
        """The NumPy twin of ``look_up``."""
        places = (latent - self.start) * self.density
        return np.interp(places, _places(len(self.values)), self.values)


@cache
def _places(count: int) -> Floats:
    return np.arange(count, dtype=float)


@kernel_part
def look_up(table: InverseTable, latent: float) -> tuple[float, float]:
    """The value and its slope. Beyond the table the value stays at that of the nearest end."""
    place = min(max((latent - table.start) * table.density, 0.0), len(table.values) - 1.000001)
    cell = int(place)
    rise = table.values[cell + 1] - table.values[cell]
    return table.values[cell] + (place - cell) * rise, rise * table.density


class CurveTable(NamedTuple):
    """The latent curve as μ(x) + Φ(x)·η, where η is a short vector of standard normals."""

    start: float
    density: float
    mean: Floats
    factor: Floats

    @classmethod
    def of(cls, gp: WarpedGP, low: float, high: float) -> "CurveTable":
        lengthscale = gp.hyperparameters.lengthscale * gp.x_scale.deviation
        high = max(high, low + 1e-6 * lengthscale)
        count = int(np.clip(_POINTS_PER_LENGTHSCALE * (high - low) / lengthscale, 256, 4096))
        grid = np.linspace(low, high, count + 1)
        factor = gp.posterior.factor(gp.x_scale(grid).reshape(-1, 1), _MAX_RANK)
        return cls(float(low), float(count / (high - low)), gp.mean(grid), factor)

    def at(self, x: Floats) -> tuple[Floats, Floats]:
        """μ and Φ, held at their end values beyond the table. The NumPy twin of ``locate``."""
        place = np.clip((x - self.start) * self.density, 0, len(self.mean) - 1.000001)
        cell = place.astype(np.int64)
        part = place - cell
        mean = self.mean[cell] + part * (self.mean[cell + 1] - self.mean[cell])
        factor = self.factor[cell] + part[:, None] * (self.factor[cell + 1] - self.factor[cell])
        return mean, factor


@kernel_part
def locate(table: CurveTable, x: float) -> tuple[int, float]:
    """The row at or before x, and how far x lies toward the next."""
    place = min(max((x - table.start) * table.density, 0.0), len(table.mean) - 1.000001)
    cell = int(place)
    return cell, place - cell
