"""Box branching: proven bounds on the worst case of a sum, convex or not.

This is algorithm 1 of Wiebe et al., best box first, with bounds that are tighter than a box's
corners. Each box is tried in this order:

1. A curvature test, which often shows that no point of the box beats the best one known.
2. A line above each term, maximised over the part of the ellipsoid that lies in the box.
3. Shrinking the box to where that line can still beat the best point, and trying again.

The bounds hold for the tabulated h⁻¹.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.jit import kernel
from engine.robust.sums import UncertainSum, ascend, latent_of, norm, turn
from engine.surrogate.tables import InverseTable, look_up


@dataclass(frozen=True)
class WorstCase:
    """The largest value of a sum lies between ``lower``, met at ``latent``, and ``upper``."""

    lower: float
    upper: float
    latent: Floats
    boxes: int


def worst_case(
    total: UncertainSum, radius: float, gap: float = 1e-5, max_boxes: int = 20_000
) -> WorstCase:
    """Bound the sum's maximum over the ellipsoid, to ``gap`` of the size of its terms.

    If ``max_boxes`` is reached first, the bounds are still valid but further apart.
    """
    terms, rank = total.factor.shape
    if radius == 0 or terms == 0:
        return WorstCase(total.nominal(), total.nominal(), total.mean, 0)
    spread = np.sqrt((total.factor**2).sum(axis=1) + total.own_noise**2)
    scenario, gradient = np.zeros((2, rank + terms))
    lower = ascend(total, radius, scenario, gradient, 1e-5)
    best = total.mean + total.factor @ scenario[:rank] + total.own_noise * scenario[rank:]
    tolerance = gap * float(np.abs(total.weights) @ np.abs(total.inverse.at(best)))
    root = np.array([total.mean - radius * spread, total.mean + radius * spread])
    corner = float((total.weights * total.inverse.at(root)).max(axis=0).sum())
    if corner <= lower + tolerance:
        return WorstCase(lower, max(lower, corner), best, 0)
    max_boxes = max(1, min(max_boxes, 30_000 // terms))
    boxes = np.empty((max_boxes + 1, 2, terms))
    boxes[0] = root
    lower, upper, count = _branch(total, radius, spread, tolerance, boxes, scenario, lower)
    best = total.mean + total.factor @ scenario[:rank] + total.own_noise * scenario[rank:]
    return WorstCase(lower, max(lower, min(upper, corner)), best, count)


@kernel
def _branch(
    total: UncertainSum,
    radius: float,
    spread: Floats,
    tolerance: float,
    boxes: Floats,
    best: Floats,
    lower: float,
) -> tuple[float, float, int]:
    terms = len(spread)
    bounds = np.zeros(len(boxes))
    bounds[0] = np.inf
    slopes, excess = np.zeros(terms), np.zeros(terms)
    direction, trial, gradient = np.zeros(len(best)), np.zeros(len(best)), np.zeros(len(best))
    waiting, visited, closed = 1, 0, lower
    while True:
        top = 0
        for index in range(waiting):
            if bounds[index] > bounds[top]:
                top = index
        if bounds[top] <= lower + tolerance or visited + 1 >= len(boxes):
            return lower, max(lower, max(closed, bounds[top])), visited
        visited += 1
        box, bound = boxes[top], bounds[top]
        for attempt in range(30):
            if attempt == 0 or visited == 1:
                bound = min(bound, _curvature_bound(total, radius, box, best, tolerance))
                if bound <= lower + tolerance:
                    break
            base = _line_bound(total, radius, spread, box, slopes, direction, excess)
            reach = radius * norm(direction)
            before, bound = bound, min(bound, base + reach)
            if bound <= lower + tolerance:
                break
            turn(trial, direction, radius, 1.0)
            value = ascend(total, radius, trial, gradient, 1e-5)
            if value > lower:
                lower = value
                for axis in range(len(best)):
                    best[axis] = trial[axis]
            if not _shrink(total, radius, spread, box, direction, (lower - base) / reach):
                bound = lower
            if bound <= lower + tolerance or bound - lower > 0.8 * (before - lower):
                break
        if bound <= lower + tolerance:
            closed, bounds[top] = max(closed, bound), -np.inf
            continue
        side = 0
        for term in range(terms):
            if excess[term] > excess[side]:
                side = term
        for term in range(terms):
            boxes[waiting, 0, term], boxes[waiting, 1, term] = box[0, term], box[1, term]
        box[1, side] = boxes[waiting, 0, side] = 0.5 * (box[0, side] + box[1, side])
        bounds[top] = bounds[waiting] = bound
        waiting += 1


@kernel
def _span(table: InverseTable, low: float, high: float) -> tuple[int, int]:
    """The table's points from just below ``low`` to just above ``high``."""
    first = int(max((low - table.start) * table.density, 0.0))
    return first, min(int((high - table.start) * table.density) + 2, len(table.values))


