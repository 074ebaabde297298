"""Trips as a shortest path over cells of depth, which bounds every plan from below.

A *cut* is a scenario with a price λ. If G is the running integral of the layers' least costs
under it, a run from a to b takes at least G(b) − G(a) − λ·budget. Each pair of cells uses one
cut for all the runs between them. The total is then linear in where each trip lies within its
cell, apart from a bend that is allowed for, so its least value has every trip at an end of its
cell. The path chooses cells and ends.
"""

import numpy as np

from engine.arrays import Floats, Integers
from engine.drilling.well import SLIVER
from engine.jit import kernel

_BATCH = 96
"""The bottom cells that are bounded together."""

# The columns of ``spans``, which has a row for each cell.
FIRST_LAYER, LAST_LAYER = 0, 1
"""The layers that hold the cell's top and its bottom."""
LAYER_ABOVE = 2
"""The layer just above the cell. Any run that ends in the cell reaches at least this one."""
LAYER_BELOW = 3
"""The layer just below the cell. Any run that starts in the cell starts no deeper than this one."""


def spans_of(edges: Floats, cells: Floats) -> Integers:
    """The layers about each cell."""
    spans = np.zeros((len(cells), 4), dtype=np.int64)
    spans[:, FIRST_LAYER] = edges.searchsorted(cells[:, 0], "right")
    spans[:, LAST_LAYER] = edges.searchsorted(cells[:, 1])
    spans[:, LAYER_ABOVE] = edges.searchsorted(cells[:, 0] - SLIVER)
    spans[:, LAYER_BELOW] = edges.searchsorted(cells[:, 1] + SLIVER, "right")
    return np.clip(spans - 1, 0, len(edges) - 2)


@kernel
def cut_values(edges: Floats, integrals: Floats, cells: Floats, spans: Integers) -> Floats:
    """For each cell, end and cut: G as a run's bottom (index 0) and as its top (index 1).

    ``integrals`` has G by layer edge and cut. Where G bends inside a cell, the first is lowered
    and the second raised by that bend.
    """
    cuts = integrals.shape[1]
    values = np.zeros((2, len(cells), 2, cuts))
    under, over = np.zeros(cuts), np.zeros(cuts)
    for cell in range(len(cells)):
        for end in range(2):
            layer = spans[cell, LAST_LAYER if end else FIRST_LAYER]
            part = (cells[cell, end] - edges[layer]) / (edges[layer + 1] - edges[layer])
            for cut in range(cuts):
                above = integrals[layer, cut]
                values[0, cell, end, cut] = above + part * (integrals[layer + 1, cut] - above)
                under[cut] = over[cut] = 0.0
        for edge in range(spans[cell, FIRST_LAYER] + 1, spans[cell, LAST_LAYER] + 1):
            part = (edges[edge] - cells[cell, 0]) / (cells[cell, 1] - cells[cell, 0])
            for cut in range(cuts):
                above = values[0, cell, 0, cut]
                bend = integrals[edge, cut] - above - part * (values[0, cell, 1, cut] - above)
                under[cut], over[cut] = min(under[cut], bend), max(over[cut], bend)
        for end in range(2):
            for cut in range(cuts):
                values[1, cell, end, cut] = values[0, cell, end, cut] + over[cut]
                values[0, cell, end, cut] += under[cut]
    return values


@kernel
def run_bounds(
    values: Floats,
    prices: Floats,
    needs: Integers,
    spans: Integers,
    reach: Integers,
    first_budget: float,
    cutoff: float,
) -> Floats:
    """Least run times by top cell, top end, bottom cell and bottom end.

    A cut holds only for runs of at least ``needs`` segments, and the cuts are sorted by that.
    ``reach`` has the first and last bottom cell for each top cell, and is narrowed to the runs
    that take less than ``cutoff``.
    """
    count = values.shape[1]
    bounds = np.empty((count, 2, count, 2))
    bounds.fill(np.inf)
    # Cuts by rows and a batch of bottom cells across, so that the inner loop is vectorised.
    bottoms = np.zeros((len(prices), count))
    for cell in range(count):
        for cut in range(len(prices)):
            bottoms[cut, cell] = values[0, cell, 0, cut]
    best, picks, segments = np.zeros(_BATCH), np.zeros(_BATCH), np.zeros(_BATCH)
    for top in range(count - 1):
        budget, first = 1.0 if top else first_budget, reach[top, 0]
        while first <= reach[top, 1]:
            width = min(_BATCH, reach[top, 1] + 1 - first)
            for lane in range(width):
                best[lane] = -np.inf
                crossed = spans[first + lane, LAYER_ABOVE] - spans[top, LAYER_BELOW]
                segments[lane] = max(crossed + 1, 1)
            for cut in range(len(prices)):
                if needs[cut] > segments[width - 1]:
                    break
                start = values[1, top, 1, cut] + prices[cut] * budget
                row, needed = bottoms[cut, first : first + width], float(needs[cut])
                for lane in range(len(row)):
                    time = row[lane] - start - (1e300 if segments[lane] < needed else 0.0)
                    picks[lane] += (cut - picks[lane]) * (time > best[lane])
                    best[lane] = max(time, best[lane])
            for lane in range(width):
                bottom, pick = first + lane, int(picks[lane])
                if best[lane] > cutoff:
                    reach[top, 1] = bottom - 1
                    break
                for upper in range(2):
                    for lower in range(2):
                        time = values[0, bottom, lower, pick] - values[1, top, upper, pick]
                        bounds[top, upper, bottom, lower] = time - prices[pick] * budget
            first += _BATCH
    return bounds


@kernel
def shortest_paths(
    bounds: Floats, reach: Integers, trip_times: Floats, fewest: Integers, runs: int
) -> tuple[Floats, Integers]:
    """Least time from the start (index 0) and to the target (index 1), by runs, cell and end.

    A cell's own trip counts in the first only. The links give the stop before on the best
    path from the start, as twice its cell plus its end. ``fewest`` has the least number
    of runs before and after a trip in each cell.
    """
    count = len(reach)
    times = np.empty((2, runs + 1, count, 2))
    links = np.zeros((runs + 1, count, 2), np.int64)
    times.fill(np.inf)
    times[0, 0, 0, 0] = times[1, 0, count - 1, 0] = 0.0
    for run in range(runs):
        for top in range(count - 1):
            for upper in range(2):
                so_far, to_go = times[0, run, top, upper], np.inf
                for bottom in range(reach[top, 0], reach[top, 1] + 1):
                    for lower in range(2):
                        step = bounds[top, upper, bottom, lower] + trip_times[bottom, lower]
                        possible = fewest[bottom, 0] <= run + 1 <= runs - fewest[bottom, 1]
                        if possible and so_far + step < times[0, run + 1, bottom, lower]:
                            times[0, run + 1, bottom, lower] = so_far + step
                            links[run + 1, bottom, lower] = 2 * top + upper
                        to_go = min(to_go, step + times[1, run, bottom, lower])
                if fewest[top, 1] <= run + 1 <= runs - fewest[top, 0]:
                    times[1, run + 1, top, upper] = to_go
    return times, links
