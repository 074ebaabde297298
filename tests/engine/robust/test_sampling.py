import numpy as np
import pytest
from scipy.stats import norm

from engine.robust.sampling import chance_within
from tests.support.sums import uncertain_sum, values_at

CURVE = np.array([[0.2, 0.05], [0.1, -0.15], [0.25, 0.1]])
WEIGHTS = np.array([1.0, 2.0, 0.5])


def with_noise(weights, curve, noise, shared, inverse):
    if shared:
        return uncertain_sum(weights, np.column_stack([curve, [noise] * 3]), inverse=inverse)
    return uncertain_sum(weights, curve, noise, inverse)


@pytest.mark.parametrize("shared", [True, False])
@pytest.mark.parametrize("noise", [1e-6, 0.02, 0.4])
@pytest.mark.parametrize("confidence", [0.01, 0.5, 0.95, 0.999])
def test_a_gaussian_sum_has_the_closed_form_chance(confidence, noise, shared):
    total = with_noise(WEIGHTS, CURVE, noise, shared, lambda latent: latent)
    own = noise * (WEIGHTS.sum() if shared else np.linalg.norm(WEIGHTS))
    limit = norm.ppf(confidence) * np.hypot(np.linalg.norm(WEIGHTS @ CURVE), own)
    together, (alone,) = chance_within([total], [limit], shared)
    # A quarter of the window in which calibration ends.
    assert 1 - together == pytest.approx(1 - confidence, rel=5e-3)
    assert alone == together


@pytest.mark.parametrize("shared", [True, False])
@pytest.mark.parametrize("noise", [1e-6, 0.3])
def test_sums_that_share_a_curve_agree_with_plain_monte_carlo(noise, shared):
    sums = [with_noise(WEIGHTS[::way], CURVE * [1, way], noise, shared, np.exp) for way in (1, -1)]
    random, draws, limits = np.random.default_rng(1), 300_000, [4.6, 5.0]
    curve = random.standard_normal((draws, 2))
    kept = [
        values_at(total, np.hstack([curve, random.standard_normal((draws, 3 + shared))])) <= limit
        for total, limit in zip(sums, limits, strict=True)
    ]
    together, each = chance_within(sums, limits, shared)
    # Four standard errors of the plain estimate.
    assert together == pytest.approx(np.all(kept, axis=0).mean(), abs=3e-3)
    assert each == pytest.approx(np.mean(kept, axis=1), abs=3e-3)


@pytest.mark.parametrize("shared", [True, False])
def test_an_empty_sum_is_always_within_its_limit(shared):
    empty = uncertain_sum([], np.zeros((0, 2 + shared)), 0.0 if shared else 0.1)
    assert chance_within([empty], [1e-6], shared) == (1, [1])


def test_a_change_in_the_last_bits_does_not_change_the_estimate():
    random = np.random.default_rng(0)
    factor, estimates = 0.1 * random.normal(size=(3, 7)), []
    for _ in range(8):
        total = uncertain_sum(WEIGHTS * (1 + 1e-14 * random.normal(size=3)), factor, 0.2)
        estimates.append(chance_within([total], [4.5], False)[0])
    assert np.ptp(estimates) < 1e-9