@kernel
def _curvature_bound(
    total: UncertainSum, radius: float, box: Floats, best: Floats, tolerance: float
) -> float:
    """Put a parabola above each term, touching at the best point.

    If their sum curves less than the sphere does, the best point is their maximum as well.
    Returns infinity if it does not.
    """
    terms, rank = total.factor.shape
    table, slack = total.inverse, 0.5 * tolerance / terms
    gradient, curvature = np.zeros(len(best)), np.zeros(terms)
    value = 0.0
    for term in range(terms):
        weight, at = total.weights[term], latent_of(total, best, term)
        height, slope = look_up(table, at)
        first, end = _span(table, box[0, term], box[1, term])
        bend = 0.0
        for point in range(first, end):
            offset = table.start + point / table.density - at
            above = weight * (table.values[point] - height - slope * offset) - slack
            if above > 0.5 * bend * offset * offset:
                bend = 2 * above / (offset * offset)
        curvature[term] = bend
        value += weight * height + slack + bend / (8 * table.density**2)
        gradient[rank + term] = weight * slope * total.own_noise
        for axis in range(rank):
            gradient[axis] += weight * slope * total.factor[term, axis]
    sphere = norm(gradient) / radius
    allowed = 0.98 * sphere
    # The curvature is below `allowed` if this Schur complement has a Cholesky factor.
    matrix = np.zeros((rank, rank))
    for term in range(terms):
        room = allowed - curvature[term] * total.own_noise**2
        if room <= 0:
            return np.inf
        for row in range(rank):
            scale = total.factor[term, row] * curvature[term] / room
            for column in range(row + 1):
                matrix[row, column] -= scale * total.factor[term, column]
    for row in range(rank):
        for column in range(row + 1):
            rest = matrix[row, column] + (row == column)
            for earlier in range(column):
                rest -= matrix[row, earlier] * matrix[column, earlier]
            if row == column and rest <= 0:
                return np.inf
            matrix[row, column] = np.sqrt(rest) if row == column else rest / matrix[column, column]
    for axis in range(len(best)):
        gradient[axis] -= sphere * best[axis]
    inside = 0.5 * sphere * max(radius**2 - norm(best) ** 2, 0.0)
    return value + inside + norm(gradient) ** 2 / (2 * (sphere - allowed))


@kernel
def _line_bound(
    total: UncertainSum,
    radius: float,
    spread: Floats,
    box: Floats,
    slopes: Floats,
    direction: Floats,
    excess: Floats,
) -> float:
    """A plane, base + direction·scenario, that lies above the sum within the box.

    Any slopes give such a plane. These start as the chords, and are then tilted one at a time
    so that the plane's maximum on the ellipsoid falls inside the box. ``excess`` gets how far
    each term is from its line, which says where to branch.
    """
    terms, rank = total.factor.shape
    table, chords = total.inverse, np.zeros(terms)
    for axis in range(len(direction)):
        direction[axis] = 0.0
    for term in range(terms):
        low, high = box[0, term], box[1, term]
        rise = look_up(table, high)[0] - look_up(table, low)[0]
        slopes[term] = chords[term] = total.weights[term] * rise / max(high - low, 1e-12)
        direction[rank + term] = slopes[term] * total.own_noise
        for axis in range(rank):
            direction[axis] += slopes[term] * total.factor[term, axis]
    for _ in range(8):
        square, moved = norm(direction) ** 2, 0.0
        for term in range(terms):
            size = max(spread[term], 1e-150)
            along = (latent_of(total, direction, term) - total.mean[term]) / size
            across = np.sqrt(max(square - along * along, 1e-12 * square))
            wanted = along + (chords[term] - slopes[term]) * size
            for end in range(2):
                sine = (box[end, term] - total.mean[term]) / (radius * size)
                if abs(sine) < 1 - 1e-9:
                    limit = across * sine / np.sqrt(1 - sine * sine)
                    wanted = min(wanted, limit) if end else max(wanted, limit)
            tilt = (wanted - along) / size
            slopes[term] += tilt
            direction[rank + term] += tilt * total.own_noise
            for axis in range(rank):
                direction[axis] += tilt * total.factor[term, axis]
            square, moved = across**2 + wanted**2, moved + (wanted - along) ** 2
        if moved <= 1e-8 * square:
            break
    base = 0.0
    for term in range(terms):
        weight, slope, low, high = total.weights[term], slopes[term], box[0, term], box[1, term]
        at_low = weight * look_up(table, low)[0]
        highest = max(at_low - slope * low, weight * look_up(table, high)[0] - slope * high)
        first, end = _span(table, low, high)
        off_chord = 1e-9 * abs(chords[term]) * (high - low)
        for point in range(first + 1, end - 1):
            at, height = table.start + point / table.density, weight * table.values[point]
            highest = max(highest, height - slope * at)
            off_chord = max(off_chord, abs(height - at_low - chords[term] * (at - low)))
        excess[term] = off_chord
        base += highest + slope * total.mean[term]
    return base


@kernel
def _shrink(
    total: UncertainSum,
    radius: float,
    spread: Floats,
    box: Floats,
    direction: Floats,
    cosine: float,
) -> bool:
    """Cut the box down to the ellipsoid's cap around ``direction``. False if nothing is left."""
    if not cosine > -1:
        return True
    cosine = min(cosine, 1.0)
    sine, length = np.sqrt(1 - cosine * cosine), norm(direction)
    for term in range(len(spread)):
        along = (latent_of(total, direction, term) - total.mean[term]) / length
        across = np.sqrt(max(spread[term] ** 2 - along * along, 0.0))
        if along < cosine * spread[term]:
            reach = radius * (along * cosine + across * sine)
            box[1, term] = min(box[1, term], total.mean[term] + reach)
        if -along < cosine * spread[term]:
            reach = radius * (along * cosine - across * sine)
            box[0, term] = max(box[0, term], total.mean[term] + reach)
        if box[0, term] > box[1, term] + 1e-12:
            return False
    return True
