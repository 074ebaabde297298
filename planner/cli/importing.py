"""``bitrun import``."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from planner.cli import options
from planner.cli.console import reporting, say, show
from planner.errors import InputError, quoted
from planner.files import decode, write_atomic
from planner.importers.base import IMPORTERS
from planner.importers.running import run_import
from planner.planning.result import to_json
from planner.project import describe, read_data
from planner.project.kinds import parse_any
from planner.saving import update_text
from planner.sheets.request import MAX_BYTES, Request
from planner.views.text import note_lines, paragraphs, table_lines

Text = str | None
Pairs = list[str] | None


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def command(
    kind: Annotated[str, typer.Argument(metavar="KIND", help=f"{', '.join(IMPORTERS)}.")],
    file: Annotated[
        Path | None,
        typer.Argument(metavar="FILE", help="CSV, XLSX or LAS; - for piped text.", readable=False),
    ] = None,
    project: Annotated[Path | None, _option("P", "The project to import into.")] = None,
    out: Annotated[Path | None, _option("NEW", "Where to write the updated project.")] = None,
    depth_unit: Annotated[Text, _option("U", "The unit of depth, such as m or ft.")] = None,
    column: Annotated[Pairs, _option("ROLE=HEADING", "Choose a column. May be repeated.")] = None,
    unit: Annotated[Pairs, _option("ROLE=U", "Give a column's unit. May be repeated.")] = None,
    well: Annotated[Text, _option("W", "The well, in a file that has several.")] = None,
    sheet: Annotated[Text, _option("NAME", "The sheet of a workbook.")] = None,
    decimal: Annotated[
        Text, _option("MARK", "point or comma, where the file leaves doubt.")
    ] = None,
    first_top: Annotated[Text, _option("D", "layers: where thicknesses start.")] = None,
    correlation: Annotated[
        Text, _option("C", "log: sandstone, shale, young-shale, carbonate, or a power law.")
    ] = None,
    power_law: Annotated[Text, _option("LAW", 'log: such as "2*(304.8/dt)^2.5", in MPa.')] = None,
    block: Annotated[Text, _option("HOW", "log: by the project's tops, or auto.")] = None,
    layers: Annotated[Text, _option("N", "log: how many layers to find.")] = None,
    displacement: Annotated[Text, _option("Q", 'power-curve: such as "0.28 rev/gal".')] = None,
    flow: Annotated[Text, _option("Q", "power-curve: the spec sheet's flow.")] = None,
    rated_pressure: Annotated[Text, _option("P", "power-curve: from the spec sheet.")] = None,
    rated_torque: Annotated[Text, _option("T", "power-curve: from the spec sheet.")] = None,
    rated_speed: Annotated[Text, _option("N", "power-curve: speed at the rated pressure.")] = None,
    motor: Annotated[Text, _option("M", "drilling: whether to add the motor's speed.")] = None,
    diameter: Annotated[Text, _option("D", "drilling, runs: the offset well's bit.")] = None,
    reason: Annotated[
        Pairs, _option("RUN=WHY", "runs: bit, motor, both or neither. May be repeated.")
    ] = None,
    units: options.Units = None,
    json: options.Json = False,
) -> None:
    """Read tops, a log, a bit record, motor data, offset drilling data or prices.

    Without --project it shows what it read. A unit that the file does not state is asked for.

    \b
    bitrun import layers tops.csv --depth-unit m --project well.toml --out well.toml
    bitrun import log offset.las --project well.toml --out logged.toml
    """
    given = {
        "well": well,
        "sheet": sheet,
        "decimal": decimal,
        "first-top": first_top,
        "correlation": correlation,
        "power-law": power_law,
        "block": block,
        "layers": layers,
        "displacement": displacement,
        "flow": flow,
        "rated-pressure": rated_pressure,
        "rated-torque": rated_torque,
        "rated-speed": rated_speed,
        "motor": motor,
        "diameter": diameter,
        "reason": "; ".join(reason) if reason else None,
    }
    if out and not project:
        raise InputError.at(("--out",), "needs --project; bitrun new makes one to start from")
    if out and file and out.exists() and file.exists() and out.samefile(file):
        raise InputError.at(("--out",), "is the file being imported; choose another name")
    text, data = read_data(project) if project else ("", None)
    if data is not None:
        parse_any(data, str(project))
    request = Request(
        _source(file),
        _pairs("--column", column),
        _pairs("--unit", unit) | ({"depth": depth_unit} if depth_unit else {}),
        {name: value for name, value in given.items() if value is not None},
        data,
        _shown_in(units or (data or {}).get("units", "metric")),
    )
    with reporting() as progress:
        imported = run_import(kind, request, progress)
    if out and imported.project:
        write_atomic(out, update_text(text, imported.project))
    if json:
        show(to_json({**imported.json, "notes": list(imported.notes)}))
    else:
        show(paragraphs(table_lines(imported.table)))
    for line in note_lines(imported.notes):
        say(line)
    if project:
        say(f"Wrote {out}." if out else "Nothing was written. Add --out NEW to keep this.")


def _source(file: Path | None) -> Path | str | None:
    if file != Path("-"):
        return file
    piped = sys.stdin.buffer.read(MAX_BYTES + 1)
    if len(piped) > MAX_BYTES:
        raise InputError.at((), f"the text is over the limit of {MAX_BYTES // 10**6} MB")
    return decode(piped)


def _pairs(option: str, items: Pairs) -> dict[str, str]:
    pairs = {}
    for item in items or ():
        role, equals, value = item.partition("=")
        if not equals:
            raise InputError.at((option,), f"{quoted(item)} needs a role and =, as in depth=...")
        pairs[role.strip().lower()] = value.strip()
    return pairs


def _shown_in(units: str) -> str:
    try:
        return describe(("units",)).read(units)
    except ValueError as error:
        raise InputError.at(("--units",), str(error)) from None
