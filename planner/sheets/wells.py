"""Which well each row of a table belongs to."""

from collections.abc import Sequence

import numpy as np

from planner.sheets.body import Body
from planner.sheets.grid import tidy


class Wells:
    """From a column of names, in which a blank stands for the well above it."""

    def __init__(self, cells: Sequence[str]) -> None:
        first = dict[str, str]()
        names = {c: first.setdefault(tidy(c).casefold(), tidy(c)) for c in dict.fromkeys(cells)}
        self.of_rows, last = list[str](), ""
        for cell in cells:
            last = names[cell] or last
            self.of_rows.append(last)
        self.names = tuple(filter(None, dict.fromkeys(self.of_rows)))

    @classmethod
    def of_blocks(cls, body: Body) -> "Wells":
        """From the titles above wells that are stacked."""
        titles = ["", *(name for _, name in body.blocks)]
        places = np.searchsorted([row for row, _ in body.blocks], body.row_numbers)
        return cls([titles[place] for place in places.tolist()] if body.blocks else [])

    def named(self, wanted: str) -> str | None:
        """A prefix such as a country's code may be left out, if only one well is then meant."""
        wanted = tidy(wanted).casefold()
        found = [name for name in self.names if name.casefold() == wanted]
        found = found or [name for name in self.names if name.casefold().endswith(f" {wanted}")]
        return found[0] if len(found) == 1 else None
