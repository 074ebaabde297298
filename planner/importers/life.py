"""Motor life tests. A run that ended without a failure is not a life."""

import re

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.progress import Progress, silent
from planner.errors import quoted
from planner.importers.base import Imported, Importer, Preview, Request
from planner.importers.points import (
    PRESSURE,
    read_points,
    refuse_any,
    rounded,
    with_observations,
    written,
)
from planner.importers.tables import Role, Sheet, read_table, rows_named
from planner.importers.tables.roles import key
from planner.units import Kind, display_unit
from planner.views.chart import Axis, Chart, Series
from planner.views.table import Column, Table

_YES_IS_FAILURE = ("failed", "failure", "fail", "motor failed", "motor failure", "ran to failure")
_YES_IS_SURVIVAL = ("censored", "right censored", "suspended", "survived", "still running")
_OUTCOMES = ("status", "outcome", "result", "event", "reason pulled", "end reason", "reason")
_HOURS = ("hours", "run hours", "motor hours", "life hours", "hours to failure", "hrs")
_LIVES = ("life", "lifetime", "motor life", "time to failure", "ttf", "run life", "run time")
_LIFE = Role("life", "Life", (*_LIVES, "duration", "time", *_HOURS), Kind.TIME)
_STATUS = Role("status", "Failed", _YES_IS_FAILURE + _YES_IS_SURVIVAL + _OUTCOMES, required=False)
_ROLES = (PRESSURE, _LIFE, _STATUS)

_ANSWERS = dict.fromkeys(("yes", "y", "true", "t", "1", "1.0"), True) | dict.fromkeys(
    ("no", "n", "false", "f", "0", "0.0"), False
)
_FAILED = re.compile(r"(motor |stator )?(fail(ed|ure)?|chunk(ed|ing))|dmf")
_SURVIVED = re.compile(
    r"(no|not|did not|without) (motor )?fail(ed|ure)?|(right.)?censored|suspen(ded|sion)|survived"
    r"|(still )?running|ok|good|intact|(reached |section |pulled (at|for) )?td|pulled"
)
_STATUS_WORDS = re.compile(r"fail|censor|surviv|suspen|status|outcome", re.IGNORECASE)


class LifeImporter(Importer):
    roles = tuple(role.name for role in _ROLES)
    settings = ("sheet", "decimal")

    def preview(self, request: Request, progress: Progress = silent) -> Preview:
        return _read(request, progress).preview()

    def run(self, request: Request, progress: Progress = silent) -> Imported:
        sheet, units = _read(request, progress), request.shown_in
        lives = sheet.numbers("life")
        refuse_any(sheet, "life", lives == 0, "a life must be above zero")
        if "status" not in request.columns:
            _refuse_unread_status(sheet)
        failed = _failures(sheet, lives) if sheet.has("status") else None
        pressure, life = read_points(sheet, (PRESSURE, _LIFE), failed)
        tests = {
            "pressure": written(pressure, sheet.unit("pressure")),
            "life": written(life, sheet.unit("life")),
        }
        project = with_observations(request.project, ("motor", "life"), tests, sheet)
        columns = (
            Column.of("Pressure", pressure, Kind.PRESSURE, units),
            Column.of("Life", life, Kind.TIME, units),
        )
        across = pressure / display_unit(Kind.PRESSURE, units).factor
        chart = Chart(
            "",
            Axis.of(PRESSURE.label, Kind.PRESSURE, units),
            Axis.of("Life", Kind.TIME, units, log=True),
            (Series("Tests", across, life / 3600, "points"),),
        )
        json = {"pressure_kPa": rounded(pressure / 1e3), "life_h": rounded(life / 3600)}
        return Imported(Table("Motor life tests", columns), json, sheet.notes, project, chart)


def _read(request: Request, progress: Progress) -> Sheet:
    return read_table(request, _ROLES, progress, by_well=False)


def _refuse_unread_status(sheet: Sheet) -> None:
    """Any other column that speaks of survival, such as one of remarks, needs the user's word."""
    used = {sheet.heading(role.name) for role in _ROLES if sheet.has(role.name)}
    for at, heading in enumerate(sheet.headings if not sheet.has("status") else ()):
        told = any(_SURVIVED.match(row[at].lower()) for row in sheet.sample)
        if heading not in used and (told or _STATUS_WORDS.search(heading)):
            raise sheet.error(
                f"column {quoted(heading)} may say which runs did not fail; use it with "
                "--column status=HEADING, or count every run as a failure with --column status="
            )


def _failures(sheet: Sheet, lives: Floats) -> NDArray[np.bool_]:
    title = key(re.sub(r"[(\[].*", "", sheet.heading("status")))
    meanings = {key(name): name in _YES_IS_FAILURE for name in _YES_IS_FAILURE + _YES_IS_SURVIVAL}
    failed = np.ones(len(lives), bool)
    for index, text in enumerate(sheet.texts("status")):
        word = text.lower().rstrip(".")
        if word in _ANSWERS and title in meanings:
            failed[index] = _ANSWERS[word] == meanings[title]
        elif _SURVIVED.fullmatch(word):
            failed[index] = False
        elif not _FAILED.fullmatch(word) and not np.isnan(lives[index]):
            message = 'does not say whether the motor failed; write "failed" or "survived"'
            raise sheet.cell_error("status", index, f"{quoted(text)} {message}")
    if not failed.any():
        raise sheet.error("no run ended in a failure, so the table gives no lives")
    if not failed.all():
        rows = rows_named(sheet.row_numbers[~failed])
        sheet.note(f"A run that did not fail is not a life. Left out: {rows}.")
    return failed


IMPORTER = LifeImporter()
