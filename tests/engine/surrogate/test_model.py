import GPy
import numpy as np
import pytest
from GPy.util.warping_functions import TanhFunction

from engine.surrogate import Hyperparameters, WarpedGP

X = np.array([1.0, 1.8, 2.1, 3.5, 3.5, 4.4, 6.0, 7.2])
Y = np.array([0.9, 1.5, 1.3, 2.9, 3.6, 4.1, 9.5, 13.0])
AT = np.linspace(0, 8, 9)
# GPy adds 1e-8 to the noise variance, which is 1 part in 5 million of the 0.05 used here.
JITTER = 1e-6


def standard(values, like):
    return ((values - like.mean()) / like.std())[:, None]


def kernel():
    return GPy.kern.RBF(1, variance=2.5, lengthscale=1.3)


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_the_standard_posterior_is_gpys(scale):
    y = np.log(Y) if scale == "log" else Y
    theirs = GPy.models.GPRegression(standard(X, X), standard(y, y), kernel(), noise_var=0.05)
    mean, covariance = theirs.predict_noiseless(standard(AT, X), full_cov=True)
    ours = WarpedGP(X, Y, Hyperparameters(scale, 2.5, 1.3, 0.05))
    assert ours.mean(AT) == pytest.approx(mean.ravel(), abs=JITTER)
    assert ours.covariance(AT) == pytest.approx(covariance, abs=JITTER)


def test_the_warped_posterior_and_quantiles_are_gpys():
    terms = ((0.6, 1.5, 0.4), (0.3, 2.0, -0.8))
    theirs = GPy.models.WarpedGP(standard(X, X), standard(Y, Y), kernel(), TanhFunction(2))
    theirs.likelihood.variance = 0.05
    theirs.warping_function.psi[:] = terms
    theirs.warping_function.d[:] = 0.8
    ours = WarpedGP(X, Y, Hyperparameters("linear", 2.5, 1.3, 0.05, 0.8, terms))

    mean, covariance = theirs._raw_predict(standard(AT, X), full_cov=True)
    assert ours.mean(AT) == pytest.approx(mean.ravel(), abs=JITTER)
    assert ours.covariance(AT) == pytest.approx(covariance, abs=JITTER)
    quantiles = theirs.predict_quantiles(standard(AT, X), (5, 95))
    for level, expected in zip((0.05, 0.95), quantiles, strict=True):
        assert standard(ours.quantile(AT, level), Y) == pytest.approx(expected, abs=JITTER)


def test_repeated_inputs_without_noise_give_their_average():
    gp = WarpedGP(X, Y, Hyperparameters("linear", 1.0, 0.3, 0.0))
    # The floor on the diagonal is 1e-10, which costs ten of the sixteen digits.
    assert gp.quantile([3.5], 0.5) == pytest.approx([3.25], rel=1e-4)


def test_identical_observations_scatter_in_proportion_to_their_size():
    fit = Hyperparameters("linear", 1.0, 1.0, 0.01)
    small, large = (WarpedGP([1, 2, 3], [size] * 3, fit) for size in (1e-5, 1.0))
    assert small.quantile([2], 0.95) == pytest.approx(1e-5 * large.quantile([2], 0.95))
