"""Small uncertain sums whose answers can be found another way."""

import numpy as np

from engine.robust.sums import UncertainSum
from engine.surrogate.tables import InverseTable


def uncertain_sum(weights, factor, own_noise=0.0, inverse=np.exp):
    """The latent means are zero."""
    weights, factor = np.array(weights, dtype=float), np.array(factor, dtype=float)
    table = InverseTable.of(inverse, -8.0, 8.0)
    return UncertainSum(weights, np.zeros(len(weights)), factor, own_noise, table)


def values_at(total, scenarios):
    """The sum for each row of ``scenarios``."""
    rank = total.factor.shape[1]
    latent = scenarios[:, :rank] @ total.factor.T + total.own_noise * scenarios[:, rank:]
    return total.inverse.at(total.mean + latent) @ total.weights
