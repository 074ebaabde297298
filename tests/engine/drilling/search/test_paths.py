"""The bound's kernels, on numbers small enough to follow by hand."""

import numpy as np
import pytest

from engine.drilling.search.paths import cut_values, run_bounds, shortest_paths, spans_of

EDGES = np.array([0.0, 10, 20])
# The start, two cells of which the first holds the layer top, and the target.
CELLS = np.array([[0.0, 0], [0, 16], [16, 20], [20, 20]])
SPANS = spans_of(EDGES, CELLS)


def values(*costs):
    """One cut for each pair of costs for a metre, in the upper layer and the lower."""
    integrals = np.vstack([np.zeros(len(costs)), 10 * np.array(costs).T.cumsum(axis=0)])
    return cut_values(EDGES, integrals, CELLS, SPANS)


def test_spans_name_the_layers_in_and_around_each_cell():
    cells = np.array([[0.0, 10], [10, 10], [10, 20], [4, 16]])
    assert spans_of(EDGES, cells).tolist() == [
        [0, 0, 0, 1],
        [1, 0, 0, 1],
        [1, 1, 0, 1],
        [0, 1, 0, 1],
    ]


def test_a_bend_lowers_a_runs_bottom_or_raises_its_top():
    # G is 0, 10 and 28 at 0, 10 and 16 m. Its chord passes 17.5 at 10 m, so it sags by 7.5.
    bottom, top = values((1, 3))[:, 1, :, 0]
    assert (bottom.tolist(), top.tolist()) == ([-7.5, 20.5], [0, 28])
    # Here it is 0, 30 and 36, which is 7.5 above its chord.
    bottom, top = values((3, 1))[:, 1, :, 0]
    assert (bottom.tolist(), top.tolist()) == ([0, 36], [7.5, 43.5])


@pytest.mark.parametrize(("budget", "least"), [(1.0, 30), (0.5, 35)])
def test_a_run_takes_its_best_cut_less_the_price_of_its_budget(budget, least):
    reach = np.array([[1, 3], [1, 3], [2, 3], [3, 3]])
    cuts = values((1, 1), (2, 2)), np.array([0.0, 10]), np.ones(2, dtype=np.int64)
    assert run_bounds(*cuts, SPANS, reach, budget, np.inf)[0, 0, 3, 0] == least


def test_a_cut_that_needs_more_segments_than_a_run_has_is_not_used():
    reach = np.array([[1, 3], [1, 3], [2, 3], [3, 3]])
    cuts = values((1, 1), (5, 5)), np.zeros(2), np.array([1, 2])
    bounds = run_bounds(*cuts, SPANS, reach, 1.0, np.inf)
    assert (bounds[0, 0, 3, 0], bounds[2, 0, 3, 0]) == (100, 4)


def test_the_shortest_path_counts_each_trip_once():
    bounds = np.full((3, 2, 3, 2), np.inf)
    bounds[0, 0, 2], bounds[0, 0, 1], bounds[1, :, 2, 0] = 100, (10, 30), (50, 20)
    reach, trips = np.array([[1, 2], [2, 2], [2, 2]]), np.array([[0.0, 0], [5, 7], [0, 0]])
    times, links = shortest_paths(bounds, reach, trips, np.zeros((3, 2), dtype=np.int64), 2)
    assert times[0, 1:, 2, 0].tolist() == times[1, 1:, 0, 0].tolist() == [100, 57]
    assert links[2, 2, 0] == 3, "the trip is at the lower end of the middle cell"
