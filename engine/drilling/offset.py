"""What an offset well recorded, and the ROP that a rock would have given there."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter

from engine.arrays import Floats, Integers
from engine.drilling.motor import PowerCurve
from engine.drilling.rock import Bit, Rock

Mask = NDArray[np.bool_]

_TAGGING = 0.05
"""Below this share of the usual weight, the reading is mostly the sensor's zero error."""
_STILL = 1 / 60
_CREEPING = 0.01 / 3600
_BEHIND = 1.0
"""Metres above the deepest point so far at which the bit is surely in old hole."""


@dataclass(frozen=True)
class Record:
    """Rows of drilling data in SI, with NaN where a value is missing.

    ``speed`` is the string's, or the bit's own. ``torque`` is as measured at the surface.
    """

    depth: Floats
    weight: Floats
    speed: Floats
    rop: Floats
    torque: Floats
    flow: Floats

    def __len__(self) -> int:
        return len(self.depth)

    def __getitem__(self, rows: Mask | Integers | slice) -> "Record":
        return Record(*(getattr(self, each.name)[rows] for each in fields(self)))

    def thinned(self, most: int) -> "Record":
        """No more than so many rows, evenly spaced."""
        return self[:: max(-(-len(self) // most), 1)]

    def on_bottom(self, motor: bool, lifted: Mask | None = None) -> tuple["Record", dict[str, int]]:
        """The rows that made new hole, by depth, and how many each reason left out.

        With a ``motor`` the bit turns while the string is still, unless the pumps are off.
        """
        loaded = self.weight[self.weight > 0]
        usual = float(np.median(loaded)) if len(loaded) else 0.0
        known = np.isfinite([self.depth, self.weight, self.speed, self.rop]).all(axis=0)
        tests = {
            "with a value missing": known & (self.depth >= 0) & (self.speed > -_STILL),
            "off bottom": known if lifted is None else ~lifted,
            "with little or no weight": self.weight > _TAGGING * usual,
            "with no progress": self.rop > _CREEPING,
            "with the pumps off" if motor else "with no rotation": (
                ~(self.flow <= 0) if motor else self.speed >= _STILL
            ),
        }
        kept, dropped = np.ones(len(self), dtype=bool), {}
        for reason, passed in tests.items():
            dropped[reason] = int((kept & ~passed).sum())
            kept &= passed
        rows = self[kept]
        behind = _behind(rows.depth)
        dropped["in hole already drilled"] = int(behind.sum())
        rows = rows[~behind]
        return rows[np.argsort(rows.depth, kind="stable")], {r: n for r, n in dropped.items() if n}


def _behind(depth: Floats) -> Mask:
    """Rows above a depth reached earlier. Rows that are in no order cannot tell."""
    if len(depth) < 10 or np.median(np.abs(np.diff(depth))) > np.ptp(depth) / 8:
        return np.zeros(len(depth), dtype=bool)
    earlier, later = np.array_split(depth, 2)
    step = 1 if np.median(earlier) <= np.median(later) else -1
    # The median keeps one wild depth from hiding every row after it.
    smooth = median_filter(depth[::step], 5, mode="mirror")
    reached = np.maximum.accumulate(np.concatenate([[0.0, 0.0], smooth[2:-2], [0.0, 0.0]]))
    return (depth[::step] < reached - _BEHIND)[::step]


@dataclass(frozen=True)
class Assembly:
    """The offset well's bit, and the motor whose speed adds to the record's, if there is one.

    The motor runs at each row's flow, or else at ``flow``, and never above ``max_pressure``.
    """

    bit: Bit
    curve: PowerCurve | None = None
    flow: float | None = None
    max_pressure: float = np.inf

    def overloaded(self, rock: Rock, rows: Record) -> Mask:
        """Rows whose weight would take the motor past its highest pressure."""
        if self.curve is None:
            return np.zeros(len(rows), dtype=bool)
        return rock.torque(self.bit, rows.weight) > self.curve.torque(self._ceiling(self.curve))

    def bit_speed(self, rock: Rock, rows: Record) -> Floats:
        """N + N_motor(Δp) in rev/s, with Δp from the rock's torque, as in a plan."""
        curve = self.curve
        if curve is None:
            return rows.speed
        pressure = np.fmin(curve.pressure(rock.torque(self.bit, rows.weight)), self._ceiling(curve))
        motor = curve.speed(pressure)
        if curve.flow:
            flow = np.where(rows.flow > 0, rows.flow, self.flow or curve.flow)
            motor = motor + curve.speed_coefficients()[0] * (flow / curve.flow - 1)
        return np.maximum(rows.speed + np.maximum(motor, 0), _STILL)

    def rop(self, rock: Rock, rows: Record) -> Floats:
        return rock.depth_of_cut(self.bit, rows.weight) * self.bit_speed(rock, rows)

    def _ceiling(self, curve: PowerCurve) -> float:
        return min(self.max_pressure, curve.max_pressure)
