"""The audit refuses what a faulty strategy might hand it."""

from dataclasses import replace

import pytest

from engine.drilling.audit import UnsoundPlanError, audit
from engine.drilling.rock import Bit
from engine.drilling.strategies import STRATEGIES
from engine.drilling.well import Well
from engine.progress import silent
from engine.robust.boxes import worst_case
from tests.support.wells import build, rig


def decided(method="published", **changes):
    return STRATEGIES["global"].decide(Well(build(method, **changes)), silent)


def test_a_calibrated_plan_must_have_its_survival():
    careless = replace(decided("nominal"), calibrated_radius=0.0, lower_bound=None)
    with pytest.raises(UnsoundPlanError, match="survives"):
        audit(Well(build("calibrated")), careless)


def test_a_bound_may_not_pass_the_plan():
    decisions = decided()
    with pytest.raises(UnsoundPlanError, match="lower bound"):
        audit(Well(build()), replace(decisions, lower_bound=1.01 * decisions.lower_bound))


def test_wear_is_judged_by_its_proven_upper_bound(monkeypatch):
    def loose(wear, radius):
        return replace(worst_case(wear, radius), upper=1.01)

    decisions = decided()
    monkeypatch.setattr("engine.drilling.audit.worst_case", loose)
    with pytest.raises(UnsoundPlanError, match="may wear its motor by"):
        audit(Well(build()), decisions)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"planned_trips": (100.0,)}, "planned one is missing"),
        ({"bit": Bit(0.216, life=300)}, "bit's life"),
        ({"rig": rig(max_weight_on_bit=5e4)}, "outside its layer's limits"),
        ({"confidence": 0.9999}, "may wear"),
    ],
)
def test_a_plan_for_another_well_is_refused(changes, words):
    with pytest.raises(UnsoundPlanError, match=words):
        audit(Well(build(**changes)), decided())
