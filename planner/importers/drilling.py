"""Offset drilling data, on which the project's rocks are calibrated."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.drilling.offset import Assembly, Mask, Record
from engine.drilling.problem import DrillingProblem
from engine.progress import Progress, silent
from planner.errors import Fault, InputError, quoted
from planner.forms.endings import ANSWERS
from planner.importers import calibration_report as report
from planner.importers.base import Imported, Importer
from planner.importers.calibrating import calibrate, calibrated_rocks, check_plans
from planner.importers.merging import with_rocks
from planner.importers.points import given_diameter
from planner.planning.life import life_fit
from planner.project import parse_project
from planner.runtime.process import one_thread
from planner.sheets import SETTINGS, Role, Sheet, read_table
from planner.sheets.request import Preview, Request, Setting
from planner.units import Kind, display_unit, format_quantity, unit_factor
from planner.units.spellings import fold, spellings
from planner.views.table import Column, Table
from planner.words import counted, listed


def _role(name: str, label: str, kind: Kind, names: str, *units: str, needed: bool = True) -> Role:
    return Role(name, label, tuple(names.split(", ")), kind, needed, usual_units=units)


def _rop_size(unit: str) -> float:
    """A time for each length has its size in s/m."""
    time, _, length = unit.partition("/")
    if _is_pace(unit):
        return unit_factor(time, Kind.TIME) / unit_factor(length, Kind.LENGTH)
    return unit_factor(unit, Kind.RATE)


def _is_pace(unit: str) -> bool:
    return fold(unit.partition("/")[0]) in spellings()["time"] and "/" in unit


_SLOWEST = 10 / 60
_LIFTED = 0.15
"""Metres between the bit and the bottom, beyond any usual offset between the two channels."""
_ON_BOTTOM = ("on bottom", "on bottom flag", "on bottom status", "bit on bottom", "on btm", "bonb")
_DEPTH = "measured depth, md, depth, hole depth, depth md, dept, dmea, depth hole, hdep, "
_DEPTH += "total depth, hdth, tot depth"
_BIT_DEPTH = "bit depth, dbtm, bit position, bit measured depth, bdep, depbit, bitdep, depth bit"
_WEIGHT = "weight on bit, wob, weight, bit weight, surface weight on bit, swob, woba, wob avg"
_SPEED = (
    "surface speed, rotary speed, surface rpm, surf rpm, rotary rpm, top drive rpm, srpm, rpm, "
    "rpma, rpm avg, average rotary speed, top drive rotary, top drive speed, td rpm, "
    "td speed, rotary, rotary table speed, string rpm, speed"
)
_ROP = "rop, rate of penetration, penetration rate, rop avg, ropa, average rop, drilling rate"
_ROP += ", on bottom rop, rop5, rop 5, ropi, rop1, drill rate, inverse rop, drill time"
_BIT_SPEED = "bit speed, bit rpm, total rpm, downhole rpm"
_TORQUE = "surface torque, torque, rotary torque, top drive torque, tqa, stor, trq, tq"
_FLOW = "flow in, flow, flow rate, mud flow in, mud flow, total flow, pump rate, mfia, tflo"
_ROLES = {
    role.name: role
    for role in (
        _role("depth", "Depth", Kind.DEPTH, _DEPTH),
        _role("weight", "Weight on bit", Kind.WEIGHT, _WEIGHT, "kN", "klbf", "tonne", "N"),
        _role("speed", "Surface speed", Kind.ROTARY_SPEED, _SPEED, "rpm", "rev/s"),
        replace(_role("rop", "ROP", Kind.RATE, _ROP, "m/h", "ft/h", "min/ft"), unit_size=_rop_size),
        _role("bit-depth", "Bit depth", Kind.DEPTH, _BIT_DEPTH, needed=False),
        Role("on-bottom", "On bottom", _ON_BOTTOM, required=False),
        _role(
            "bit-speed", "Bit speed", Kind.ROTARY_SPEED, _BIT_SPEED, "rpm", "rev/s", needed=False
        ),
        _role("torque", "Torque", Kind.TORQUE, _TORQUE, "kN*m", "ft*lbf", "N*m", needed=False),
        _role("flow", "Flow", Kind.FLOW, _FLOW, "L/min", "gpm", "m3/s", needed=False),
    )
}


class DrillingImporter(Importer):
    roles = tuple(_ROLES)
    settings = ("motor", "diameter", *SETTINGS)

    def preview(self, request: Request, progress: Progress = silent) -> Preview:
        sheet, given = _open(request, progress), request.settings
        hint = "Whether the offset well had a motor like the project's, to add to surface speed."
        motor = Setting(
            "motor", "Add motor speed", given.get("motor") or "yes", ("yes", "no"), hint
        )
        hint = "The offset well's bit, with its unit. Leave it empty for the project's."
        bit = Setting("diameter", "Bit diameter", given.get("diameter", ""), help=hint)
        return sheet.preview([bit] if sheet.has("bit-speed") else [motor, bit])

    @one_thread()
    def run(self, request: Request, progress: Progress = silent) -> Imported:
        sheet, units = _open(request, progress), request.shown_in
        motor, diameter = (
            _wants_motor(request) and not sheet.has("bit-speed"),
            given_diameter(request),
        )
        record, used = _read(sheet, request, motor)
        rows, dropped = record.on_bottom(motor, _lifted(sheet, record))
        reasons = listed([f"{count:,} {reason}" for reason, count in dropped.items()], 5)
        if not len(rows):
            raise sheet.error(f"no row shows drilling on bottom: there are {reasons}")
        left_out = f" Left out: {reasons}." if dropped else ""
        notes = [
            *sheet.notes,
            f"On bottom: {len(rows):,} of {counted(len(record), 'row')}.{left_out}",
        ]
        json = {
            "rows": len(record),
            "on_bottom_rows": len(rows),
            "top_m": float(rows.depth[0]),
            "bottom_m": float(rows.depth[-1]),
            "columns": {role: sheet.heading(role) for role in used},
        }
        if request.project is None:
            notes.append("Nothing was calibrated: that needs a project, for its layers and rocks.")
            table = _channels(sheet, rows, used, units)
            return Imported(table, json, notes, chart=report.chart(rows, [], units))

        project = parse_project(request.project)
        problem = project.problem(life_fit(project, progress))
        assembly = Assembly(
            replace(problem.bit, diameter=diameter or problem.bit.diameter),
            problem.motor.power_curve if motor else None,
            problem.rig.flow,
            problem.pressure_limit[1],
        )
        results = calibrate(problem, rows, assembly, project.units, progress)
        fits = [each.fit for each in results if each.fit]
        if not fits:
            top, bottom = (format_quantity(at, Kind.DEPTH, units) for at in rows.depth[[0, -1]])
            span = f"no layer could be calibrated on the rows from {top} to {bottom}."
            raise sheet.error(" ".join([span, *report.left_alone(results)]))
        data, split = with_rocks(request.project, calibrated_rocks(request.project, results))
        notes += _assumptions(sheet, used, problem, assembly, units)
        if outside := len(rows) - sum(len(each.rows) for each in results):
            where = "above the project's first layer or below its target depth"
            notes.append(f"Not used: {counted(outside, 'row')} {where}.")
        if "torque" in used:
            notes.append(_torque_note(sum("friction" not in fit.kept for fit in fits), len(fits)))
        notes += report.notes(results, assembly, units)
        if split:
            names = listed([quoted(name) for name in split])
            notes.append(f"Calibrated layers that shared a rock now have their own: {names}.")
        notes += check_plans(project, data, progress)
        json |= {
            "motor_speed": "added" if motor else "measured" if "bit-speed" in used else "none",
            "diameter_mm": round(1000 * assembly.bit.diameter, 6),
            **report.as_json(results, data),
        }
        chart = report.chart(rows, results, units)
        return Imported(report.table(results, units), json, notes, data, chart)


def _open(request: Request, progress: Progress) -> Sheet:
    """The bit's depth serves where the hole's is not given, and an empty bit speed is no use."""
    sheet, columns = read_table(request, list(_ROLES.values()), progress), {}
    if sheet.has("bit-depth") and not sheet.has("depth") and "depth" not in request.columns:
        columns = {"depth": sheet.heading("bit-depth"), "bit-depth": ""}
    if sheet.has("bit-speed") and sheet.has("speed"):
        with suppress(InputError):
            columns |= (
                {"bit-speed": ""} if sheet.filled("bit-speed") < 0.8 * sheet.filled("speed") else {}
            )
    units = {"bit-depth": request.units.get("depth", ""), **request.units}
    request = replace(request, columns=columns | dict(request.columns), units=units)
    return read_table(request, list(_ROLES.values()), progress)


def _lifted(sheet: Sheet, record: Record) -> Mask:
    """The rows in which the file itself says that the bit was off bottom."""
    lifted = np.zeros(len(record), dtype=bool)
    if sheet.has("bit-depth") and sheet.filled("bit-depth"):
        lifted |= record.depth - _numbers(sheet, "bit-depth") > _LIFTED
    if sheet.has("on-bottom"):
        answers = ANSWERS | {"on": True, "on bottom": True, "off": False, "off bottom": False}
        lifted |= [answers.get(each.lower()) is False for each in sheet.texts("on-bottom")]
    return lifted


def _wants_motor(request: Request) -> bool:
    answer = request.settings.get("motor", "").strip().lower() or "yes"
    if answer not in ("yes", "no"):
        raise InputError.at(("--motor",), f"must be yes or no, not {quoted(answer)}")
    return answer == "yes"


def _read(sheet: Sheet, request: Request, motor: bool) -> tuple[Record, list[str]]:
    """Every row, and the roles that were read."""
    speed = "bit-speed" if sheet.has("bit-speed") else "speed"
    needed = ["depth", "weight", speed, "rop"]
    extras = [role for role in ("torque", "flow") if sheet.has(role) and (motor or role != "flow")]
    needed += [role for role in extras if request.units.get(role, "").strip()]
    for role in needed:
        sheet.heading(role)
    # A fault in the table as a whole, such as several wells, would hide the cells' own units.
    sheet.texts("depth")
    unusable = [role for role in extras if role not in needed and not sheet.stated_unit(role)]
    faults = [fault for role in needed for fault in _unit_faults(sheet, role)]
    if not request.units.get(speed, "").strip() and not _unit_faults(sheet, speed):
        faults += _too_slow(sheet, speed)
    if faults:
        faults += [Fault((), f"optionally, {_no_unit(sheet, role)}") for role in unusable]
        raise InputError(faults, sheet.grid.source)
    for role in unusable:
        sheet.note(f"{_ROLES[role].label} is left out: {_no_unit(sheet, role)}.")
    used = list(dict.fromkeys(needed + [role for role in extras if role not in unusable]))
    columns = {role: _numbers(sheet, role) for role in used}
    read = [f"{quoted(sheet.heading(role))} in {sheet.unit(role)[0]}" for role in used]
    sheet.note(f"Read {listed(read, len(read))}.")
    blank = np.full(len(columns["depth"]), np.nan)
    order = ("depth", "weight", speed, "rop", "torque", "flow")
    return Record(*(columns.get(role, blank) for role in order)), used


def _unit_faults(sheet: Sheet, role: str) -> tuple[Fault, ...]:
    try:
        sheet.unit(role)
    except InputError as error:
        return error.faults
    return ()


def _too_slow(sheet: Sheet, role: str) -> Iterator[Fault]:
    """Exports in SI keep names such as ``BIT_RPM`` for speeds that are in rev/s."""
    speeds = sheet.numbers(role, lenient=True)
    turning = speeds[speeds > 0]
    if len(turning) and np.quantile(turning, 0.9) < _SLOWEST:
        yield Fault(
            (),
            f"column {quoted(sheet.heading(role))} is too slow to be in {sheet.unit(role)[0]}; "
            f"state the unit with --unit {role}=U, such as rev/s or rpm",
        )


def _no_unit(sheet: Sheet, role: str) -> str:
    return (
        f"column {quoted(sheet.heading(role))} is not in a stated unit of {role}; "
        f"if you know one that it is in, give it with --unit {role}=U"
    )


def _numbers(sheet: Sheet, role: str) -> Floats:
    """Values that no rig could give, count as missing."""
    values, kind = sheet.numbers(role, lenient=True), _ROLES[role].kind
    if role == "rop" and _is_pace(sheet.unit(role)[0]):
        values = np.divide(1, values, out=values, where=values != 0)
    absurd = np.abs(values) > (kind.largest if kind else np.inf)
    if absurd.any():
        sheet.note(
            f"{quoted(sheet.heading(role))} is impossibly large in "
            f"{counted(int(absurd.sum()), 'row')}, taken as missing. Check its unit."
        )
    return np.where(absurd, np.nan, values)


def _channels(sheet: Sheet, rows: Record, used: list[str], units: str) -> Table:
    spans, symbols = [], []
    for role in used:
        unit = display_unit(_ROLES[role].kind or Kind.DEPTH, units)
        values = getattr(rows, role.removeprefix("bit-"))
        known = values[np.isfinite(values)]
        spans.append(np.quantile(known / unit.factor, [0, 0.5, 1]) if len(known) else [None] * 3)
        symbols.append(unit.symbol)
    numbers = (
        Column(label, [span[at] for span in spans], digits=1)
        for at, label in enumerate(("Least", "Median", "Most"))
    )
    names = Column("Channel", [_ROLES[role].label for role in used])
    headings = Column("Column", [sheet.heading(role) for role in used])
    return Table("On-bottom rows", (names, headings, *numbers, Column("Shown in", symbols)))


def _assumptions(
    sheet: Sheet, used: list[str], problem: DrillingProblem, assembly: Assembly, units: str
) -> Iterator[str]:
    if "bit-speed" in used:
        heading = quoted(sheet.heading("bit-speed"))
        yield f"No motor speed was added: {heading} is taken as the bit's whole speed."
    elif assembly.curve is None:
        yield "No motor speed was added: the bit is taken to have turned at the surface speed."
    else:
        own_flow = "flow" in used and assembly.curve.flow
        flow = "each row's flow" if own_flow else "the project's flow"
        yield (
            f"The speed of the project's motor, at {flow}, was added to the surface speed. "
            "If the offset well had no motor, use --motor no."
        )
    size = format_quantity(assembly.bit.diameter, Kind.DIAMETER, units)
    if assembly.bit == problem.bit:
        yield f"The offset well's bit is taken to be the project's, {size}; --diameter changes it."
    else:
        yield f"The offset well's bit is taken to be {size}."


def _torque_note(fitted: int, layers: int) -> str:
    return (
        "Surface torque includes the string's friction, so only its rise with weight is used, and "
        f"only where that is clear and plausible: in {fitted:,} of {counted(layers, 'layer')}."
    )


IMPORTER = DrillingImporter()
