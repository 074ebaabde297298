import numpy as np
import pytest
from scipy.special import ndtr

from engine.surrogate import WarpedGP
from engine.surrogate.fitting import fit
from engine.surrogate.validation import leave_one_out

PRESSURES = np.linspace(1e6, 8e6, 10)


def true_wear(pressure):
    """An illustrative motor, lasting about 400 h at 1 MPa and 12 h at 8 MPa."""
    return np.exp(pressure / 2e6) / (660 * 3600)


def observed(pressure, scatter=0.2, seed=1):
    return true_wear(pressure) * np.random.default_rng(seed).lognormal(0, scatter, len(pressure))


def scatter_of(gp):
    return np.sqrt(gp.noise_variance) * gp.y_scale.deviation


@pytest.fixture(scope="module")
def fitted():
    return fit(PRESSURES, observed(PRESSURES))


def test_log_normal_wear_gets_the_plain_log_model(fitted):
    assert (fitted.scale, fitted.terms) == ("log", ())
    median = WarpedGP(PRESSURES, observed(PRESSURES), fitted).quantile(PRESSURES, 0.5)
    # Ten tests should place the curve within the scatter of one.
    assert median == pytest.approx(true_wear(PRESSURES), rel=0.2, abs=0)


def test_row_order_and_units_make_no_difference(fitted):
    order = np.random.default_rng(0).permutation(10)
    assert fit(PRESSURES[order] / 6894.757, observed(PRESSURES)[order] * 3600) == fitted


def test_the_parameters_survive_being_written_to_six_digits(fitted):
    values = [fitted.kernel_variance, fitted.lengthscale, fitted.noise_variance]
    assert [float(f"{value:.6g}") for value in values] == values


@pytest.mark.filterwarnings("error")
def test_fitting_is_silent_and_leaves_the_global_generator_alone(capfd):
    before = np.random.get_state()  # noqa: NPY002
    fit(PRESSURES, observed(PRESSURES), scales=("log",))
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002
    assert capfd.readouterr() == ("", "")


def test_progress_can_cancel_in_the_middle_of_a_search():
    shares = []

    def impatient(message, share):
        shares.append(share)
        if len(shares) == 5:
            raise ValueError("cancelled")

    with pytest.raises(ValueError, match="cancelled"):
        fit(PRESSURES, observed(PRESSURES), progress=impatient)
    assert shares == [0] * 5


AWKWARD = {
    "three tests": (PRESSURES[::4], observed(PRESSURES[::4])),
    "repeated pressures": (PRESSURES[::4].repeat(3), observed(PRESSURES[::4].repeat(3))),
    "one pressure": (np.full(5, 3e6), observed(np.full(5, 3e6))),
    "identical lives": (PRESSURES, np.full(10, 3e-6)),
    "no noise": (PRESSURES, true_wear(PRESSURES)),
    "life rising": (PRESSURES, observed(PRESSURES)[::-1]),
    "an outlier": (PRESSURES, observed(PRESSURES) * np.where(np.arange(10) == 4, 30, 1)),
}


@pytest.mark.parametrize(("x", "y"), AWKWARD.values(), ids=AWKWARD)
def test_awkward_tests_get_a_positive_band_that_holds_them(x, y):
    gp = WarpedGP(x, y, fit(x, y))
    low, high = gp.quantile(x, 0.01), gp.quantile(x, 0.99)
    assert (low > 0).all()
    assert (high > 1.02 * low).all()
    assert (high < 1e4 * low).all()
    assert ((low < y) & (y < high)).sum() >= 0.9 * len(y)


def test_two_tests_cannot_tell_trend_from_scatter_so_each_band_holds_both():
    x, y = PRESSURES[::9], observed(PRESSURES[::9])
    gp = WarpedGP(x, y, fit(x, y))
    assert gp.quantile(x, 0.01).max() < y.min()
    assert y.max() < gp.quantile(x, 0.99).min() < np.inf


def test_values_below_zero_get_the_linear_scale():
    x = np.linspace(0, 4, 7)
    assert fit(x, np.exp(-x) - 0.2).scale == "linear"


def test_even_noise_well_above_zero_wins_the_linear_scale():
    x = np.linspace(0, 1, 120)
    y = 1.2 + 9 * x + np.random.default_rng(0).normal(0, 0.25, 120)
    assert fit(x, y, max_terms=0).scale == "linear"


def test_a_linear_fit_that_allows_negative_wear_never_wins():
    x = np.linspace(0, 1, 120)
    y = np.abs(0.1 + 9 * x + np.random.default_rng(0).normal(0, 0.25, 120))
    chosen, linear = fit(x, y, max_terms=0), fit(x, y, scales=("linear",), max_terms=0)
    scores = [leave_one_out(WarpedGP(x, y, each)).mean_log_density for each in (chosen, linear)]
    assert chosen.scale == "log"
    assert scores[0] < scores[1]


def test_noise_that_grows_with_the_value_earns_a_tanh_term():
    x = np.linspace(0, 3, 60)
    y = np.exp(-x) * np.random.default_rng(0).lognormal(0, 0.2, 60) - 0.1
    assert len(fit(x, y, max_terms=1).terms) == 1


def test_many_observations_give_the_true_scatter():
    x = np.linspace(1e6, 8e6, 600)
    gp = WarpedGP(x, observed(x), fit(x, observed(x), scales=("log",), max_terms=0))
    # Three standard errors of a standard deviation from 600 values.
    assert scatter_of(gp) == pytest.approx(0.2, rel=3 / np.sqrt(1200))


def test_three_runs_planned_for_95_percent_survive_about_that_often():
    share = 0.95 ** (1 / 3)
    survivals = []
    for seed in range(40):
        y = observed(PRESSURES, 0.25, seed)
        gp = WarpedGP(PRESSURES, y, fit(PRESSURES, y, scales=("log",), max_terms=0))
        margin = np.log(gp.quantile(PRESSURES, share) / true_wear(PRESSURES)) / 0.25
        survivals.append(np.mean(ndtr(margin) ** 3))
    # Forty sets leave a standard error of about 0.01.
    assert 0.94 < np.mean(survivals) < 0.99


@pytest.mark.parametrize(
    ("x", "y", "scales", "reason"),
    [
        ([1], [1], ("log",), "two or more"),
        ([1, 2, 3], [1, 2], ("log",), "pairs"),
        ([1, 2], [1, np.nan], ("log",), "finite"),
        ([1, 2], [1, 0], ("log",), "above zero"),
        ([1, 2], [1, 2], ("cubic",), "log or linear"),
    ],
)
def test_unusable_data_is_refused_with_the_reason(x, y, scales, reason):
    with pytest.raises(ValueError, match=reason):
        fit(x, y, scales=scales)


def test_the_papers_motor_tests_get_the_plain_log_model(reference):
    path = reference / "data" / "motor-life-wiebe.csv"
    pressure, life = np.loadtxt(path, delimiter=",", skiprows=1).T
    parameters = fit(pressure, 1 / life)
    assert (parameters.scale, parameters.terms) == ("log", ())
    assert leave_one_out(WarpedGP(pressure, 1 / life, parameters)).inside >= 9
