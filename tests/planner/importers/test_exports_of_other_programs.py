"""Illustrative files, of the kinds that other programs and people really write."""

import json
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt

from planner.errors import InputError
from planner.importers.running import run_import
from planner.sheets.request import Request

FT = 0.3048
PETREL = """# Petrel well tops
# Unit in depth: ft
VERSION 2
BEGIN HEADER
Well
Z
MD
Surface
END HEADER
"B 2" -900.000 1000.125 "Top Chalk"
"B 2" -999 -999 "Top Salt"
"C 3" -950.000 1100.000 "Top Chalk"
"""


def run(kind, source, **settings):
    return run_import(kind, Request(source, settings=settings))


def tops(source, **settings):
    return [each["top_m"] for each in run("layers", source, **settings).json["layers"]]


def las(curves, rows, version="2.0", extra="", data="~A"):
    head = f"~Version\nVERS. {version} :\nWRAP. NO :\n~Well\nNULL. -999.25 :\n{extra}"
    return f"{head}{curves}\n{data}\n" + "\n".join(" ".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Name,Top (ftUS)\nA,3937", [1200]),
        ("Name,Top (0.1 in)\nA,120000", [1000 * FT]),
        ("Name,Top (m)\nA,5\nB,absent\nC,-9999\nD,9\nTotal,14", [5, 9]),
        ("Name,Bottom ft,Thickness ft\nA,300,100\nB,700,400", [200 * FT, 300 * FT]),
        ("Name,Base (m)\nA,300\nB,700", [0, 300]),
        (",MD,TVD\nName,Top (m),Top (m)\nA,12,10", [12]),
        (",TVDSS,Measured\nName,Top (m),Top (m)\nA,10,12", [12]),
        ("Name,Top,Top\n,TVD (m),MD (m)\nA,10,12", [12]),
        ("Name,Top,Top\n,m TVD,m MD\nA,10,12", [12]),
        ("Name,MD (m),Top (m)\nA,,10\nB,20,20\nC,,30", [10, 20, 30]),
        ("Name,Top (m),Base (m)\nX FM,5,7\nY GP,5,9\nZ FM,7,9", [5, 7]),
    ],
)
def test_tops(text, wanted):
    assert tops(text) == pytest.approx(wanted)


@pytest.mark.parametrize(
    "text",
    [
        "HoleID,Name,Top m\nP,A,1\nP,B,2\nQ,A,3\nQ,B,4",
        "Well,API No,Name,Top m\nSmith,P,A,1\nSmith,P,B,2\nSmith,Q,A,3\nSmith,Q,B,4",
        "Well,P\nName,Top m\nA,1\nB,2\nWell,Q\nA,3\nB,4",
        "P\nName,Top m\nA,1\nB,2\n\nQ\nName,Top m\nA,3\nB,4",
        "# Well: P\nName,Top m\nA,1\nB,2\n# Well: Q\nA,3\nB,4",
    ],
)
def test_several_wells_are_never_merged(text):
    assert tops(text, well="Q") == [3, 4]
    with pytest.raises(InputError, match='choose from "P" and "Q"'):
        tops(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Lease,Name,Top m\nP,A,1\nP,B,5\nQ,A,2\nQ,B,4", "begin again at row 4"),
        ("Depths are TVD\nName,Top (m)\nA,1", "vertical"),
        ("Name,Top (points)\nA,1", "not a known unit"),
        ("Name,Top (m),UCS (Mpsi)\nA,1,2", "not a known unit"),
        ('<?xml version="1.0"?><logs xmlns="http://www.witsml.org/schemas/1series">', "WITSML"),
        ("   1V1.00RECORD 8192Default Storage Set", "DLIS"),
    ],
)
def test_refusals_name_their_cause(text, words):
    with pytest.raises(InputError, match=words):
        tops(text)


def test_petrels_tops():
    assert tops(PETREL, well="B 2") == pytest.approx([1000.125 * FT])


def test_columns_that_were_not_used_are_listed():
    imported = run("layers", "Name,Top (m),Mean UCS (MPa),Porosity\nA,1,40,0.2")
    assert imported.json["layers"][0]["ucs_MPa"] == 40
    assert imported.notes == ['Columns not used: "Porosity".']


def test_an_old_workbook(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Tops")
    for place, cell in enumerate(["Name", "Top (m)", "A", 1.125]):
        sheet.write(*divmod(place, 2), cell)
    book.save(tmp_path / "tops.xls")
    assert tops(tmp_path / "tops.xls") == [1.125]


def with_rows(path, rows):
    book = openpyxl.Workbook()
    for row in (["Name", "Top (m)"], ["A", 5]):
        book.active.append(row)
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(b"</sheetData>", rows.encode() + b"</sheetData>"))
    return path


def test_formatting_dragged_to_the_bottom_is_read_and_far_values_are_refused(tmp_path):
    dragged = "".join(f'<row r="{n}"><c r="Z{n}" s="0"/></row>' for n in range(3, 1 << 20, 4))
    assert tops(with_rows(tmp_path / "dragged.xlsx", dragged)) == [5]
    for rows, words in (
        ('<row r="999999"><c r="ZZ999999"><v>1</v></c></row>', "5,000,000 cells"),
        ('<row r="3"><c r="XFD3"><v>1</v></c></row>', "2,000 columns"),
        (f'<row r="3">{"<c/>" * 100_000}</row>', "2,000 columns"),
    ):
        with pytest.raises(InputError, match=words):
            tops(with_rows(tmp_path / "far.xlsx", rows))


