import pytest

from engine.robust import Risk


@pytest.mark.parametrize(
    ("method", "confidence", "runs", "segments", "radius"),
    [
        ("nominal", 0.99, 3, 4, 0),
        ("published", 0.95, 1, 7, 1.6449**0.5),
        ("published", 0.95, 2, 1, 1.9600**0.5),
        ("published", 0.3, 1, 1, 0),
        ("a-priori", 0.95, 1, 2, 5.9915**0.5),
        ("a-priori", 0.95, 5, 10, 23.209**0.5),
        ("a-priori", 0.95, 1, 0, 1.9600),
        ("calibrated", 0.81, 2, 5, 1.2816),
        ("calibrated", 0.2, 1, 1, 0),
    ],
)
def test_radii_match_statistical_tables(method, confidence, runs, segments, radius):
    # The tables give five figures.
    assert Risk(method, confidence).radius(runs, segments) == pytest.approx(radius, rel=1e-4)
