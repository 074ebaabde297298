"""Fitting a rock to an offset well's rows, and testing the fit on depths that it has not seen.

ROP bears on S*, w* and ξε, and torque on the other three. Each fit starts from the present rock
and frees no more than the rows can determine.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from scipy.optimize import least_squares

from engine.arrays import Floats
from engine.drilling.offset import Assembly, Record
from engine.drilling.rock import Bit, Rock

MIN_DEPTHS = 15
"""The fewest distinct depths on which a rock is fitted."""
BLOCKS = 5
STRENGTHS = (1e5, 5e10)
"""Pa. A fit outside this range describes wrong units rather than rock."""

_CUT = ("contact_stiffness", "threshold_weight", "cutting_strength")
_MOST_ROWS = 1500
_LEAST_SCATTER = 0.01
_CAUCHY = 2.385
"""The Cauchy loss's width, in standard deviations, that is 95 % efficient on normal noise."""
_DETERMINED = 0.15
"""The largest standard error, as a share of the value, of a parameter that counts as known."""
_SHAPE_PRIOR = 1.0
"""The standard deviation of a log parameter about the present rock's, once that is scaled."""
_VARIED = 1.5
"""How far the ninth decile of weight must exceed the first before a shape is tried."""
_CLEAR = 1.25
"""How far the weights must reach to each side of the threshold to show where it is."""
_TORQUE_RANGE = 3.0


@dataclass(frozen=True)
class RockFit:
    rock: Rock
    determined: tuple[str, ...]
    """The parameters that the rows fix one by one."""
    adjusted: tuple[str, ...]
    """Those that moved to match the rows, which fix only a combination of them."""

    @property
    def kept(self) -> tuple[str, ...]:
        moved = self.determined + self.adjusted
        return tuple(each.name for each in fields(Rock) if each.name not in moved)


@dataclass(frozen=True)
class HeldOut:
    """For each row, its ROP and three predictions of it, none of which has seen the row's block."""

    measured: Floats
    calibrated: Floats
    before: Floats
    mean: Floats

    @classmethod
    def joined(cls, parts: Sequence["HeldOut"]) -> "HeldOut":
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def error(self, predicted: Floats) -> float:
        """The mean absolute error in m/s."""
        return float(np.abs(predicted - self.measured).mean())

    def typical_error(self, predicted: Floats) -> float:
        """The median absolute error, as a share of the measured ROP."""
        return float(np.median(np.abs(predicted / self.measured - 1)))

    def beats(self, other: Floats) -> bool:
        """Whether the calibration's error is at least 5 % below another prediction's."""
        return self.error(self.calibrated) < 0.95 * self.error(other)


def enough(rows: Record) -> bool:
    return len(np.unique(rows.depth)) >= MIN_DEPTHS


def plausible(rock: Rock) -> bool:
    low, high = STRENGTHS
    return low <= rock.contact_stiffness <= high and low <= rock.cutting_strength <= high


def fit_rock(rock: Rock, rows: Record, assembly: Assembly) -> RockFit:
    """Calibrate ``rock`` on on-bottom rows in order of depth."""
    rows, adjusted = rows.thinned(_MOST_ROWS), list[str]()
    if factor := _torque_factor(rock, rows, assembly.bit):
        rock = replace(
            rock, friction=rock.friction * factor, cutting_ratio=rock.cutting_ratio / factor
        )
        adjusted = ["friction", "cutting_ratio"]
    log_cut = np.log(rows.rop / assembly.bit_speed(rock, rows))
    misfit = np.log(rock.depth_of_cut(assembly.bit, rows.weight)) - log_cut
    scale = float(np.exp(_regress(np.ones((len(rows), 1)), misfit)[0][0]))
    rock = replace(
        rock,
        contact_stiffness=rock.contact_stiffness * scale,
        cutting_strength=rock.cutting_strength * scale,
    )
    shaped = _shape(rock, rows.weight, log_cut, assembly.bit)
    fit = shaped or RockFit(rock, (), ("contact_stiffness", "cutting_strength"))
    return replace(fit, adjusted=(*fit.adjusted, *adjusted))


def hold_out(rock: Rock, rows: Record, assembly: Assembly) -> HeldOut:
    """Predict each of `BLOCKS` depth intervals from the others.

    Neighbouring rows are nearly copies of each other, so rows held out at random would flatter
    the fit.
    """
    depths, place = np.unique(rows.depth, return_inverse=True)
    block = place * BLOCKS // len(depths)
    calibrated, mean = np.empty(len(rows)), np.empty(len(rows))
    for held in (block == number for number in range(BLOCKS)):
        seen = rows[~held]
        calibrated[held] = assembly.rop(fit_rock(rock, seen, assembly).rock, rows[held])
        mean[held] = seen.rop.mean()
    return HeldOut(rows.rop, calibrated, assembly.rop(rock, rows), mean)


def _scatter(residuals: Floats) -> float:
    """A standard deviation that ignores outliers."""
    spread = 1.4826 * np.median(np.abs(residuals - np.median(residuals)))
    return max(float(spread), _LEAST_SCATTER)


def _trust(residuals: Floats) -> Floats:
    """Each row's weight under the Cauchy loss."""
    return 1 / (1 + (residuals / (_CAUCHY * _scatter(residuals))) ** 2)


def _precision(residuals: Floats) -> Floats:
    """One over each row's variance, less for outliers and where neighbours err together."""
    scatter = _scatter(residuals)
    clipped = np.clip(residuals - np.median(residuals), -2 * scatter, 2 * scatter)
    size = len(clipped)
    lagged = np.fft.irfft(np.abs(np.fft.rfft(clipped, 2 * size)) ** 2)[:size]
    correlation = lagged[1:] / max(lagged[0], 1e-12)
    rows_per_sample = 1 + 2 * correlation[np.logical_and.accumulate(correlation > 0)].sum()
    return _trust(residuals) / (scatter**2 * rows_per_sample)


