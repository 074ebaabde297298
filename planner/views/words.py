"""Numbers and lists as they read in a sentence."""

import math
import re
from collections.abc import Sequence


def chance(probability: float) -> str:
    """A chance of success, rounded down so that it is never overstated: ``95.0 %``."""
    if probability >= 0.999999:
        return "over 99.999 %"
    digits = 1 if probability < 0.999 else 2 if probability < 0.9999 else 3
    return f"{math.floor(probability * 10 ** (digits + 2) + 1e-9) / 10**digits:.{digits}f} %"


def share(fraction: float) -> str:
    """A share that the user chose, with just the digits that it has: ``95 %``."""
    return f"{100 * fraction:.6g} %"


def hours(value: float) -> str:
    return f"{value:z,.1f} h"


def rough_hours(value: float, digits: int = 2) -> str:
    """An estimate, to so many significant digits: ``1,200 h``."""
    return f"{float(f'{value:.{digits}g}'):,.10g} h"


def rough_share(fraction: float) -> str:
    """An estimate, to the nearest 5 %: ``about 35 %``."""
    percent = 5 * round(20 * fraction)
    return "under 5 %" if not percent else "over 95 %" if percent >= 100 else f"about {percent} %"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], most: int = 4) -> str:
    """``a, b and c``, or ``a, b, c, d and 7 more``."""
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join([", ".join(items[:-1]), items[-1]]) if len(items) > 1 else "".join(items)


def one_line(text: str) -> str:
    """A user's text without line breaks or control characters."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def in_app_terms(message: str) -> str:
    """A message that names command-line options, for a dialog that has fields in their place."""
    message = message.replace("with --reason.", "by selecting it in the table.")
    message = re.sub(r"--depth-unit(?: U\b)?", "the Unit box for depth", message)
    message = re.sub(
        r"--(unit|column) ([\w-]+)=\w*", lambda m: f"the {m[1].title()} box for {m[2]}", message
    )
    message = re.sub(
        r"(?<![\w-])--([a-z][a-z-]+)(?: [A-Z]+\b)?",
        lambda m: f"the {m[1].replace('-', ' ')} setting",
        message,
    )
    return re.sub(r"(^|\. )the ", r"\1The ", message)
