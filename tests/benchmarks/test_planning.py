"""Warm planning times: ``python dev.py test tests/benchmarks``."""

import pytest

from planner import load_project, plan


@pytest.mark.parametrize(
    "case", ["paper-6-2200-75", "paper-6-2200-95", "field-8", "field-50", "field-500"]
)
def test_reference_case(benchmark, reference, case):
    project = load_project(reference / "cases" / f"{case}.toml")
    found = benchmark.pedantic(plan, (project,), rounds=3, warmup_rounds=1)
    assert found.lower_bound_h >= 0.995 * found.total_time_h
