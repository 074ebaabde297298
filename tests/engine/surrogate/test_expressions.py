import GPy
import numpy as np
import pyomo.environ as pyo
import pytest

from engine.surrogate import GPExpressions, from_gpy

RANDOM = np.random.default_rng(0)
X = RANDOM.uniform(0, 3, (14, 2))
Y = np.exp(np.sin(X[:, :1]) + 0.3 * X[:, 1:])
AT = RANDOM.uniform(0, 3, (3, 2))


def expressions(gp, at, within=None):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(len(at)), range(at.shape[1]), initialize=lambda _, i, j: at[i, j])
    model.gp = pyo.Block()
    points = [[model.x[i, j] for j in range(at.shape[1])] for i in range(len(at))]
    return model, GPExpressions(model.gp, gp, points, within)


def assert_matches_gpy(gp, at, within=None):
    _model, latent = expressions(gp, at, within)
    mean, covariance = gp._raw_predict(at, full_cov=True)
    found = [[pyo.value(latent.covariance(i, j)) for j in range(3)] for i in range(3)]
    product = [pyo.value(each) for each in latent.covariance_times([1.0, -2.0, 0.5])]
    # GPy adds 1e-8 to the noise.
    np.testing.assert_allclose([pyo.value(each) for each in latent.mean], mean[:, 0], atol=1e-5)
    np.testing.assert_allclose(found, covariance, atol=1e-6)
    np.testing.assert_allclose(product, covariance @ [1.0, -2.0, 0.5], atol=1e-6)


@pytest.mark.parametrize("warped", [False, True])
@pytest.mark.parametrize("kernel", ["RBF", "Exponential", "Matern32", "Matern52"])
def test_mean_and_covariance_equal_gpys(kernel, warped):
    kernel = getattr(GPy.kern, kernel)(2, variance=1.7, lengthscale=[0.9, 2.1], ARD=True)
    gp = (GPy.models.WarpedGP if warped else GPy.models.GPRegression)(X, Y, kernel=kernel)
    gp.likelihood.variance = 0.05
    assert_matches_gpy(gp, AT)


def test_a_kernel_on_some_inputs_ignores_the_others():
    assert_matches_gpy(GPy.models.GPRegression(X, Y, GPy.kern.RBF(1, active_dims=[1])), AT)


@pytest.mark.parametrize("lengthscale", [0.2, 1.0, 20.0])
def test_the_compact_form_is_the_same_gp(lengthscale):
    gp = GPy.models.GPRegression(X[:, :1], Y, GPy.kern.RBF(1, 3.0, lengthscale), noise_var=0.02)
    assert_matches_gpy(gp, AT[:, :1], within=(0, 3))


def test_values_come_back_in_the_datas_units():
    standard = GPy.models.GPRegression(X, 50 + 10 * Y, normalizer=True)
    warped = GPy.models.WarpedGP(X, Y, warping_terms=2)
    for gp, options in [(standard, {}), (warped, {"median": True})]:
        ours = from_gpy(gp)
        expected = gp.predict(AT, **options)[0][:, 0]
        np.testing.assert_allclose(ours.from_latent(ours.mean(AT)), expected, rtol=1e-4)


@pytest.mark.parametrize(
    ("kernel", "name"),
    [(GPy.kern.RatQuad(2), "RatQuad"), (GPy.kern.RBF(2) + GPy.kern.Bias(2), "Add")],
)
def test_any_other_kernel_is_refused_by_name(kernel, name):
    with pytest.raises(ValueError, match=f"kernel {name} is not supported"):
        from_gpy(GPy.models.GPRegression(X, Y, kernel))
