import numpy as np
import pytest

from engine.robust.boxes import worst_case
from tests.support.sums import uncertain_sum, values_at

SHAPES = {
    "convex": np.exp,
    "concave": lambda latent: -np.exp(-latent),
    "stepped": lambda latent: 0.1 * latent + np.tanh(4 * (latent - 0.6)),
    "clipped": lambda latent: np.maximum(latent - 0.3, 0),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("signs", [(1, 1, 1), (1, -1, 1), (-1, -1, -1)])
@pytest.mark.parametrize("own_noise", [0.0, 0.3])
def test_no_point_of_the_ellipsoid_beats_the_bounds(shape, signs, own_noise):
    random = np.random.default_rng(2)
    for _ in range(4):
        weights, factor = random.uniform(0.2, 2, 3) * signs, random.normal(0, 0.4, (3, 2))
        total = uncertain_sum(weights, factor, own_noise, SHAPES[shape])
        points = random.standard_normal((20_000, 5)) * ([1] * 2 + [own_noise > 0] * 3)
        points *= 2 / np.linalg.norm(points, axis=1, keepdims=True)
        points[::4] *= random.random((5000, 1))
        sampled, found = values_at(total, points).max(), worst_case(total, 2.0)
        assert sampled <= found.upper + 1e-12
        assert found.lower == pytest.approx(total.inverse.at(found.latent) @ weights, abs=1e-9)
        # The terms are about 1 in size, and the search may run out of boxes before its gap closes.
        assert 0 <= found.upper - found.lower <= 5e-3


def test_a_linear_sum_has_the_closed_form_worst_case():
    total = uncertain_sum([3, -4], np.zeros((2, 1)), 0.5, lambda latent: latent)
    found = worst_case(total, 2.0)
    assert (found.lower, found.upper) == pytest.approx((5, 5), rel=1e-5)


def test_a_second_peak_that_the_ascent_misses_is_found():
    total = uncertain_sum([4, 0.2], [[0.1], [-1.5]], inverse=lambda x: np.exp(x) + 9 * (x > 2))
    expected = values_at(total, np.array([[-2.0, 0, 0]]))[0]
    assert worst_case(total, 2.0).lower == pytest.approx(expected)


def test_running_out_of_boxes_leaves_the_bounds_valid():
    total = uncertain_sum([1, 1, 1, 1], np.zeros((4, 1)), 0.5, SHAPES["stepped"])
    hurried, full = worst_case(total, 2.0, max_boxes=2), worst_case(total, 2.0)
    assert hurried.boxes <= 2 < full.boxes
    assert hurried.upper >= full.lower


def test_no_radius_gives_the_nominal_sum():
    found = worst_case(uncertain_sum([1, 2], [[0.3], [0.1]]), 0.0)
    assert found.lower == found.upper == pytest.approx(3, rel=1e-6)
