"""The usual headings of the columns that both imports and pastes read. The best come first."""

from planner.sheets.roles import names

LAYER = names(
    "formation, formation name, name, layer, layer name, top name, stratigraphical unit, "
    "stratigraphic unit, strat unit, lithostrat unit, lsu name, surface, horizon, marker, pick, "
    "picks, pick name, zone, zone name, member, fm, formations, unit, group"
)
TOP = names(
    "top md, md top, md, measured depth, top depth, depth top, top, tops, depth md, formation top, "
    "lsu top depth, from, depth from, from depth, start depth, depth, dept"
)
BASE = names(
    "base md, bottom md, base, bottom, base depth, bottom depth, lsu bottom depth, to, depth to, "
    "to depth"
)
ROCK = names("rock, rock type, lithology, lith")
REMARK = names("remark, remarks, comment, comments, note, notes, hazard, hazards")
STRENGTH = names(
    "ucs, unconfined compressive strength, uniaxial compressive strength, compressive strength, "
    "rock strength, strength, rock ucs"
)
PRESSURE = names(
    "differential pressure, diff pressure, diff press, pressure drop, delta p, dp, Δp, "
    "motor pressure, motor diff, motor differential pressure, motor dp, differential, diff, "
    "pressure, p"
)
LIFE = names(
    "life, lifetime, motor life, time to failure, ttf, run life, run time, duration, time, hours, "
    "run hours, motor hours, life hours, hours to failure, hrs, drilling hours, drilling hrs, "
    "hours on bottom, on bottom hours, drilling time, circulating hours"
)
MOTOR_SPEED = names("motor speed, speed, output speed, rotary speed, motor rpm, rpm")
MOTOR_TORQUE = names("torque, motor torque, output torque, tq")
AMOUNT = names("amount, amounts, amount sold, quantity, volume")
PRICE = names("price, prices, unit price, price per unit")
