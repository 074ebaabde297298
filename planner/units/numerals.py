"""Numbers as people write them: with separators, decimal commas and fractions."""

import re
import unicodedata

from planner.errors import quoted
from planner.units.kinds import UnitError

_VULGAR = re.compile("[¼-¾⅐-⅞]")
_FRACTION = re.compile(r"(?:([0-9]+) ?[ -] ?)?([0-9]+)/([0-9]+)")
_DECIMAL = re.compile(r"(\.?[0-9]+(?:[.,_' ][0-9]+)*)(?:\.(?![0-9]))?([eE][+-]?[0-9]+)?")
# In order of preference, so that 2.500 has a decimal point and 2,500 a thousands separator.
_FORMS = tuple(
    re.compile(form)
    for form in (
        r"([0-9]*)(?:\.([0-9]+))?",
        r"([1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.([0-9]+))?",
        r"([0-9]+),([0-9]+)",
        r"([1-9][0-9]{0,2}(?:\.[0-9]{3})+)(?:,([0-9]+))?",
        r"([1-9][0-9]{0,2}(?:[ _'][0-9]{3})+)(?:[.,]([0-9]+))?",
    )
)
_SIGNS = str.maketrans("−–‐‑⁄’", "----/'")


def split_number(text: str) -> tuple[float, str]:
    """The number that `text` begins with, and the rest of it.

    A lone comma separates thousands when it follows one to three digits, not starting with 0,
    and precedes exactly three. Any other lone comma is a decimal comma.
    """
    plain = _VULGAR.sub(lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
    plain = " ".join(plain.translate(_SIGNS).split())
    plain = re.sub(r"(?<=[0-9] )1/(?=[a-zA-Z])", "rev/", plain)
    sign = -1.0 if plain.startswith("-") else 1.0
    if plain.startswith(("+", "-")):
        plain = plain[1:].lstrip()
    if match := _FRACTION.match(plain):
        whole, above, below = (int(part or 0) for part in match.groups())
        if above >= below:
            raise UnitError(
                f"{quoted(text)} is not a proper fraction; write it as in 8 1/2, or as a decimal"
            )
        value = whole + above / below
    elif match := _DECIMAL.match(plain):
        value = float(_without_separators(match[1], text) + (match[2] or ""))
    else:
        raise UnitError(f"{quoted(text)} does not begin with a number")
    return sign * value + 0.0, plain[match.end() :].strip()


def _without_separators(digits: str, text: str) -> str:
    for form in _FORMS:
        if match := form.fullmatch(digits):
            return f"{re.sub('[^0-9]', '', match[1])}.{match[2] or 0}"
    raise UnitError(f"the separators in {quoted(text)} are unclear; write the number as in 1234.5")
