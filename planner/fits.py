"""Fits, remembered by their data so that planning again need not import GPy."""

import hashlib
import json
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtr, stdtrit

from engine.progress import Progress, silent
from engine.surrogate import Hyperparameters, Warp, WarpedGP
from engine.surrogate.model import Scale
from engine.surrogate.validation import leave_one_out
from planner.errors import InputError
from planner.files import cache_folder, write_atomic

METHOD_VERSION = 6
"""Raise this whenever the same data would be fitted differently, to retire the cached fits."""

ENOUGH_TESTS = 8
ENOUGH_PRESSURES = 4

_remembered: dict[str, Hyperparameters] = {}


def fit_curve(
    x: ArrayLike,
    y: ArrayLike,
    *,
    scales: Sequence[Scale] = ("log", "linear"),
    max_terms: int = 2,
    progress: Progress = silent,
) -> Hyperparameters:
    """``engine.surrogate.fitting.fit``, cached in memory and on disk."""
    rows = sorted(zip(np.asarray(x, float).tolist(), np.asarray(y, float).tolist(), strict=True))
    request = json.dumps([METHOD_VERSION, list(scales), max_terms, rows])
    key = hashlib.sha256(request.encode()).hexdigest()
    found = _remembered.get(key) or _read(key)
    if found is None:
        progress(f"Fitting a curve to {len(rows):,} points (kept for next time)", None)
        from engine.surrogate.fitting import fit

        found = fit(x, y, scales=scales, max_terms=max_terms, progress=progress)
        _write(key, found)
    _remembered[key] = found
    return found


def _path(key: str) -> Path:
    return cache_folder() / "fits" / f"{key}.json"


def _read(key: str) -> Hyperparameters | None:
    """The stored fit, or None if it is missing or damaged."""
    try:
        stored = json.loads(_path(key).read_bytes())
        scale = stored["scale"]
        names = ("kernel_variance", "lengthscale", "noise_variance", "slope")
        variance, lengthscale, noise, slope = (float(stored[name]) for name in names)
        terms = tuple((float(a), float(b), float(c)) for a, b, c in stored["terms"])
        Warp(slope, terms)
    except (OSError, ValueError, TypeError, KeyError, OverflowError):
        return None
    positive = all(0 < value < math.inf for value in (variance, lengthscale, noise, slope))
    if scale not in ("log", "linear") or not positive or not np.isfinite(terms).all():
        return None
    return Hyperparameters(scale, variance, lengthscale, noise, slope, terms)


def _write(key: str, parameters: Hyperparameters) -> None:
    with suppress(OSError, InputError):
        path = _path(key)
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomic(path, json.dumps(asdict(parameters)).encode())


def life_warnings(gp: WarpedGP) -> list[str]:
    """What an engineer should know before trusting a fit of wear (1/life) against pressure."""
    found = (_too_few(gp), _rising_life(gp), _badly_predicted(gp))
    return [warning for warning in found if warning]


def _too_few(gp: WarpedGP) -> str | None:
    tests, pressures = len(gp.x), len(np.unique(gp.x))
    if tests < ENOUGH_TESTS:
        return (
            f"Only {tests} motor life test{'' if tests == 1 else 's'}: too few to be sure of the "
            "motor's life or its scatter. Ten or more, spread over the working pressures, give a "
            "surer plan."
        )
    if pressures < ENOUGH_PRESSURES:
        return (
            f"The motor life tests cover only {pressures} pressure{'' if pressures == 1 else 's'}: "
            "too few to show how life changes with pressure. Add tests at other pressures."
        )
    return None


def _rising_life(gp: WarpedGP) -> str | None:
    if not np.ptp(gp.x) or not np.ptp(gp.y):
        return None
    if gp.x_scale(gp.x) @ (np.log(gp.y) - np.log(gp.y).mean()) < -1e-9:
        return (
            "Motor life rises with pressure in these tests, where it should fall. Check the "
            "values and their order: the plan takes a harder-run motor to last longer."
        )
    wear = gp.from_latent(gp.mean(np.linspace(gp.x.min(), gp.x.max(), 101)))
    peak = np.maximum.accumulate(wear)
    # A rise in life of under a tenth is a ripple that no plan gains much from.
    dips = np.where((peak > 0) & (peak > 1.1 * wear), peak - wear, 0)
    if not dips.any():
        return None
    end = int(dips.argmax())
    start = int(wear[:end].argmax())
    return (
        f"The fitted motor life rises with pressure from {start} % to {end} % of the way up the "
        "tested range, where it should fall. Check the tests there: the plan may favour those "
        "pressures."
    )


def _badly_predicted(gp: WarpedGP) -> str | None:
    tests = len(gp.x)
    if tests < 3:
        return None
    check = leave_one_out(gp)
    if bdtr(check.inside, tests, 0.9) < 0.02:
        return (
            f"Only {check.inside} of {tests} motor life tests fall in the 90 % band predicted from "
            "the others, so the fit is too sure of itself and survival may be overstated."
        )
    # An outlier widens the fitted scatter and so hides itself: judge it by the rest alone.
    squares = check.deviations**2
    worst = int(squares.argmax())
    rest = (squares.sum() - squares[worst]) / (tests - 1)
    limit = stdtrit(max(tests - 4, 1), 1 - 0.005 / tests)
    ratio = check.median[worst] / gp.y[worst]
    if squares[worst] > limit**2 * rest and not 1 / 1.5 < ratio < 1.5:
        outcome = "lasted far longer" if ratio > 1 else "failed far sooner"
        return (
            f"The motor in life test {worst + 1} {outcome} than the others predict. Check that "
            "test: one wrong value distorts the fit."
        )
    if check.typical_error > 0.5:
        return (
            "Motor life tests are badly predicted from one another, typically "
            f"{100 * check.typical_error:.0f} % out. Check that they are of one kind of motor, in "
            "like conditions."
        )
    return None
