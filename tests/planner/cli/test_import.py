import json

import pytest

from planner import load_project, plan
from planner.importers.base import IMPORTERS, importer


@pytest.fixture
def tops(tmp_path):
    path = tmp_path / "tops.csv"
    path.write_text("Name;Top;Base;UCS (MPa)\nA;1000,5;1400;80\nB;1400;1800;110\n")
    return path


def test_without_a_project_it_shows_what_it_read(bitrun, tops):
    refused = bitrun("import", "layers", tops)
    assert (refused.status, "--depth-unit" in refused.err) == (2, True)
    layers = json.loads(bitrun("import", "layers", tops, "--depth-unit", "m", "--json").out)[
        "layers"
    ]
    assert [(each["name"], each["top_m"], each["ucs_MPa"]) for each in layers] == [
        *(("A", 1000.5, 80), ("B", 1400, 110))
    ]


def test_the_projects_own_layers_and_comments_stay_where_the_data_ends(bitrun, tops, well_file):
    project = well_file()
    before, new = project.read_text(), project.with_name("new.toml")
    result = bitrun("import", "layers", tops, "--depth-unit=m", "--project", project, "--out", new)
    assert "own layers stay" in result.err
    names = dict.fromkeys(each.layer for each in plan(load_project(new)).segments)
    assert list(names)[:5] == ["Pierre", "A", "B", "Swift", "Rierdon"]
    assert "# the surface casing shoe" in new.read_text()
    assert project.read_text() == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["tops"], "cannot be imported"),
        (["layers", "--out", "x.toml"], "needs --project"),
        (["layers", "--correlation", "shale"], "does not apply"),
        (["layers", "--unit", "dept=m"], 'did you mean "depth"'),
        (["layers", "--column", "Top"], "needs a role"),
        (["layers", "--units", "imperial"], "--units"),
    ],
)
def test_bad_options_are_refused(bitrun, tops, arguments, words):
    result = bitrun("import", arguments[0], tops, *arguments[1:])
    assert (result.status, words in result.err) == (2, True)


def test_the_imported_file_is_never_overwritten(bitrun, tops, well_file):
    assert bitrun("import", "layers", tops, "--project", well_file(), "--out", tops).status == 2
    assert tops.read_text().startswith("Name;")


def test_every_importers_settings_are_options(bitrun):
    options = bitrun("import", "--help").out
    assert all(f"--{name} " in options for kind in IMPORTERS for name in importer(kind).settings)


@pytest.mark.parametrize(("name", "encoding"), [("Баженов", "cp1251"), ("Röt Åsgard", "cp1252")])
def test_names_from_another_code_page_earn_a_note(bitrun, tmp_path, name, encoding):
    (tmp_path / "tops.csv").write_bytes(f"Name,Top (m)\n{name},100\nB,200\n".encode(encoding))
    result = bitrun("import", "layers", tmp_path / "tops.csv")
    assert ("a guess" in result.err) == (encoding != "cp1252")
