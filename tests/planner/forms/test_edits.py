import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.forms import rock_edits
from planner.forms.entry import EditError, field_text, field_value
from planner.forms.layers import delete_layers, insert_layer, paste_layers, split_layer
from planner.project import describe, parse_project, read_data
from planner.project.examples import example_path

DATA = read_data(example_path("section"))[1]


def pasted(text, column=0):
    data, note = paste_layers(DATA, text, 0, column, "field", replace=True)
    return data["layers"], data["rocks"], note


@pytest.mark.parametrize(
    ("path", "value", "units", "text"),
    [
        (("bit", "diameter"), "8 3/4 in", "field", "8.75"),
        (("bit", "diameter"), "8 3/4 in", "metric", "222.25"),
        (("well", "target_depth"), "10400.25 ft", "field", "10,400.25"),
        (("rig", "max_weight_on_bit"), "45 klbf", "metric", "200.2"),
        (("rig", "max_weight_on_bit"), "-4 kN", "field", "-4 kN"),
        (("risk", "confidence"), 0.999999, "field", "99.9999"),
    ],
)
def test_values_show_the_digits_they_need(path, value, units, text):
    assert field_text(describe(path), value, units) == text


def test_plain_numbers_take_separators_and_percentages():
    key = describe(("rig", "day_rate"))
    assert [field_value(key, text, "field") for text in ("72,000", "95 %", "5 m")] == [
        72000,
        0.95,
        "5 m",
    ]


def test_editing_a_list_keeps_the_items_that_were_not_touched():
    key, before = describe(("well", "planned_trips")), ["2000 m"]
    text = field_text(key, before, "field") + ", 9,000; 3 km"
    assert field_value(key, text, "field", before) == ["2000 m", "9,000 ft", "3 km"]


def test_the_last_layer_is_split_halfway_to_the_target():
    assert split_layer(DATA, 10, "field")["layers"][11]["top"] == "10,075 ft"


def test_a_layer_below_the_target_takes_an_insertion_but_no_split():
    data = {**DATA, "well": {**DATA["well"], "target_depth": "5000 ft"}}
    assert insert_layer(data, 10, "field")["layers"][11]["top"] == "9,850 ft"
    with pytest.raises(EditError, match="split only if"):
        split_layer(data, 10, "field")


def test_splitting_again_and_again_keeps_tops_in_order():
    data = DATA
    for _ in range(15):
        data = split_layer(data, 0, "metric")
    assert len(parse_project(data).values.layers) == 26


def test_deleting_layers_keeps_the_well_covered():
    assert delete_layers(DATA, [0, 1], "field")["layers"][0]["top"] == "2,100 ft"
    with pytest.raises(EditError, match="at least one"):
        delete_layers(DATA, range(11), "field")


@pytest.mark.parametrize(
    "text",
    [
        "A\t640 m\tmarl\r\n",
        "Formation\tTop (m)\tRock\nA\t640\tmarl",
        "ROCK\tMD [m]\tName\rmarl\t640\tA\r\r",
        "name\ttop_m\trock\n\nA\t640\tmarl",
        "Name\tTop\tRock\n\t(m)\t\nA\t640\tmarl",
        "Name\tTop (m MD)\tRock\nA\t640\tmarl\nTotal\t640",
        "Name,Top (m),Rock\nA,640,marl",
        "Name\tTop (ft)\tRock\nA\t640 m\tmarl",
    ],
)
def test_a_paste_respects_units_wherever_they_are_stated(text):
    assert pasted(text)[0] == [{"name": "A", "top": "640 m", "rock": "marl"}]


def test_a_paste_says_what_it_assumed_and_left_out():
    layers, _, note = pasted("Top\tBase\n100\t200")
    assert layers == [{"top": "100 ft"}]
    assert note == 'Pasted 1 row. Top is taken to be in ft. Left out: "Base".'


def test_equal_strengths_make_one_rock_and_never_change_an_existing_one():
    layers, rocks, _ = pasted("Top\tRock\tUCS (MPa)\n0\t\t80\n5\t\t80\n9\tmarl\t30")
    assert [layer["rock"] for layer in layers] == ["80 MPa", "80 MPa", "marl 30 MPa"]
    assert (rocks["80 MPa"], rocks["marl"]) == ({"ucs": "80 MPa"}, DATA["rocks"]["marl"])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "no text"),
        ("100\t200", "would become the names"),
        ("Top\tUCS\n0\t80", "has no unit"),
        ("Name\tTop (TVD)\nA\t80", "vertical"),
        ("A\t1,250\nB\t1,375", "two ways; write it as"),
        ('"A\t100\nB\t200', "quotation"),
    ],
)
def test_an_ambiguous_paste_is_refused_with_the_reason(text, reason):
    with pytest.raises(EditError, match=reason):
        pasted(text)


@given(st.lists(st.sampled_from([*'\t\t\n\r" (),.1', "Top", "UCS", "m", "MPa", "1e999"])))
def test_no_paste_crashes_or_changes_the_original(pieces):
    before = copy.deepcopy(DATA)
    try:
        note = paste_layers(DATA, "".join(pieces), 3, 1, "field")[1]
    except EditError as error:
        note = str(error)
    assert note.endswith(".")
    assert before == DATA


def test_a_strength_survives_conversion_to_parameters_and_back():
    rock = {"ucs": "80 MPa", "bit_life": "300 m"}
    parameters = rock_edits.described_by({"rocks": {"a": rock}}, "a", "parameters", "field")
    assert "ucs" not in parameters
    assert rock_edits.described_by({"rocks": {"a": parameters}}, "a", "strength", "metric") == rock


def test_a_rock_in_use_is_not_deleted():
    with pytest.raises(EditError, match="2 layers"):
        rock_edits.delete_rock(DATA, "firm-shale")
