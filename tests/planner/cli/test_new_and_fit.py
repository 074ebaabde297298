from planner import load_project, plan


def test_new_writes_a_commented_project_and_never_overwrites_unasked(bitrun, tmp_path):
    path = tmp_path / "mine.toml"
    assert bitrun("new", path, "--example", "replan").status == 0
    assert path.read_text().startswith("#")
    assert bitrun("new", path).status == 2
    assert load_project(path).units == "metric"
    assert bitrun("new", path, "--force").status == 0
    assert load_project(path).units == "field"


def test_new_in_a_missing_folder_is_refused(bitrun, tmp_path):
    result = bitrun("new", tmp_path / "no" / "well.toml")
    assert result.status == 2
    assert "well.toml" in result.err


def test_a_saved_fit_keeps_the_comments_and_the_plan(bitrun, well_file):
    path = well_file()
    before = plan(load_project(path))
    result = bitrun("fit", path, "--save")
    assert "predicted from the others" in result.out
    assert ["1", "250", "236.0"] in [line.split()[:3] for line in result.out.splitlines()]
    assert "# the surface casing shoe" in path.read_text()
    assert load_project(path).fit is not None
    assert plan(load_project(path)).to_json() == before.to_json()
    assert "the fit saved in the project" in bitrun("fit", path).out


def test_fit_warns_of_few_tests_and_rising_life(bitrun, well_file):
    path = well_file(
        {
            "250, 330, 420, 500, 570, 640, 720, 790, 860, 930, 1000, 1080": "300, 500, 700, 900",
            "236, 195, 121, 104, 71, 63, 39, 33.5, 23.4, 20.6, 13.9, 11.2": "20, 45, 70, 130",
        }
    )
    out = bitrun("fit", path).out
    assert "Only 4 motor life tests" in out
    assert "rises with pressure" in out