def _regress(design: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Robust linear coefficients, by reweighting, and the residuals."""
    residuals = values - np.median(values)
    for _ in range(12):
        root = np.sqrt(_trust(residuals))
        found = np.linalg.lstsq(design * root[:, None], values * root)[0].astype(float)
        residuals = values - design @ found
    return found, residuals


def _errors(jacobian: Floats, precision: Floats) -> Floats:
    """Standard errors from the rows alone: huge for what they say nothing about."""
    information = jacobian.T @ (jacobian * precision[:, None])
    values, vectors = np.linalg.eigh(information)
    return np.sqrt(vectors**2 @ (1 / np.maximum(values, 1e-6)))


def _varied(weight: Floats) -> bool:
    light, heavy = np.quantile(weight, [0.1, 0.9])
    return bool(heavy > _VARIED * light)


def _torque_factor(rock: Rock, rows: Record, bit: Bit) -> float | None:
    """How many times the rock's torque the rows show, if they can tell.

    Surface torque includes the string's friction, taken here as an unknown line in depth. So
    only the rise of torque with weight is used, and the bit is never given more than the total.
    """
    rows = rows[(rows.torque > 0) & (rows.speed > 0)]
    if not enough(rows) or not _varied(rows.weight):
        return None
    modelled, usual = rock.torque(bit, rows.weight), np.median(rows.torque)
    along = (rows.depth - rows.depth.mean()) / np.ptp(rows.depth)
    design = np.column_stack([modelled / usual, np.ones(len(rows)), along])
    found, residuals = _regress(design, rows.torque / usual)
    factor, error = float(found[0]), _errors(design, _precision(residuals))[0]
    known = 1 / _TORQUE_RANGE < factor < _TORQUE_RANGE and error < _DETERMINED * factor
    return factor if known and (factor - 2 * error) * np.median(modelled) <= usual else None


def _shape(rock: Rock, weight: Floats, log_cut: Floats, bit: Bit) -> RockFit | None:
    """S*, w* and ξε, or else ξε and one of the others, where the rows determine them.

    Drillers add weight in hard streaks, which makes weight look useless. A fit in which added
    weight cuts less above the threshold than below it shows that, not the rock, and is refused.
    """
    if not _varied(weight) or rock.threshold_weight <= 0:
        return None
    present = np.array([getattr(rock, name) for name in _CUT])
    load = weight / bit.cutting_width

    def changed(logs: Floats) -> Rock:
        return replace(rock, **dict(zip(_CUT, (present * np.exp(logs)).tolist(), strict=True)))

    def residuals(logs: Floats) -> Floats:
        return np.log(changed(logs).depth_of_cut(bit, weight)) - log_cut

    def jacobian(logs: Floats) -> Floats:
        stiffness, threshold, strength = present * np.exp(logs)
        rubbing = np.minimum(load, threshold)
        below, above = rubbing / stiffness, (load - rubbing) / strength
        knee = (load > threshold) * threshold * (1 / stiffness - 1 / strength)
        return np.column_stack([-below, knee, -above]) / (below + above)[:, None]

    light, heavy = np.quantile(load, [0.05, 0.95])
    knees = np.log(np.quantile(load, [0.25, 0.6]) / rock.threshold_weight)
    for free, starts in (([0, 1, 2], [0.0, *knees]), ([0, 2], [0.0]), ([1, 2], [0.0])):
        tries = [_descend(residuals, jacobian, np.array([0, knee, 0]), free) for knee in starts]
        logs = min(tries, key=lambda each: float(np.abs(residuals(each)).mean()))
        found, slopes, precision = changed(logs), jacobian(logs), _precision(residuals(logs))
        physical = plausible(found) and found.cutting_strength <= found.contact_stiffness
        # A bend at the edge of the data fits as well as one anywhere beyond that edge.
        bend_seen = _CLEAR * light < found.threshold_weight < heavy / _CLEAR
        settled = (_errors(slopes[:, free], precision) < _DETERMINED).all()
        if physical and settled and (bend_seen or len(free) < 3):
            known = _errors(slopes, precision) < _DETERMINED
            known[0] &= _CLEAR * light < found.threshold_weight
            known[1] &= bend_seen
            determined = tuple(_CUT[index] for index in free if known[index])
            moved = (_CUT[index] for index in sorted({0, *free}))
            return RockFit(found, determined, tuple(n for n in moved if n not in determined))
    return None


def _descend(
    residuals: Callable[[Floats], Floats],
    jacobian: Callable[[Floats], Floats],
    start: Floats,
    free: list[int],
) -> Floats:
    """Minimise the robust misfit, with a pull toward zero, over the ``free`` log parameters."""
    spread, pull = np.eye(len(start))[:, free], np.eye(len(free)) / _SHAPE_PRIOR

    def misfit(x: Floats, root: Floats) -> Floats:
        return np.concatenate([root * residuals(spread @ x), pull @ x])

    def slopes(x: Floats, root: Floats) -> Floats:
        return np.vstack([root[:, None] * jacobian(spread @ x)[:, free], pull])

    x = np.clip(start[free], -5, 5)
    for _ in range(3):
        root = np.sqrt(_precision(residuals(spread @ x)))
        x = least_squares(misfit, x, slopes, (-6, 6), ftol=1e-4, max_nfev=20, args=(root,)).x
    return spread @ x
