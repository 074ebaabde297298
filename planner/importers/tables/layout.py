"""Where a table's headings, units and data are, among titles and remarks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from planner.importers.tables.grid import Row
from planner.importers.tables.numerals import is_number, is_plain_number
from planner.importers.tables.roles import Role, key
from planner.units.spellings import fold, spellings


@dataclass(frozen=True)
class Layout:
    titles: tuple[str, ...]
    """The heading row as written, or blanks if there is none."""
    units: tuple[str, ...]
    """The units row, or blanks."""
    start: int
    """The data is below the row with this number."""
    skipped: tuple[int, ...]
    """The rows above the table."""
    score: int = 0
    """How many of the headings are known."""

    @property
    def headings(self) -> list[str]:
        """Distinct, and never blank."""
        found: dict[str, None] = {}
        for number, title in enumerate(self.titles, 1):
            heading = title or f"Column {number}"
            while heading in found:
                heading += f" #{number}"
            found[heading] = None
        return list(found)


def is_remark(cells: Sequence[str]) -> bool:
    return cells[0].startswith("#") and not any(map(is_number, cells[1:]))


def find_layout(head: Sequence[Row], roles: Sequence[Role], named: Collection[str]) -> Layout:
    """``named`` are headings that the user has chosen."""
    rows = [cells for _, cells in head]
    least = min(2, max(map(_filled, rows)))
    wanted = {key(name) for name in named}

    def score(cells: list[str]) -> int:
        if _filled(cells) < least or any(map(is_plain_number, cells)):
            return 0
        known = (any(role.rank(cell) is not None for role in roles) for cell in cells)
        return sum(known) + sum(key(cell) in wanted for cell in cells if cell)

    scores = [(score(cells), _filled(cells)) for cells in rows]
    best = max(scores)
    header = scores.index(best) if best[0] else None
    if header is None:
        wide = [at for at, cells in enumerate(rows) if _filled(cells) >= least]
        first = next((at for at in wide if any(map(is_number, rows[at]))), wide[0] + 1)
        above = [at for at in wide if at < first and not is_remark(rows[at])]
        if not above:
            first = min(first, len(rows) - 1)
            width = len(rows[first]) or 1
            skipped = tuple(number for number, _ in head[:first])
            return Layout(("",) * width, ("",) * width, head[first][0] - 1, skipped)
        header = above[-2] if len(above) > 1 and _is_units(rows[above[-1]], roles) else above[-1]
    titles, units, last = rows[header], [], header
    if header + 1 < len(rows) and _is_units(rows[header + 1], roles):
        units, last = rows[header + 1], header + 1
    return Layout(
        tuple(titles),
        tuple((units + [""] * len(titles))[: len(titles)]),
        head[last][0],
        tuple(number for number, _ in head[:header]),
        best[0],
    )


def _filled(cells: Sequence[str]) -> int:
    return sum(map(bool, cells))


def _is_units(cells: Sequence[str], roles: Sequence[Role]) -> bool:
    def is_unit(cell: str) -> bool:
        return (
            cell.startswith(("(", "["))
            or any(fold(cell) in table for table in spellings().values())
            or any(role.accepts(role.bare_unit(cell)) for role in roles)
        )

    short = [cell for cell in cells if 0 < len(cell) < 30]
    return not any(map(is_number, cells)) and any(map(is_unit, short))
