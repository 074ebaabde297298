import json
import pickle
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.jit import COMPILING, announcing_compiles, kernel
from planner import load_example, load_project, plan
from planner.project import parse_project
from planner.views.roadmap import roadmap
from planner.words import chance
from tests.benchmarks.wells import hard
from tests.support.audit import audit

FIT = {"scale": "log", "kernel_variance": 3.0, "lengthscale": 2.0, "noise_variance": 0.02}
FIELD = {"m": (0.3048, "ft"), "kN": (4.4482216152605, "klbf"), "MPa": (0.006894757293168, "psi")}


def well(thicknesses, strengths, weight, method, field):
    def text(value, unit):
        size, symbol = FIELD[unit] if field else (1, unit)
        return f"{value / size!r} {symbol}"

    data = load_example("paper-2").data | {"units": "field" if field else "metric"}
    return parse_project(
        data
        | {
            "well": {"target_depth": text(sum(thicknesses), "m")},
            "rig": data["rig"] | {"max_weight_on_bit": text(weight, "kN")},
            "risk": {"method": method},
            "motor": data["motor"] | {"life": data["motor"]["life"] | {"fit": FIT}},
            "rocks": {str(n): {"ucs": text(ucs, "MPa")} for n, ucs in enumerate(strengths)},
            "layers": [
                {"top": text(sum(thicknesses[:n]), "m"), "rock": str(n % len(strengths))}
                for n in range(len(thicknesses))
            ],
        }
    )


wells = st.tuples(
    st.lists(st.integers(50, 900), min_size=1, max_size=5),
    st.lists(st.integers(20, 120), min_size=1, max_size=4),
    st.integers(50, 150),
    st.sampled_from(["calibrated", "a-priori", "published", "nominal"]),
)


@settings(max_examples=12)
@given(wells)
def test_metric_and_field_input_agree(numbers):
    metric, field = plan(well(*numbers, field=False)), plan(well(*numbers, field=True))
    # The inputs differ in their last bit, which can steer the search within its tolerance.
    assert field.total_time_h == pytest.approx(metric.total_time_h, rel=3e-4)
    assert len(field.trips) == len(metric.trips)


@settings(max_examples=12)
@given(wells)
def test_the_same_input_gives_the_same_bytes(numbers):
    assert plan(well(*numbers, False)).to_json() == plan(well(*numbers, False)).to_json()


@settings(max_examples=12)
@given(wells, st.sampled_from(["metric", "field"]))
def test_shown_weights_are_at_most_one_step_below_the_plan(numbers, units):
    found = plan(well(*numbers, False))
    shown = next(each for each in roadmap(found, units).columns if each.label == "Weight")
    size, step = (1, 1) if units == "metric" else (FIELD["kN"][0], 0.5)
    for value, segment in zip(shown.values, found.segments, strict=True):
        assert -1e-5 <= segment.weight_on_bit_kN / size - value < step


def test_a_shown_weight_never_falls_below_the_layers_least(well_file):
    project = load_project(well_file({'"12 klbf"': '"34.26 klbf"'}))
    table = {each.label: each.values for each in roadmap(plan(project), "field").columns}
    held = [w for w, name in zip(table["Weight"], table["Layer"], strict=True) if "Minn" in name]
    assert min(held) >= 34.26


def test_a_chance_is_never_rounded_up():
    assert [chance(p) for p in (0.94999, 0.95, 0.99949)] == ["94.9 %", "95.0 %", "over 99 %"]
    assert [chance(p, 0.999) for p in (0.99849, 1.0)] == ["99.84 %", "over 99.9 %"]


def test_the_plans_attributes_are_its_json_keys_and_it_can_be_pickled():
    found = pickle.loads(pickle.dumps(plan(load_example("replan"))))
    result = json.loads(found.to_json())
    assert result["total_time_h"] == found.total_time_h
    assert result["segments"][0]["layer"] == found.segments[0].layer == "Lista"
    assert any("estimated from strength" in warning for warning in found.warnings)


def test_progress_can_cancel():
    def stop(message, share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        plan(load_example("paper-2"), progress=stop)


def test_a_compile_is_announced(monkeypatch):
    monkeypatch.setattr("engine.jit._cache_folder", lambda: None)
    said = []
    with announcing_compiles(lambda message, share: said.append(message)):
        assert kernel(lambda x: x + 1)(1) == 2
    assert said == [COMPILING]


def test_every_reference_case_passes_the_independent_checker(reference):
    cases = sorted((reference / "cases").glob("*.toml"))
    assert cases
    for case in cases:
        found = plan(load_project(case))
        checked = subprocess.run(
            [sys.executable, reference / "tools" / "check_plan.py", case],
            input=found.to_json(),
            capture_output=True,
            text=True,
        )
        assert checked.returncode == 0, f"{case.stem}: {checked.stdout}{checked.stderr}"
        assert 0.995 * found.total_time_h <= found.lower_bound_h <= found.total_time_h, case.stem
        assert max(run.worst_case_wear for run in found.runs) <= 1, case.stem


def test_a_plan_with_life_to_spare_still_shows_an_unlucky_motors_wear():
    (run,) = plan(load_example("paper-2").with_options(target_depth="1200 m")).runs
    assert run.radius == pytest.approx(1.645, abs=1e-3)
    assert run.median_wear < run.worst_case_wear < 1


@pytest.mark.parametrize(("depth", "bit_life"), [(7000, None), (16000, 600), (11000, 230)])
def test_hard_rock_with_many_trips_is_proven_to_half_a_percent(depth, bit_life):
    found = plan(parse_project(hard(depth, bit_life)))
    assert 10 <= len(found.trips) <= 45
    assert found.lower_bound_h > 0.995 * found.total_time_h
    audit(found.problem, found.schedule)
