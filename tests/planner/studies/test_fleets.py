import json

import numpy as np
import pytest

from planner.studies.fleets import FleetCase, draw_record


def test_the_cases_hold_both_laws_at_every_scatter():
    cases = [FleetCase.numbered("held-out", number) for number in range(120)]
    assert len(set(cases)) == 120
    assert len({(case.law, case.scatter) for case in cases}) == 6


@pytest.mark.parametrize("law", ["lognormal", "Weibull"])
def test_drawn_fleets_fail_and_scatter_as_stated(law):
    motor = FleetCase("tuning", "knee", 0.7, "section", law).motor
    random = np.random.default_rng(0)
    assert draw_record(motor, 20_000, 0.15, random).failed.mean() == pytest.approx(0.15, abs=0.01)
    damage = motor.draw_lives(np.full(20_000, 4e6), random) * motor.rate(4e6)
    assert (np.median(damage), np.log(damage).std()) == pytest.approx((1, 0.7), rel=0.03)
    assert (damage > 0.4).mean() == pytest.approx(motor.outlasts(np.array(0.4)), abs=0.01)


def test_the_command_reports_fleets(bitrun):
    arguments = ("study", "survival", "--sets", 1, "--runs", 100, "--group", "tuning")
    (fleet,) = json.loads(bitrun(*arguments, "--json").out)["fleets"]
    assert 0 < fleet["failures"] < 40
    assert f"{100 * fleet['plan']['survival']:.1f}" in bitrun(*arguments).out
