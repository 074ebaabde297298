import pytest
from scipy.stats import norm

from engine.robust.calibration import calibrate


def search(chance, start=1.0, largest=99.0, confidence=0.95):
    """The solution for a radius is that radius, and there is none beyond ``largest``."""
    return calibrate(
        lambda radius: radius if radius <= largest else None, chance, confidence, start
    )


@pytest.mark.parametrize("start", [0.0, 1.6, 9.0])
@pytest.mark.parametrize("confidence", [0.6, 0.95, 0.999999])
@pytest.mark.parametrize("slope", [0.5, 1, 6])
def test_a_smooth_chance_ends_just_on_the_safe_side(slope, confidence, start):
    found = search(lambda radius: norm.cdf(slope * radius), start, confidence=confidence)
    assert 0.98 <= (1 - found.chance) / (1 - confidence) <= 1
    assert found.solution == found.radius


@pytest.mark.parametrize("start", [0.1, 8.0])
def test_plateaus_on_either_side_are_crossed(start):
    found = search(lambda radius: min(max(norm.cdf(radius - 2), 0.9), 0.97), start)
    assert 0.95 <= found.chance <= 0.951


def test_a_jump_ends_at_its_safe_edge():
    found = search(lambda radius: 0.99 if radius >= 2.2 else 0.9)
    assert 2.2 <= found.radius <= 2.201


def test_a_plan_that_is_safe_enough_anyway_has_no_radius():
    assert search(lambda radius: 0.999).radius == 0


def test_a_start_with_no_solution_is_backed_away_from():
    assert 0.95 <= search(norm.cdf, start=5.0, largest=1.7).chance <= 0.951


@pytest.mark.parametrize(
    ("chance", "largest"), [(norm.cdf, 1.5), (norm.cdf, -1), (lambda _: 0, 99)]
)
def test_a_confidence_out_of_reach_gives_nothing(chance, largest):
    assert search(chance, largest=largest) is None
