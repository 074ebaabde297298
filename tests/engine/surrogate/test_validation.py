import numpy as np
import pytest
from scipy.stats import lognorm, norm

from engine.surrogate import Hyperparameters, Posterior, WarpedGP
from engine.surrogate.validation import leave_one_out

X = np.array([4.4, 1.0, 1.8, 2.1, 3.5, 3.5, 6.0, 7.2])
Y = np.array([4.1, 0.9, 1.5, 1.3, 2.9, 3.6, 9.5, 13.0])
WARPED = Hyperparameters("log", 2.5, 1.3, 0.05, 0.8, ((0.6, 1.5, 0.4),))
# Both sides are exact algebra on well-conditioned matrices.
ROUNDING = 1e-9


def without(gp, row):
    whole, rest = gp.posterior, np.arange(len(gp.x)) != row
    part = Posterior(whole.kernel, whole.noise_variance, whole.points[rest], whole.values[rest])
    at = whole.points[[row]]
    return part.mean(at)[0], np.sqrt(part.variance(at)[0] + gp.noise_variance)


def test_the_bands_are_those_of_really_leaving_each_observation_out():
    gp = WarpedGP(X, Y, WARPED)
    check = leave_one_out(gp)
    for row in range(len(X)):
        expected = gp.from_latent(norm(*without(gp, row)).ppf([0.05, 0.5, 0.95]))
        found = [check.low[row], check.median[row], check.high[row]]
        assert found == pytest.approx(expected, rel=ROUNDING)


def test_the_density_on_a_log_scale_is_the_log_normal_one():
    gp = WarpedGP(X, Y, Hyperparameters("log", 2.5, 1.3, 0.05))
    mean, spread = np.transpose([without(gp, row) for row in range(len(X))])
    median = np.exp(np.log(Y).mean() + mean * np.log(Y).std())
    expected = lognorm(spread * np.log(Y).std(), scale=median / Y.std()).logpdf(Y / Y.std())
    assert leave_one_out(gp).mean_log_density == pytest.approx(expected.mean(), rel=ROUNDING)


def test_the_score_does_not_depend_on_units():
    scores = [leave_one_out(WarpedGP(X * k, Y / k, WARPED)).mean_log_density for k in (1, 3600)]
    assert scores[0] == pytest.approx(scores[1], rel=ROUNDING)


def test_the_summary_counts_misses_and_takes_the_middle_error():
    # With no curve to speak of, every prediction is the mean, 4, and the band is 4 ± 5.2.
    gp = WarpedGP(range(5), [1, 2, 3, 4, 10], Hyperparameters("linear", 1e-12, 1.0, 1.0))
    check = leave_one_out(gp)
    assert check.inside == 4
    assert check.typical_error == pytest.approx(0.6, rel=ROUNDING)


def test_an_observation_of_zero_is_left_out_of_the_relative_error():
    gp = WarpedGP(range(3), [0, 2, 4], Hyperparameters("linear", 1e-12, 1.0, 1.0))
    assert leave_one_out(gp).typical_error == pytest.approx(0.25, rel=ROUNDING)