@pytest.mark.parametrize(
    ("page", "names"),
    [("cp1251", ["Баженовская свита", "Тюменская свита"]), ("cp1252", ["Røt", "Åsgard"])],
)
def test_a_code_page_is_detected_and_a_guess_is_told(tmp_path, page, names):
    (tmp_path / "tops.csv").write_bytes("Name,Top (m)\n{},1\n{},2".format(*names).encode(page))
    imported = run("layers", tmp_path / "tops.csv")
    assert [each["name"] for each in imported.json["layers"]] == names
    assert ("a guess" in " ".join(imported.notes)) == (page != "cp1252")


def test_a_power_curve_for_several_flows_needs_one_chosen():
    text = "dP (psi),RPM @ 300 gpm,RPM @ 450 gpm,Torque (ft-lb)\n0,84,126,0\n900,62,102,7000"
    assert run("power-curve", text, flow="450 gpm").json["speed_rpm"] == [126, 102]
    with pytest.raises(InputError, match="flows are 300 gpm and 450 gpm"):
        run("power-curve", text)


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Depth,WOB,Top Drive Rotary,ROP5\nft,1000 lbf,c/min,ft_per_hr", "20,60,120"),
        ("Depth (ft),WOB (klbf),RPM,ROP (min/ft)", "20,60,0.5"),
        ("Depth (ft),WOB (klbf),RPM,Bit RPM,ROP (ft/h),ROP avg (ft/h)", "20,60,,0,120"),
    ],
)
def test_rig_data_systems(head, row):
    table = run("drilling", "\n".join([head, f"5000,{row}", f"5001,{row}"])).table
    medians = next(each.values for each in table.columns if each.label == "Median")
    assert medians[1:] == pytest.approx([88.96, 60, 120 * FT], rel=1e-3)


def test_an_on_bottom_flag_is_obeyed():
    rows = (f"{5000 + n},20,60,90,{'Yes' if n % 3 else 'No'}" for n in range(30))
    text = "\n".join(["Depth (ft),WOB (klbf),RPM,ROP (ft/h),On Bottom", *rows])
    assert run("drilling", text).json["on_bottom_rows"] == 20


def test_drilling_data_in_las_is_found_by_its_descriptions():
    curves = "~C\nDEPT.F :\nC1.1000 lbf : Weight on bit\nC2.c/min : Rotary speed\nROP5.F/HR :"
    rows = [(5000, 20.125, 60, 90), (5001, "-999.2500", 60, 90), (5002, 20.125, 60, 90)]
    assert run("drilling", las(curves, rows)).json["on_bottom_rows"] == 2


def logged(text):
    layers = run("log", text).json["layers"]
    return layers[0]["top_m"], layers[-1]["bottom_m"]


ROCK = (100 + 5 * np.sin(np.arange(60))).round(1)


def test_las_3_with_depth_in_tenths_of_an_inch():
    curves = "~Log_Definition\nDEPT..1IN : Depth {F}\nACTC.US/F : Sonic {F} | Run"
    rows = [(120_000 + 120 * n, value) for n, value in enumerate(ROCK)]
    tops_too = "~Tops_Definition\nTOPN. :\n~Tops_Data\nChalk\n"
    text = las(curves, rows, "3.0", tops_too, "~Log_Data | Log_Definition")
    assert logged(text) == pytest.approx((1000 * FT, 1059 * FT))


@pytest.mark.parametrize(
    ("above", "header"),
    [
        (57 + 0.3 * np.sin(np.arange(40)), ""),
        (np.full(40, 48.0), ""),
        (57 + ROCK[:40] / 2 - 50, "x"),
    ],
)
def test_casing_and_padding_are_no_rock(above, header):
    extra = "~Parameter\nCSGD.M 40 : Casing depth\n" if header else ""
    rows = enumerate([*above.round(2), *ROCK])
    assert logged(las("~C\nDEPT.M :\nDT.US/F :", rows, extra=extra)) == (40, 99)


def test_a_shoe_below_open_hole_logging_cuts_nothing():
    text = las("~C\nDEPT.M :\nDT.US/F :", enumerate(ROCK), extra="~P\nCBL.M 40 :\n")
    assert logged(text) == (0, 59)


def test_a_log_against_vertical_depth_alone_is_refused():
    with pytest.raises(InputError, match="only vertical"):
        logged(las("~C\nDEPT.M : TVD below rig floor\nDT.US/F :", enumerate(ROCK)))


def test_the_reference_files(reference, bitrun, monkeypatch):
    monkeypatch.chdir(reference / "inputs")
    for name, case in json.loads((reference / "inputs" / "expected.json").read_bytes()).items():
        result, wanted = bitrun(*case["args"]), case["expect"]
        assert result.status == wanted.get("exit_status", 0), name
        found = json.loads(result.out or "{}")
        if layers := found.get("layers"):
            found |= {"top_m": layers[0]["top_m"], "tops_m": [each["top_m"] for each in layers]}
        for key in wanted.keys() & found.keys() - {"columns"}:
            assert found[key] == pytest.approx(wanted[key], abs=0.01), name
