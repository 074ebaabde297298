import pytest

from planner.errors import InputError
from planner.importers.running import run_import
from planner.project import read_data
from planner.project.examples import example_path
from planner.sheets.request import Request

METRES = {"depth": "m"}


def run(kind, source, example=None, **options):
    project = read_data(example_path(example))[1] if example else None
    return run_import(kind, Request(source, project=project, **options))


@pytest.mark.parametrize(
    "text",
    [
        "A,0\nB,10",
        "A,0,10\nB,10,30",
        "Layer,Thickness\nA,10\nB,20",
        "Name,Top,Base\nB,10,30\nA,0,10",
        "Name,MD\nSeabed,0\nA,0\nB,10\nA Base,10\nTD,30",
    ],
)
def test_forms_of_tops(text):
    layers = run("layers", text, units=METRES).json["layers"]
    assert [(each["name"], each["top_m"]) for each in layers] == [("A", 0), ("B", 10)]


def test_strengths_and_rocks_reach_the_project():
    text = "Name,Thickness (ft),UCS (MPa),Rock\nA,100,45,\nB,100,,MARL\nC,100,,cheese"
    imported = run("layers", text, "section")
    layers = [(each["top"], each["rock"]) for each in imported.project["layers"][:3]]
    assert layers == [("2100 ft", "A"), ("2200 ft", "marl"), ("2300 ft", "soft-shale")]
    assert imported.project["rocks"]["A"] == {"ucs": "45 MPa"}
    assert "cheese" in " ".join(imported.notes)


@pytest.mark.parametrize(
    ("name", "well", "count", "first"),
    [("L07-01", "", 41, 0), ("15-9-19_SR", "", 23, 846), ("volve-picks", "15/9-F-11 A", 11, 146)],
)
def test_public_tops(reference, name, well, count, first):
    path = reference / "data" / "tops" / f"{name}.csv"
    layers = run("layers", path, "section", units=METRES, settings={"well": well}).json["layers"]
    assert (len(layers), layers[0]["top_m"]) == (count, first)


def test_public_life_tests(reference):
    found = run("life", reference / "data" / "motor-life-wiebe.csv").json
    assert (len(found["life_h"]), found["life_h"][0]) == (10, 359.176)
    assert found["pressure_kPa"][0] == pytest.approx(155.156 * 6.894757)


@pytest.mark.parametrize(
    ("heading", "failed", "survived"),
    [("Failed?", "Y", "N"), ("Censored", "0", "1"), ("Status", "Failed", "no failure")],
)
def test_a_run_that_did_not_fail_is_kept_as_a_survivor(heading, failed, survived):
    imported = run("life", f"dP (bar),Hours,{heading}\n10,90,{failed}\n20,5,{survived}")
    survivors = {"pressure_kPa": [2000], "hours": [5]}
    failures = {"pressure_kPa": [1000], "life_h": [90]}
    assert imported.json == failures | {"survivors": survivors, "unused_columns": []}


@pytest.mark.parametrize("rest", ["Status\n10,90,1", "Failed\n10,90,", "Remark\n10,90,no failure"])
def test_an_unclear_status_is_refused(rest):
    with pytest.raises(InputError, match="fail"):
        run("life", f"dP (bar),Life (h),{rest}")


def test_new_observations_remove_a_saved_fit():
    project = read_data(example_path("production"))[1]
    project["production"]["prices"]["fit"] = {"slope": 1.0}
    imported = run_import("prices", Request("Amount;Price\n1;3,5\n2;3\n3;2", project=project))
    assert imported.project["production"]["prices"] == {"amount": [1, 2, 3], "price": [3.5, 3, 2]}
    assert "fit was removed" in imported.notes[0]


def test_a_power_curve_is_read_at_one_flow():
    text = "Flow gpm,dP psi,Speed rpm,Torque Nm\n300,0,80,0\n,500,70,900\n450,0,120,0\n,500,99,900"
    with pytest.raises(InputError, match="300, 450 gpm"):
        run("power-curve", text)
    imported = run("power-curve", text, "section", settings={"flow": "450 gpm"})
    assert imported.project["motor"]["power_curve"]["speed"]["values"] == [120, 99]


def test_a_power_curve_from_a_spec_sheet():
    spec = {"displacement": "0.25 rev/gal", "flow": "400 gpm", "rated-pressure": "60 bar"}
    spec |= {"rated-torque": "9 kN*m", "rated-speed": "85 rpm"}
    imported = run("power-curve", None, "section", settings=spec)
    assert imported.json["speed_rpm"][::4] == [100, 85]
    assert imported.json["torque_Nm"][::4] == [0, 9000]
    assert "estimate" in imported.notes[0]
