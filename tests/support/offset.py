"""Made-up drilling data from a known rock."""

from dataclasses import replace

import numpy as np

from engine.drilling.offset import Record


def drilled(rock, assembly, top=1000, bottom=1400, rows=400, weights=(10e3, 140e3), seed=0):
    """Rows with 5 % noise, one wild ROP in twelve, and string friction in the torque."""
    random = np.random.default_rng(seed)
    depth = np.linspace(top, bottom, rows, endpoint=False)
    weight, blank = random.uniform(*weights, rows), np.full(rows, np.nan)
    record = Record(depth, weight, random.uniform(0.7, 2, rows), blank, blank, blank)
    rop = assembly.rop(rock, record) * random.lognormal(0, 0.05, rows)
    rop[::12] *= random.choice([0.1, 5, 20], len(rop[::12]))
    torque = rock.torque(assembly.bit, weight) + 2000 + 3 * depth + random.normal(0, 150, rows)
    torque[::17] *= 3
    return replace(record, rop=rop, torque=torque)


def without_torque(record):
    return replace(record, torque=np.full(len(record), np.nan))
