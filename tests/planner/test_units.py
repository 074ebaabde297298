import math

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.units import Kind, UnitError, format_quantity, parse_quantity, unit_factor

FT, LBF, PSI = 0.3048, 4.4482216152605, 6894.757293168


@pytest.mark.parametrize(
    ("kind", "si", "spellings"),
    [
        (Kind.DEPTH, 6889 * FT, ["6,889 ft", "6889'", "6 889 FT", "6,889.0 feet", "6889 ft."]),
        (Kind.DEPTH, 2500, ["2,500 m", "2500m", "2\u202f500\u00a0m", "2.5e3 M", "2'500 m"]),
        (Kind.DEPTH, 2.5, ["2,5 m", "2,50 m", "2.500 m", " +2.5 metres ", "25 decimetres"]),
        (Kind.DEPTH, 0.125, ["0,125 m", ".125 m", "1/8 m"]),
        (Kind.DEPTH, 1234.5, ["1.234,5 m", "1,234.5 m", "1 234,5 m", "1234,500 m"]),
        (Kind.DIAMETER, 0.2159, ["8 1/2 in", "8-1/2 in", '8½"', "8 ½ inch", "8,5”", "215.9 MM"]),
        (Kind.WEIGHT, 35e3 * LBF, ["35 klb", "35 kips", "35 Klbs", "35,000 lb", "35 klbf"]),
        (Kind.WEIGHT, 156906.4, ["16 t", "16 tonne", "16 metric tons", "16000 kg"]),
        (Kind.FLOW, 450 * 3.785411784e-3 / 60, ["450 GPM", "450 gal/min", "450 gallons per min"]),
        (Kind.FLOW, 0.03, ["1,800 L/min", "1,8 m³/min", "1.8 m**3/min", "108 m^3/h", "1800 lpm"]),
        (Kind.FLOW, 0.158987294928, ["60 bbl/min", "60 bpm"]),
        (Kind.TORQUE, 12e3 * FT * LBF, ["12,000 ft-lb", "12 kft*lbf", "12000 lbf·ft"]),
        (Kind.TORQUE, 12e3, ["12 kN*m", "12 kNm", "12000 N·m", "1200 daN.m"]),
        (Kind.PRESSURE, 1000 * PSI, ["1000 PSI", "1 ksi", "1000 lbf/in²"]),
        (Kind.STRENGTH, 45e6, ["45 MPa", "45 MPA", "45 mpa", "45 N/mm2", "45 megapascals"]),
        (Kind.ROTARY_SPEED, 2, ["120 rpm", "120 rev/min", "120 1/min", "2 Hz"]),
        (Kind.RATE, 0.01, ["36 m/h", "36 m/hr", "0.6 m / min"]),
        (Kind.TIME, 5400, ["1.5 h", "90 mins", "1 1/2 hours"]),
        (Kind.LINE_LOAD, 199e3, ["199 N/mm", "199 kN/m"]),
    ],
)
def test_drillers_spellings_are_read(kind, si, spellings):
    assert {text: parse_quantity(text, kind) for text in spellings} == pytest.approx(
        dict.fromkeys(spellings, si), rel=1e-11
    )


@pytest.mark.parametrize(
    ("text", "kind", "advice"),
    [
        ("3500", Kind.DEPTH, "no unit; add one, such as m or ft"),
        ("", Kind.DEPTH, "empty"),
        ("35 kN", Kind.DEPTH, "unit of force, not depth"),
        ("nan m", Kind.DEPTH, "does not begin with a number"),
        ("9**9**9**9 m", Kind.DEPTH, "without arithmetic"),
        ("1 m**9**9**9", Kind.DEPTH, "not a known unit"),
        ("100 m + 2 m", Kind.DEPTH, "without arithmetic"),
        ("1e300 m", Kind.DEPTH, "limit of 100,000 m"),
        ("1e999 m", Kind.DEPTH, "limit"),
        ("1,23,4 m", Kind.DEPTH, "separators"),
        ("2 5 m", Kind.DEPTH, "separators"),
        ("3500 m*m", Kind.DEPTH, "not a unit of depth"),
        ("3500 fm", Kind.DEPTH, "not a known unit"),
        ("3500 cubitz", Kind.DEPTH, "not a known unit"),
        ("81/2 in", Kind.DIAMETER, "proper fraction"),
        ("8 1/0 in", Kind.DIAMETER, "proper fraction"),
        ("12,250 in", Kind.DIAMETER, "use a point"),
        ("45 mPa", Kind.STRENGTH, 'did you mean "MPa"'),
        ("16 tons", Kind.WEIGHT, "ambiguous"),
        ("1" * 500 + " m", Kind.DEPTH, "too long"),
    ],
)
def test_a_refusal_says_the_fix(text, kind, advice):
    with pytest.raises(UnitError, match=advice):
        parse_quantity(text, kind)


def test_the_default_unit_applies_only_to_a_bare_number():
    assert parse_quantity("1,000", Kind.DEPTH, "ft") == 304.8
    assert parse_quantity("1,000 m", Kind.DEPTH, "ft") == 1000


def test_equal_depths_in_different_units_are_exactly_equal():
    assert parse_quantity("11,500 ft", Kind.DEPTH) == parse_quantity("3505.2 m", Kind.DEPTH)


def test_the_table_agrees_with_pint():
    registry = pint.UnitRegistry()
    for unit, kind, si in [
        ("yd", Kind.DEPTH, "m"),
        ("kip", Kind.WEIGHT, "N"),
        ("atm", Kind.PRESSURE, "Pa"),
        ("kgf/cm**2", Kind.PRESSURE, "Pa"),
        ("lbf/in", Kind.LINE_LOAD, "N/m"),
        ("in*lbf", Kind.TORQUE, "N*m"),
        ("ft/day", Kind.RATE, "m/s"),
    ]:
        assert unit_factor(unit, kind) == pytest.approx(registry.Quantity(1, unit).m_as(si))


def test_quantities_are_shown_in_either_system():
    assert format_quantity(6889 * FT, Kind.DEPTH, "field") == "6,889 ft"
    assert format_quantity(6889 * FT, Kind.DEPTH, "metric") == "2,100 m"
    assert format_quantity(-1e-9, Kind.WEIGHT, "metric") == "0.0 kN"


@pytest.mark.parametrize("system", ["metric", "field"])
def test_what_is_shown_reads_back(system):
    for kind in Kind:
        value = kind.largest / 3
        shown = format_quantity(value, kind, system)
        assert parse_quantity(shown, kind) == pytest.approx(value, rel=1e-3)


PIECES = [*"0123456789,./- '\"e*^½²\u00a0٣", "m", "ft", "psi", "degC", "decibel", "nan", "None"]


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(), st.sampled_from(Kind)
)
def test_any_text_is_read_as_a_sane_number_or_refused(text, kind):
    try:
        value = parse_quantity(text, kind, "m")
    except UnitError:
        return
    assert math.isfinite(value)
    assert abs(value) <= kind.largest * 1.001
