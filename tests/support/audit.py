"""Checks a Schedule against its problem, from the equations alone."""

from itertools import pairwise

import numpy as np
from numpy.testing import assert_allclose

from tests.support.equations import (
    ExactWear,
    bit_wear,
    limits,
    response,
    rule_radius,
    slowing,
    trip_time,
)

EXACT = 1e-6
"""The same formula by another route differs only by rounding, which a root can magnify."""
TABLES = 2e-4
"""The engine reads wear from interpolated tables."""
SLIVER = 2e-6
"""Metres of a layer that a plan may lump with its neighbour."""


def audit(problem, schedule, draws=20_000):
    """Raises AssertionError at the first thing that is wrong."""
    _check_depths(problem, schedule)
    _check_settings(problem, schedule)
    _check_times(problem, schedule)
    _check_bits(problem, schedule)
    _check_risk(problem, schedule, draws)


def _check_depths(problem, schedule):
    depths = [problem.start_depth, *(trip.depth for trip in schedule.trips), problem.target_depth]
    assert depths == sorted(depths), "the trips are out of order"
    assert [(run.top, run.bottom) for run in schedule.runs] == list(pairwise(depths))
    planned = {depth for depth in problem.planned_trips if depths[0] + SLIVER < depth}
    planned = sorted(depth for depth in planned if depth < depths[-1] - SLIVER)
    assert [trip.depth for trip in schedule.trips if trip.planned] == planned, "planned trips"
    tops, reached = [*(layer.top for layer in problem.layers), np.inf], depths[0]
    for segment in schedule.segments:
        assert abs(segment.top - reached) <= SLIVER, "the segments do not join"
        assert depths[segment.run] <= segment.top < segment.bottom <= depths[segment.run + 1]
        assert tops[segment.layer] - SLIVER <= segment.top
        assert segment.bottom <= tops[segment.layer + 1] + SLIVER
        reached = segment.bottom
    assert abs(reached - depths[-1]) <= SLIVER, "the target is not reached"
    places = [(segment.run, segment.layer) for segment in schedule.segments]
    assert len(set(places)) == len(places), "a layer has two settings in one run"


def _check_settings(problem, schedule):
    for segment in schedule.segments:
        layer, weight = problem.layers[segment.layer], segment.weight_on_bit
        torque, pressure, motor_speed, rop = response(problem, layer, weight, segment.surface_speed)
        assert_allclose([segment.torque, segment.rop], [torque, rop], rtol=EXACT)
        assert_allclose(segment.pressure, pressure, rtol=EXACT, atol=1e-3)
        assert_allclose(segment.motor_speed, motor_speed, rtol=EXACT, atol=1e-6)
        rotating = (segment.bottom - segment.top) / rop
        assert_allclose(segment.time, rotating * slowing(problem, layer), rtol=EXACT)
        used = {"weight": weight, "speed": segment.surface_speed, "ROP": rop}
        used |= {"torque": torque, "pressure": pressure}
        for name, most in limits(problem, layer).items():
            assert 0 <= used[name] <= most * (1 + EXACT), f"{name} is beyond its limit"
        assert weight >= layer.min_weight_on_bit * (1 - EXACT), "the weight is too low"
        assert motor_speed >= -1e-6, "the motor turns backwards"


def _check_times(problem, schedule):
    rig, length = problem.rig, problem.target_depth - problem.start_depth
    trips = [trip_time(problem, trip.depth) for trip in schedule.trips]
    assert_allclose([trip.time for trip in schedule.trips], trips, rtol=EXACT)
    total = sum(trips) + sum(segment.time for segment in schedule.segments)
    total += length / rig.stand_length * rig.connection_time
    assert_allclose(schedule.total_time, total, rtol=EXACT)
    if schedule.lower_bound is not None:
        assert schedule.lower_bound <= schedule.total_time, "the bound is above the total"


def _check_bits(problem, schedule):
    for index, run in enumerate(schedule.runs):
        used = bit_wear(problem, run.top, run.bottom)
        if run.bit_wear is None:
            assert used == 0, "a bit's wear is not reported"
            continue
        used += 0 if index else problem.bit.initial_wear
        assert used <= 1 + EXACT, f"run {index + 1} passes its bit's life"
        assert_allclose(run.bit_wear, used, rtol=EXACT, atol=EXACT)


def _check_risk(problem, schedule, draws):
    wear, risk, runs = ExactWear(problem), problem.risk, schedule.runs
    times, pressures, run_of = (
        np.array([getattr(segment, name) for segment in schedule.segments])
        for name in ("time", "pressure", "run")
    )
    used = np.array([problem.motor.initial_wear] + [0.0] * (len(runs) - 1))
    for index, run in enumerate(runs):
        own = run_of == index
        calibrated = risk.method == "calibrated"
        radius = runs[0].radius if calibrated else rule_radius(risk, len(runs), own.sum())
        assert_allclose(run.radius, radius, rtol=EXACT)
        median = worst = used[index]
        if own.any():
            median += times[own] @ wear.rate(wear.curve(pressures[own])[0])
            worst += wear.worst(times[own], pressures[own], radius)
        assert_allclose(run.median_wear, median, rtol=0, atol=TABLES * max(median, 1))
        if risk.method != "expected-time":
            assert run.worst_case_wear <= 1, f"run {index + 1} reports a wear above 1"
        assert worst <= run.worst_case_wear + TABLES * max(worst, 1), (
            f"run {index + 1} can wear by {worst}"
        )
    together, each = wear.survival(times, pressures, run_of, 1 - used, draws)
    reported = np.array([schedule.survival, *(run.survival for run in runs)])
    # Five standard errors, and a few draws more for chances near 0 or 1.
    allowed = 5 * np.sqrt(reported * (1 - reported) / draws) + 5 / draws
    sampled = np.array([together, *each])
    assert (abs(reported - sampled) <= allowed).all(), f"survival {reported} against {sampled}"
    if risk.method == "calibrated":
        assert schedule.survival >= risk.confidence, "survival is below the confidence"
