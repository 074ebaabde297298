import json
import subprocess
import sys

import pytest

from planner.planning import fits
from planner.planning.fits import fit_curve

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
    start = "import sys; from planner.planning.fits import fit_curve\n"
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
