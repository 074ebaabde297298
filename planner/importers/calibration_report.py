"""What a calibration did and how well it predicts: its table, JSON, chart and notes."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.drilling.offset import Assembly, Record
from engine.drilling.rock import Rock
from engine.drilling.rock_fit import BLOCKS, MIN_DEPTHS, HeldOut, RockFit
from planner.importers.calibrating import LayerResult
from planner.units import Kind, display_unit, format_quantity
from planner.views.chart import Axis, Chart, Series
from planner.views.table import Column, Table
from planner.words import counted, listed, one_line

_MOST_POINTS = 1500
_PREDICTIONS = {"calibrated": "Error after", "before": "Error before", "mean": "Error of mean"}
_SUSPECT = 10.0
_LEFT = {
    "no data": "The data has no on-bottom rows there",
    "too few rows": f"A fit needs on-bottom rows at {MIN_DEPTHS} depths or more",
    "implausible": "No real rock would drill as the data says, so check its units",
    "breaks a limit": "With the fitted rock, even the least weight allowed would break a limit",
}


def _overall(results: Sequence[LayerResult]) -> HeldOut:
    return HeldOut.joined([each.held_out for each in results if each.held_out])


def _fitted(fit: RockFit | None) -> str:
    if fit is None:
        return ""
    cut = {3: "full ROP curve", 0: "scale only"}.get(len(fit.determined), "ROP slopes")
    return cut if "friction" in fit.kept else f"{cut}, torque"


def table(results: Sequence[LayerResult], units: str) -> Table:
    """A row for each layer that the data reaches, and one for the calibrated layers together."""
    shown = [each for each in results if len(each.rows)]
    overall = _overall(results)
    tests = [*(each.held_out for each in shown), overall]
    depth, rate = display_unit(Kind.DEPTH, units), display_unit(Kind.RATE, units)

    def rates(label: str, si: Sequence[float | None]) -> Column:
        values = [None if value is None else value / rate.factor for value in si]
        return Column(label, values, rate.symbol, rate.digits)

    tops = [each.layer.top / depth.factor for each in shown]
    columns = (
        Column("Layer", [*(each.name for each in shown), "All calibrated"]),
        Column("Top", [*tops, None], depth.symbol, depth.digits),
        Column("Rows", [*(len(each.rows) for each in shown), len(overall.measured)], digits=0),
        rates("Mean ROP", [*(each.rows.rop.mean() for each in shown), overall.measured.mean()]),
        *(
            rates(label, [test.error(getattr(test, name)) if test else None for test in tests])
            for name, label in _PREDICTIONS.items()
        ),
        Column("Fitted", [*(_fitted(each.fit) or f"no: {each.outcome}" for each in shown), ""]),
    )
    return Table("Calibration, with ROP errors on held-out depths", columns)


def as_json(results: Sequence[LayerResult], data: dict[str, Any]) -> dict[str, Any]:
    """``data`` is the project once calibrated."""
    everything = [each.name for each in fields(Rock)]
    layers = [
        {
            "name": each.layer.name,
            "top_m": each.layer.top,
            "bottom_m": each.bottom,
            "rock": data["layers"][each.index]["rock"],
            "rows": len(each.rows),
            "outcome": each.outcome,
            "determined": list(each.fit.determined) if each.fit else [],
            "undetermined": [n for n in everything if not each.fit or n not in each.fit.determined],
            "unchanged": list(each.fit.kept) if each.fit else everything,
            "held_out": _errors(each.held_out) if each.held_out else None,
        }
        for each in results
    ]
    return {"held_out": _errors(_overall(results)), "layers": layers}


def _errors(test: HeldOut) -> dict[str, Any]:
    predicted = {name: getattr(test, name) for name in _PREDICTIONS}
    return {
        "rows": len(test.measured),
        "mean_absolute_error_m_per_h": {
            name: round(3600 * test.error(rop), 4) for name, rop in predicted.items()
        },
        "median_relative_error": {
            name: round(test.typical_error(rop), 4) for name, rop in predicted.items()
        },
        "beats_mean": test.beats(test.mean),
    }


def chart(rows: Record, results: Sequence[LayerResult], units: str) -> Chart:
    """Measured ROP, and beside it the modelled ROP of each calibrated layer."""
    depth, rate = display_unit(Kind.DEPTH, units).factor, display_unit(Kind.RATE, units).factor
    measured = rows.thinned(_MOST_POINTS)
    step = max(-(-len(rows) // _MOST_POINTS), 1)
    series = [Series("Measured", measured.rop / rate, measured.depth / depth, "points", "muted")]

    def broken(parts: Sequence[Floats]) -> Floats:
        return np.concatenate([np.append(part[::step], np.nan) for part in parts])

    if tests := [each.held_out for each in results if each.held_out]:
        depths = broken([each.rows.depth for each in results if each.held_out]) / depth
        before, after = broken([t.before for t in tests]), broken([t.calibrated for t in tests])
        series += [
            Series("Modelled before", before / rate, depths, "line", "second"),
            Series("Modelled after (held out)", after / rate, depths, "line", "plan"),
        ]
    return Chart(
        "ROP in the offset well",
        Axis.of("ROP", Kind.RATE, units, log=True),
        Axis.of("Depth", Kind.DEPTH, units, downward=True),
        tuple(series),
    )


def _names(results: Sequence[LayerResult]) -> str:
    return listed([one_line(each.name) for each in results])


def left_alone(results: Sequence[LayerResult]) -> Iterator[str]:
    for outcome, reason in _LEFT.items():
        if left := [each for each in results if each.outcome == outcome]:
            stay = "stays as it was" if len(left) == 1 else "stay as they were"
            yield f"{counted(len(left), 'layer')} {stay}: {_names(left)}. {reason}."


def notes(results: Sequence[LayerResult], assembly: Assembly, units: str) -> Iterator[str]:
    done = [each for each in results if each.fit]
    yield from _verdict(done, units)
    yield from _undetermined(done)
    yield from left_alone(results)
    if partial := [e for e in done if np.ptp(e.rows.depth) < 0.5 * (e.bottom - e.layer.top)]:
        yield (
            f"The data covers less than half of {_names(partial)}, yet the calibrated rock "
            "applies to the whole layer. To confine it, split the layer first."
        )
    tests = [(each, each.held_out) for each in done if each.held_out]
    if far := [
        each
        for each, test in tests
        if abs(np.log(np.median(test.measured / test.before))) > np.log(_SUSPECT)
    ]:
        yield (
            f"In {_names(far)}, measured ROP is over {_SUSPECT:.0f} times above or below that of "
            "the rock before calibration. Check the units, the bit's diameter and the motor."
        )
    if overloaded := sum(int(assembly.overloaded(e.fit.rock, e.rows).sum()) for e in done if e.fit):
        yield (
            f"In {counted(overloaded, 'row')} the weight would take the project's motor past its "
            "pressure limit, so its speed at that limit was used."
        )


def _verdict(done: Sequence[LayerResult], units: str) -> Iterator[str]:
    overall = _overall(done)

    def error(predicted: Floats) -> str:
        mean = format_quantity(overall.error(predicted), Kind.RATE, units)
        return f"{mean} ({100 * overall.typical_error(predicted):,.0f} %)"

    yield (
        f"Calibrated {counted(len(done), 'layer')}. Each was cut into {BLOCKS} depth intervals, "
        "and each interval predicted from the others. The mean absolute ROP error (with the "
        f"median relative error) is {error(overall.calibrated)} after calibration, "
        f"{error(overall.before)} before it, and {error(overall.mean)} for the layer's mean ROP."
    )
    tests = [(each, each.held_out) for each in done if each.held_out]
    if not overall.beats(overall.mean):
        yield (
            "Overall, the layer's mean ROP does as well as the calibrated rock, or better. The "
            "calibration sets the level of ROP, but this data does not confirm how ROP answers "
            "to weight and speed."
        )
    elif tied := [each for each, test in tests if not test.beats(test.mean)]:
        yield f"The layer's mean ROP does as well as the calibration, or better, in {_names(tied)}."
    if worse := [e for e, test in tests if test.error(test.calibrated) > test.error(test.before)]:
        yield f"The rock before calibration had the smaller error in {_names(worse)}."


def _undetermined(done: Sequence[LayerResult]) -> Iterator[str]:
    groups: dict[tuple[tuple[str, ...], tuple[str, ...]], list[LayerResult]] = {}
    for each in done:
        if each.fit:
            groups.setdefault((each.fit.kept, each.fit.adjusted), []).append(each)
    for (kept, adjusted), members in groups.items():
        verb = "stays as it was" if len(kept) == 1 else "stay as they were"
        note = (
            f"In {_names(members)}, the data could not determine {listed(kept, 6)}, which {verb}."
        )
        if adjusted:
            note += f" It sets {listed(adjusted, 6)} only in combination, not one by one."
        yield note
