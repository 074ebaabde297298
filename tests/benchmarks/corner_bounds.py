"""Algorithm 1 of Wiebe et al. with its own bound, a box's upper corner, as a yardstick.

It is corrected in four ways. It goes on while the gap is above the tolerance, its lower bound
only rises, that bound comes from points inside the ellipsoid, and a box is dropped only if its
point nearest the centre is outside, since a box can meet the ellipsoid with no corner in it.
"""

import heapq

import numpy as np
from scipy.optimize import lsq_linear


def corner_bounds(total, radius, gap):
    """Lower and upper bounds on the worst case, and the boxes split. No weight may be negative."""
    covariance = total.factor @ total.factor.T + total.own_noise**2 * np.eye(len(total.mean))
    whiten = np.linalg.inv(np.linalg.cholesky(covariance))

    def value(offset):
        return float(total.weights @ total.inverse.at(total.mean + offset))

    reach = radius * np.sqrt(np.diag(covariance))
    lower, boxes, origin = total.nominal(), 0, np.zeros(len(reach))
    waiting = [(-value(reach), (0, 0), -reach, reach, origin)]
    while waiting and -waiting[0][0] * (1 - gap) > lower:
        _, _, low, high, inside = heapq.heappop(waiting)
        boxes += 1
        side = (high - low).argmax()
        for half in range(2):
            box = np.array([low, high])
            box[1 - half, side] = (low[side] + high[side]) / 2
            nearest = inside
            if not box[0, side] <= inside[side] <= box[1, side]:
                nearest = lsq_linear(whiten, origin, tuple(box), method="bvls").x
            if np.linalg.norm(whiten @ nearest) <= radius:
                lower = max(lower, value(nearest))
                heapq.heappush(waiting, (-value(box[1]), (boxes, half), *box, nearest))
    return lower, max(lower, -waiting[0][0]) if waiting else lower, boxes
