"""What a plan takes as given, for a reader who does not have its project."""

from collections.abc import Iterable

from planner.production.result import ProductionPlan
from planner.project import Project
from planner.project.schema import describe
from planner.result import Plan
from planner.units import Kind, display_unit, format_quantity
from planner.views.table import Column, Table
from planner.views.words import counted, listed, share

_BASES = {
    "calibrated": "Calibrated on drilling data",
    "estimated": "Estimated from strength",
    "given": "Given by their parameters",
    "built-in": "Built in, not calibrated on this well",
}
_SCATTERS = {
    "per-motor": "Each motor is stronger or weaker than the median for its whole run.",
    "per-segment": "A motor's luck is drawn afresh in each segment.",
}
_RIG_KINDS = {
    "max_weight_on_bit": Kind.WEIGHT,
    "max_surface_speed": Kind.ROTARY_SPEED,
    "max_rop": Kind.RATE,
    "max_torque": Kind.TORQUE,
    "flow": Kind.FLOW,
    "trip_speed": Kind.RATE,
    "trip_fixed_time": Kind.TIME,
    "connection_time": Kind.SHORT_TIME,
    "stand_length": Kind.LENGTH,
}


def assumptions(plan: Plan, units: str) -> Table:
    bit, risk = plan.project.values.bit, plan.project.values.risk
    core = f", coring with an inner ratio of {bit.inner_ratio:g}" if bit.inner_ratio else ""
    return _table(
        {
            "Bit": f"{format_quantity(bit.diameter, Kind.DIAMETER, units)}{core}.",
            "Rig": _rig(plan.project, units),
            "Motor": _motor(plan, units),
            "Risk": f"{share(plan.confidence)} confidence, by the {plan.method} method and the "
            f"{plan.strategy} strategy. {_SCATTERS[risk.scatter]}",
            "Rocks": " ".join(_rocks(plan)),
            "Settings": "Depths are measured depths. Rotary is the speed at surface, without the "
            "motor's. Settings are rounded to what a driller can hold, never toward more wear; "
            "ROP, torque and time are those of the unrounded plan.",
            "Left out": "Bit wear, vibration, hydraulics, sliding, and any doubt about tops and "
            "rocks. Only the motor fails, through differential pressure, and survival holds only "
            "for motors like those tested.",
        }
    )


def production_assumptions(plan: ProductionPlan) -> Table:
    problem, seen = plan.problem, plan.problem.price.x
    return _table(
        {
            "Price": f"A {plan.model} GP of {counted(len(seen), 'observation')}, at amounts from "
            f"{seen.min():g} to {seen.max():g}. The periods share the curve, and each has its "
            "own noise.",
            "Amounts": f"From {problem.min_amount:g} to {problem.max_amount:g} in each period. "
            "Amounts and money are in the project's own units.",
            "Risk": f"{share(plan.confidence)} confidence, by the {plan.method} method.",
            "Left out": "Storage, fixed costs, doubt about unit costs, and any change in the "
            "market since the prices were observed.",
        }
    )


def _table(rows: dict[str, str]) -> Table:
    columns = (Column("Subject", list(rows)), Column("Assumption", list(rows.values())))
    return Table("Assumptions", columns)


def _rig(project: Project, units: str) -> str:
    parts: list[str] = []
    for key, kind in _RIG_KINDS.items():
        if (value := getattr(project.values.rig, key)) is not None:
            label = describe(("rig", key)).label
            label = label[0].lower() + label[1:] if parts else label
            parts.append(f"{label} {format_quantity(value, kind, units)}")
    limits = ("min_weight_on_bit", "max_weight_on_bit", "max_surface_speed", "max_rop")
    tighter = sum(any(getattr(row, key) for key in limits) for row in project.values.layers)
    own = f" Tighter limits apply in {counted(tighter, 'layer')}." if tighter else ""
    return f"{'; '.join(parts)}.{own}"


def _motor(plan: Plan, units: str) -> str:
    motor, tested = plan.project.values.motor, plan.project.life_pressures
    unit, (ceiling, limit) = display_unit(Kind.PRESSURE, units), plan.problem.pressure_limit
    name = f"{motor.name}. " if motor.name else ""
    worn = f"has used {share(motor.initial_wear)} of its life" if motor.initial_wear else "is new"
    return (
        f"{name}Life from {counted(len(tested), 'test')} at {unit.number(min(tested))} to "
        f"{unit.number(max(tested))} {unit.symbol}. Differential pressure is limited to "
        f"{unit.number(limit)} {unit.symbol} by {ceiling.replace('max_', 'max ')}. "
        f"The first motor {worn}."
    )


def _rocks(plan: Plan) -> Iterable[str]:
    drilled = dict.fromkeys(segment.rock for segment in plan.segments)
    for basis, words in _BASES.items():
        if names := [name for name in drilled if plan.project.rock_basis[name] == basis]:
            yield f"{words}: {'every rock' if len(names) == len(drilled) else listed(names, 12)}."
