"""The slow comparison of ``enumerate`` with ``global`` on the paper's cases."""

import pytest

from planner import load_project, plan

TWO = ["2200-75", "2200-90", "2200-95", "2200-nominal", "3500-95", "3500-nominal"]


@pytest.mark.parametrize("case", [*(f"2-{each}" for each in TWO), "6-2200-75", "6-2200-95"])
def test_enumerate(benchmark, reference, case):
    project = load_project(reference / "cases" / f"paper-{case}.toml")
    expected = plan(project).total_time_h
    found = benchmark.pedantic(plan, (project, "enumerate"), rounds=1)
    assert found.total_time_h == pytest.approx(expected, rel=1e-3)
