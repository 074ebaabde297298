"""The usual spellings of units, in lower case, and their sizes in SI."""

import math
import re
import unicodedata
from functools import cache

GRAVITY = 9.80665
_INCH, _FOOT = 0.0254, 0.3048
_POUND = 0.45359237 * GRAVITY
_GALLON = 231 * _INCH**3
_PSI = _POUND / _INCH**2

Table = dict[str, float]


def _table(*rows: tuple[str, float]) -> Table:
    return {name: size for names, size in rows for name in names.split()}


def _per(above: Table, below: Table) -> Table:
    return {f"{a}/{b}": x / y for a, x in above.items() for b, y in below.items()}


_LENGTH = _table(
    ("m meter meters metre metres mtr mtrs", 1.0),
    ("mm millimeter millimeters millimetre millimetres", 1e-3),
    ("cm", 1e-2),
    ("dm", 0.1),
    ("km", 1e3),
    ("in ins inch inches \" ''", _INCH),
    ("ft foot feet '", _FOOT),
    ("kft", 1e3 * _FOOT),
    ("yd", 3 * _FOOT),
)
_TIME = _table(
    ("s sec secs second seconds", 1.0),
    ("min mins minute minutes", 60.0),
    ("h hr hrs hour hours", 3600.0),
    ("d day days", 86400.0),
)
# On a rig a mass means its weight.
_FORCE = _table(
    ("n newton newtons", 1.0),
    ("dan", 10.0),
    ("kn kilonewton kilonewtons", 1e3),
    ("kdan", 1e4),
    ("mn", 1e6),
    ("lb lbs lbf lbm pound pounds", _POUND),
    ("klb klbs klbf klbm kip kips", 1e3 * _POUND),
    ("kg kgf", GRAVITY),
    ("t tf te mt kkgf tonne tonnes tonnef metricton metrictons", 1e3 * GRAVITY),
    ("shortton shorttons uston ustons", 2000 * _POUND),
    ("longton longtons", 2240 * _POUND),
)
_VOLUME = _table(
    ("l ltr liter liters litre litres", 1e-3),
    ("m3", 1.0),
    ("ft3", _FOOT**3),
    ("gal gals usgal galus gallon gallons", _GALLON),
    ("bbl bbls barrel barrels", 42 * _GALLON),
)
_AREA = _table(("m2", 1.0), ("cm2", 1e-4), ("mm2", 1e-6), ("in2", _INCH**2), ("ft2", _FOOT**2))
_PRESSURE = _table(
    ("pa", 1.0),
    ("kpa", 1e3),
    ("mpa", 1e6),
    ("gpa", 1e9),
    ("bar bars barg", 1e5),
    ("kbar", 1e8),
    ("atm", 101325.0),
    ("psi psid psig", _PSI),
    ("ksi kpsi", 1e3 * _PSI),
)
_TURNS = _table(("r rev revs revolution revolutions 1", 1.0), ("rad", 1 / math.tau))


def _torques() -> Table:
    found = {}
    for arm in ("m", "meter", "meters", "metre", "metres", "in", "inch", "ft", "foot", "kft"):
        for force, size in _FORCE.items():
            found[force + arm] = found[arm + force] = size * _LENGTH[arm]
    # A slash is wrong here, but common, and can mean nothing else.
    return found | _table(("ft/lb ft/lbs ft/lbf", _FOOT * _POUND))


@cache
def spellings() -> dict[str, Table]:
    """For each dimension, the size of each unit by its `fold`."""
    return {
        "length": _LENGTH,
        "time": _TIME,
        "force": _FORCE,
        "rotation": _per(_TURNS, _TIME) | _table(("rpm", 1 / 60), ("rps hz", 1.0)),
        "speed": _per(_LENGTH, _TIME) | _table(("fph", _FOOT / 3600), ("fpm", _FOOT / 60)),
        "pressure": _PRESSURE | _per(_FORCE, _AREA),
        "torque": _torques(),
        "flow": _per(_VOLUME, _TIME)
        | _table(("gpm usgpm", _GALLON / 60), ("lpm", 1e-3 / 60), ("bpm", 42 * _GALLON / 60)),
        "force per length": _per(_FORCE, _LENGTH),
    }


_QUOTES = str.maketrans("“”″‘’′", "\"\"\"'''")
_POWER = re.compile(r"(?:\*\*|\^)(?=[23])")
_JOINERS = re.compile(r"[\s_.·⋅•*×\-‐–]")


def fold(unit: str) -> str:
    """One spelling for ``ft-lb``, ``FT·LB`` and ``ft lb``, or for ``m³/h`` and ``m^3 per h``."""
    text = unicodedata.normalize("NFKC", unit.translate(_QUOTES)).lower()
    return _JOINERS.sub("", _POWER.sub("", re.sub(r"[\s_]per[\s_]", "/", text)))
