import numpy as np
import pytest
from scipy.stats import t as student

from engine.surrogate import Hyperparameters, WarpedGP
from engine.surrogate.allowance import widening, with_allowance

BEST_FIT = Hyperparameters("log", 3.0, 2.5, 0.05)


def model(count, parameters=BEST_FIT):
    x = np.linspace(0, 1, count)
    return WarpedGP(x, np.exp(3 * x + 0.2 * np.cos(40 * x)), parameters)


def test_the_allowance_widens_the_band_and_keeps_the_median():
    before = model(10)
    after = model(10, with_allowance(before))
    # Scaling both variances cancels exactly in the mean.
    assert after.quantile(after.x, 0.5) == pytest.approx(before.quantile(after.x, 0.5), rel=1e-9)
    assert (after.quantile(after.x, 0.95) > before.quantile(after.x, 0.95)).all()


def test_the_allowance_fades_as_observations_are_added():
    factors = [widening(model(count)) for count in (3, 6, 10, 30, 500)]
    assert factors == sorted(factors, reverse=True)
    assert factors[0] < 3
    assert 1 < factors[-1] < 1.03


def test_a_level_curve_gets_students_t_for_a_sample_mean():
    # A vague constant leaves 9 degrees, and the prior adds 2. At 0.98305, t₁₁ = 2.4217, z = 2.1212.
    gp = model(10, Hyperparameters("log", 1e4, 1e6, 1.0))
    assert widening(gp) == pytest.approx(2.4217 / 2.1212, rel=1e-3)


def test_each_term_of_the_warp_uses_three_degrees():
    # The same level curve with one term leaves 6 degrees and the prior's 2.
    gp = model(10, Hyperparameters("log", 1e4, 1e6, 1.0, 1.0, ((0.1, 1.0, 0.0),)))
    assert widening(gp) == pytest.approx(student.ppf(0.95 ** (1 / 3), 8) / 2.1212, rel=1e-3)
