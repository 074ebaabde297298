"""The best plan on a grid of depths and weights, for wells of one or two layers."""

from itertools import combinations_with_replacement

import numpy as np

from tests.support.equations import ExactWear, bit_wear, limits, response, slowing, trip_time

_DEPTHS, _WEIGHTS, _CORNERS = 19, 16, 24


def best_total(problem, runs, radius, flat_out=False):
    """The least total time of so many runs, or infinity. ``radius`` takes a run's segments."""
    start, target = problem.start_depth, problem.target_depth
    planned = {depth for depth in problem.planned_trips if start < depth < target}
    boundary = min(max(problem.layers[-1].top, start), target)
    depths = sorted({*np.linspace(start, target, _DEPTHS).tolist(), boundary, *planned})
    layers = (problem.layers[0], problem.layers[-1])
    (upper, upper_pace), (lower, lower_pace) = (_settings(problem, at, flat_out) for at in layers)
    paces = np.array([(one, other) for one in upper_pace for other in lower_pace])
    pressures = np.array([(one, other) for one in upper for other in lower])
    wear = ExactWear(problem)
    per_metre = {n: _corner_rates(wear, pressures, radius(n)) * paces[:, None] for n in (1, 2)}
    times = {}
    for top, bottom in combinations_with_replacement(depths, 2):
        lengths = np.diff(np.clip([top, boundary, bottom], top, bottom))
        rates = per_metre[2 if lengths.all() else 1]
        worst = (rates[..., 0] * lengths[0] + rates[..., 1] * lengths[1]).max(axis=1)
        for first, budget in ((False, 1), (True, 1 - problem.motor.initial_wear)):
            allowed = (worst <= budget) & (not any(top < depth < bottom for depth in planned))
            allowed &= bit_wear(problem, top, bottom) + first * problem.bit.initial_wear <= 1
            times[first, top, bottom] = (paces @ lengths)[allowed].min(initial=np.inf)
    best = {end: times[True, start, end] for end in depths}
    for _ in range(runs - 1):
        tripped = {top: best[top] + trip_time(problem, top) for top in depths}
        best = {
            end: min(tripped[top] + times[False, top, end] for top in depths if top <= end)
            for end in depths
        }
    return best[target] + (target - start) / problem.rig.stand_length * problem.rig.connection_time


def _settings(problem, layer, flat_out):
    """Pressures and seconds for each metre, at weights that keep every limit."""
    most = limits(problem, layer)
    weights = np.linspace(max(layer.min_weight_on_bit, 1e3), most["weight"], 4000)
    torque, pressure, _, rop = response(problem, layer, weights, most["speed"])
    allowed = (torque <= most["torque"]) & (pressure <= most["pressure"]) & (rop <= most["ROP"])
    pressure, rop = pressure[allowed], rop[allowed]
    picks = [rop.argmax()] if flat_out else np.linspace(0, len(rop) - 1, _WEIGHTS).astype(int)
    return pressure[picks], slowing(problem, layer) / rop[picks]


def _corner_rates(wear, pressures, radius):
    """Both layers' rates at the corners of a polygon drawn around their ellipse."""
    angles = np.linspace(0, 2 * np.pi, _CORNERS, endpoint=False)
    corners = radius / np.cos(np.pi / _CORNERS) * np.column_stack([np.cos(angles), np.sin(angles)])
    distinct, places = np.unique(pressures, return_inverse=True)
    mean, covariance = wear.curve(distinct)
    means, covariances = mean[places], covariance[places[:, :, None], places[:, None, :]]
    roots = np.linalg.cholesky(covariances + wear.scatter(2) + 1e-10 * np.eye(2))
    return wear.rate(means[:, None] + corners @ roots.transpose(0, 2, 1))


def best_nominal_total(problem, most_runs=5):
    """The same on the median curve, for up to four layers: every mix of weights in every run."""
    start, target, wear = problem.start_depth, problem.target_depth, ExactWear(problem)
    edges = np.clip([*(layer.top for layer in problem.layers), np.inf], start, target)
    depths = sorted({*np.linspace(start, target, _DEPTHS).tolist(), *edges.tolist()})
    pressures, paces = zip(*(_settings(problem, at, False) for at in problem.layers), strict=True)
    mixes = np.indices([_WEIGHTS // 2] * len(paces)).reshape(len(paces), -1) * 2 + 1
    wears = [wear.rate(wear.curve(at)[0]) * pace for at, pace in zip(pressures, paces, strict=True)]
    paces, wears = (np.take_along_axis(np.array(each), mixes, 1) for each in (paces, wears))
    times = np.full((len(depths), len(depths)), np.inf)
    for top, bottom in combinations_with_replacement(range(len(depths)), 2):
        lengths = np.diff(np.clip(edges, depths[top], depths[bottom]))
        times[top, bottom] = (lengths @ paces)[lengths @ wears <= 1].min(initial=np.inf)
    trips, best = trip_time(problem, np.array(depths)), times[0]
    for _ in range(most_runs - 1):
        best = np.minimum(best, ((best + trips)[:, None] + times).min(axis=0))
    return best[-1] + (target - start) / problem.rig.stand_length * problem.rig.connection_time
