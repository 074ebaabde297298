"""What a column is for, and how its heading and unit are recognised."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from planner.units import Kind, UnitError, unit_factor

_LONGEST_HEADING = 120
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_SEPARATOR = re.compile(r"[\s_,./:-]+")
_DATUM = re.compile(
    r"(?:^|[\s_,./-]+|(?<=^m)|(?<=^ft))(?:(?:md|ahd?|b?r?kb|b?rt|b?df)(?:[\s_,./-]+|$))+", re.I
)
_OWN_UNIT = re.compile(r"(?<![a-z])(?:hours|hrs|rpm|feet|metres|meters)(?![a-z])", re.I)
"""A heading such as "Drilling hours" states its own unit."""
_VERTICAL = re.compile(
    r"tvd|t\.v\.d|vertical|\bvert\b|sub.?sea|sea.?level|msl|(?<![a-z])(?:m|ft)?ss(?![a-z])", re.I
)
_MEASURED = re.compile(r"(?<![a-z])(?:m|ft)?md(?![a-z])|measured|along.?hole", re.I)
FLOW_LABEL = re.compile(r"(?:@ ?|\bat )?(\d[\d.,]* ?(?:gpm|lpm|(?:l|gal|m3|m³)/min))", re.I)
"""The flow for which a column of a power curve holds."""
_QUALIFIERS = re.compile(
    r"(?<![a-z])(?:av[eg]|average|mean|median|typical|est|estimated|calc|calculated|corrected|edited"
    r"|inst|instantaneous|actual|prognosed|formation|interval|md)(?![a-z])",
    re.I,
)
_SHORTHAND = (
    (re.compile(r"^1,?000 ?(?=lb|kgf|dan|ft.?lb|n.?m$)", re.I), "k"),
    (re.compile(r"^0?\.1 ?in(?:ch(?:es)?)?$|^1/10 ?in$", re.I), "tenths of an inch"),
    (re.compile(r"(?:(?<=^ft)|(?<=^m))_(?=hr?$)", re.I), "/"),
    (re.compile(r"^f(?=$|/)|(?<=/)f$", re.I), "ft"),
)
"""Units as loggers write them, and as a project may."""


def key(text: str) -> str:
    """One spelling for ``Top MD``, ``top_md`` and ``TopMD``."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def is_vertical(heading: str) -> bool:
    """Whether a heading speaks of vertical depth, which is not measured depth."""
    return bool(_VERTICAL.search(heading))


def is_measured(heading: str) -> bool:
    return bool(_MEASURED.search(heading))


def spelt_out(unit: str) -> str:
    """``1000 lbf`` as ``klbf``, and the like."""
    for pattern, spelling in _SHORTHAND:
        unit = pattern.sub(spelling, unit)
    return unit


def names(text: str) -> tuple[str, ...]:
    """Headings, written as one text with commas between them."""
    return tuple(text.split(", "))


@dataclass(frozen=True)
class Role:
    """``names`` are the usual headings, best first.

    ``unit_size`` serves units that no `Kind` has, and raises `UnitError`. A role with neither is
    text or a plain number.
    """

    name: str
    label: str
    names: tuple[str, ...]
    kind: Kind | None = None
    required: bool = True
    unit_size: Callable[[str], float] | None = None
    usual_units: tuple[str, ...] = ()
    ranges: bool = False
    """Whether a cell may be a range, such as ``125-275``, which is read as its middle."""

    @property
    def has_unit(self) -> bool:
        return bool(self.kind or self.unit_size)

    @property
    def offered_units(self) -> tuple[str, ...]:
        if self.usual_units or self.kind is None:
            return tuple(self.usual_units)
        return tuple(self.kind.usual_units.split(" or "))

    def size(self, unit: str) -> float:
        if self.unit_size:
            return self.unit_size(unit)
        if self.kind is None:
            raise UnitError("a plain number is needed, without a unit")
        return unit_factor(unit, self.kind)

    def accepts(self, unit: str) -> bool:
        try:
            return bool(unit) and self.size(unit) > 0
        except UnitError:
            return False

    def bare_unit(self, text: str) -> str:
        """The unit in ``(m)``, ``in m`` or ``m MD``."""
        unit = re.sub(r"^in (?=\w)", "", text.strip("()[]{} "), flags=re.I)
        if self.kind is Kind.DEPTH:
            unit = _DATUM.sub("", unit)
        return spelt_out(unit) if unit.strip("-– ") else ""

    def unit_in(self, heading: str) -> str:
        """The unit that a heading states. One in brackets may turn out not to suit the role."""
        if not self.has_unit or len(heading) > _LONGEST_HEADING:
            return ""
        bracketed = [self.bare_unit(each) for each in _BRACKETED.findall(heading)]
        trailing = [unit for _, unit in self._readings(heading)]
        own = _OWN_UNIT.findall(heading) if not any(bracketed) else []
        suitable = filter(self.accepts, bracketed + trailing + own)
        return next(suitable, next(filter(None, bracketed), ""))

    def rank(self, heading: str) -> int | None:
        """The place in ``names`` of the name that a heading has, if any.

        A name with a word such as "Average" comes after all the plain ones.
        """
        if not heading or len(heading) > _LONGEST_HEADING:
            return None
        if self.kind is Kind.DEPTH and is_vertical(heading):
            return None
        exact = self._rank(heading)
        if exact is not None or not self.has_unit:
            return exact
        plain = _QUALIFIERS.sub(
            " ", FLOW_LABEL.sub(" ", re.sub("(?<=[a-z])(?=[A-Z]{2})", " ", heading))
        )
        longer = self._rank(plain.strip(" ._-")) if plain != heading else None
        return None if longer is None else longer + len(self.names)

    def _rank(self, heading: str) -> int | None:
        known = [key(name) for name in self.names]
        titles = [key(heading), key(_BRACKETED.sub("", heading))]
        if self.has_unit:
            readings = self._readings(heading)
            titles += [key(title) for title, unit in readings if not unit or self.accepts(unit)]
        return min((known.index(title) for title in titles if title in known), default=None)

    def candidates(self, headings: Sequence[str]) -> list[int]:
        """The columns that could fill the role, best first."""
        ranked = [
            (rank, not self.accepts(self.unit_in(heading)), at)
            for at, heading in enumerate(headings)
            if (rank := self.rank(heading)) is not None
        ]
        return [at for *_, at in sorted(ranked)]

    def _readings(self, heading: str) -> Iterator[tuple[str, str]]:
        """Each way to cut a heading into a title and what may be a unit, longest unit first."""
        text = _BRACKETED.sub(" ", heading).strip()
        for gap in _SEPARATOR.finditer(text):
            title, rest = text[: gap.start()], text[gap.end() :]
            # "Depth in" is where a run began, and "k-lbs" must not be cut down to "lbs".
            inches = rest.lower() != "in" or self.kind is Kind.DIAMETER
            if rest and inches and not re.search(r"[\W_]k$|\d$", title, re.I):
                yield title, self.bare_unit(rest)


_WELLS = (
    "wellbore, wellbore name, well, well name, well id, well identifier, well no, well number, "
    "uwi, api, api number, api no, api num, api 10, api 12, api 14, well api, wlbname, "
    "wlb wellbore name, wellbore id, hole id, hole name, hole no, bhid, dhid, borehole, "
    "borehole id, borehole name, drillhole, drillhole id, boring, name wellbore, name well"
)
WELL = Role("well", "Well", names(_WELLS), required=False)
