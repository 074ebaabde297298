import pytest

from planner import load_production, plan_production
from planner.project.examples import example_path
from planner.project.paths import with_value
from planner.project.production import parse_production

WARPED = {"scale": "log", "kernel_variance": 4.0, "lengthscale": 3.0, "noise_variance": 0.05}


@pytest.mark.parametrize("method", ["a-priori", "calibrated"])
@pytest.mark.parametrize("periods", [12, 52, 1000])
def test_production(benchmark, periods, method):
    data = load_production(example_path("production")).with_options(method).data
    costs = [17 + 27 * (period % 12) / 11 for period in range(periods)]
    data = with_value(data, ("production", "costs"), costs)
    project = parse_production(with_value(data, ("production", "prices", "fit"), WARPED))
    found = benchmark.pedantic(plan_production, (project,), rounds=3, warmup_rounds=1)
    assert found.feasibility >= 0.95
