import json
import subprocess
import sys

import numpy as np
import pytest

from engine.surrogate import Hyperparameters, WarpedGP
from planner import fits
from planner.fits import fit_curve, life_warnings

X, Y = [1.0, 2.0, 3.0, 4.0], [1.0, 2.2, 3.9, 8.5]


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("BITRUN_HOME", str(tmp_path))
    monkeypatch.setattr(fits, "_remembered", {})
    return tmp_path


def fits_afresh(x=X, y=Y, **options):
    messages = []
    fit_curve(x, y, progress=lambda message, share: messages.append(message), **options)
    return bool(messages)


def run_python(code):
    start = "import sys; from planner.fits import fit_curve\n"
    done = subprocess.run([sys.executable, "-c", start + code], capture_output=True, check=True)
    return done.stdout.decode().strip()


def test_another_process_gets_the_same_fit_without_importing_gpy(home):
    first = fit_curve(X, Y)
    assert run_python(f"print(fit_curve({X}, {Y}), 'GPy' in sys.modules)") == f"{first} False"


def test_a_first_fit_says_so_before_importing_gpy(home):
    stop = "lambda message, share: (print(message[:7], 'GPy' in sys.modules), sys.exit())"
    assert run_python(f"fit_curve({X}, {Y}, progress={stop})") == "Fitting False"


def test_the_cache_ignores_row_order_but_not_data_options_or_method(home, monkeypatch):
    assert fits_afresh()
    assert not fits_afresh(X[::-1], Y[::-1])
    assert fits_afresh(X, [*Y[:3], 9.0])
    assert fits_afresh(scales=("linear",))
    monkeypatch.setattr(fits, "METHOD_VERSION", fits.METHOD_VERSION + 1)
    assert fits_afresh()


@pytest.mark.parametrize(
    "damage",
    [b"", b"\xff{", b"[]", b"{}", {"lengthscale": -1}, {"scale": "cubic"}, {"terms": [[1, 2]]}],
)
def test_a_damaged_cache_file_is_replaced(home, damage):
    first = fit_curve(X, Y, scales=("log",))
    (path,) = home.rglob("*.json")
    sound = path.read_bytes()
    if isinstance(damage, dict):
        damage = json.dumps(json.loads(sound) | damage).encode()
    path.write_bytes(damage)
    fits._remembered.clear()
    assert fit_curve(X, Y, scales=("log",)) == first
    assert path.read_bytes() == sound


def test_without_a_cache_folder_the_fit_is_kept_in_memory(home):
    (home / "cache").write_text("a file in the folder's place")
    assert fits_afresh()
    assert not fits_afresh()


def test_a_cache_file_that_cannot_be_written_is_harmless(home):
    first = fit_curve(X, Y)
    (path,) = home.rglob("*.json")
    path.unlink()
    path.mkdir()
    fits._remembered.clear()
    assert fit_curve(X, Y) == first


# Illustrative tests: life falls twentyfold over the range, with about 12 % of scatter.
SHARE = np.linspace(0, 1, 12)
LIFE = 300 * np.exp(-3 * SHARE + np.resize([0.1, -0.15, 0.05, 0.17, -0.12], 12))


def warnings_for(share, life, lengthscale=2.0, noise=0.03):
    parameters = Hyperparameters("log", 3.0, lengthscale, noise)
    return life_warnings(WarpedGP(1e6 + 7e6 * share, 1 / (3600 * life), parameters))


def test_sound_tests_raise_no_warning():
    assert warnings_for(SHARE, LIFE) == []


def test_identical_lives_are_not_said_to_rise():
    assert warnings_for(SHARE, np.full(12, 100.0)) == []


def test_few_tests_are_counted():
    (warning,) = warnings_for(SHARE[::3], LIFE[::3])
    assert warning.startswith("Only 4 motor life tests")


def test_many_tests_at_few_pressures_are_too_few():
    (warning,) = warnings_for(np.resize([0.0, 1.0], 12), LIFE * np.exp(3 * SHARE) / ([1, 9] * 6))
    assert "only 2 pressures" in warning


def test_life_rising_overall_is_reported():
    (warning,) = warnings_for(SHARE, LIFE[::-1])
    assert "rises with pressure in these tests" in warning


def test_life_rising_over_part_of_the_range_is_placed():
    life = 300 * np.exp(-3 * SHARE + 6 * np.maximum(SHARE - 0.7, 0))
    (warning,) = warnings_for(SHARE, life, lengthscale=1.0)
    assert "rises with pressure from 7" in warning
    assert "to 100 %" in warning


def test_a_fit_with_too_little_noise_is_called_too_sure():
    (warning,) = warnings_for(SHARE, LIFE, noise=1e-3)
    assert "too sure" in warning


def test_an_outlier_is_named_even_when_the_fit_has_widened_to_hold_it(home):
    wear = np.where(np.arange(12) == 4, 10, 1) / LIFE
    found = life_warnings(WarpedGP(SHARE, wear, fit_curve(SHARE, wear)))
    assert any("test 5 failed far sooner" in warning for warning in found)


def test_wide_scatter_is_reported():
    (warning,) = warnings_for(SHARE, LIFE * ([2.0, 0.5] * 6), lengthscale=5.0, noise=0.5)
    assert "badly predicted" in warning
