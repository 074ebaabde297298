"""Views as plain text that fits a terminal of 100 columns."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from rich.cells import cell_len, set_cell_size

from planner.errors import one_line
from planner.views.table import Figure, Table

WIDTH = 100


def paragraphs(*blocks: Iterable[str]) -> str:
    return "\n\n".join(text for block in blocks if (text := "\n".join(block))) + "\n"


def title_lines(title: str) -> list[str]:
    return [_fit(line, WIDTH).rstrip() for line in textwrap.wrap(one_line(title), WIDTH)]


def figure_lines(figures: Sequence[Figure]) -> Iterator[str]:
    labels = max(len(figure.label) for figure in figures)
    values = max(len(figure.value) for figure in figures)
    for figure in figures:
        lead = f"  {figure.label:{labels}}  {figure.value:>{values}}   "
        wrapped = textwrap.wrap(figure.note, WIDTH - len(lead)) or [""]
        yield (lead + wrapped[0]).rstrip()
        yield from (" " * len(lead) + line for line in wrapped[1:])


def warning_lines(warnings: Iterable[str]) -> Iterator[str]:
    return note_lines(warnings, "Warning")


def note_lines(notes: Iterable[str], label: str = "Note") -> Iterator[str]:
    for note in notes:
        text = f"{label}: {one_line(note)}"
        yield from textwrap.wrap(text, WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def table_lines(table: Table) -> list[str]:
    """The title, the labels, the units, a rule, and the rows. Text gives way to numbers."""
    cells = [
        [column.label, column.unit, *(column.text(row) for row in range(len(table)))]
        for column in table.columns
    ]
    widths = [max(map(cell_len, column)) for column in cells]
    texts = [index for index, column in enumerate(table.columns) if column.digits is None]
    while texts and (excess := sum(widths) + 2 * len(widths) - WIDTH) > 0:
        widest = max(texts, key=widths.__getitem__)
        widths[widest] = max(widths[widest] - excess, min(widths[widest], 10))
        texts.remove(widest)
    lines = [
        "".join(
            f"  {_fit(cell, width) if column.digits is None else cell.rjust(width)}"
            for cell, width, column in zip(row, widths, table.columns, strict=True)
        ).rstrip()
        for row in zip(*cells, strict=True)
    ]
    rule = "  " + "-" * (sum(widths) + 2 * len(widths) - 2)
    return [table.title, *filter(None, lines[:2]), rule, *lines[2:]]


def _fit(text: str, width: int) -> str:
    if cell_len(text) > width:
        return set_cell_size(text, width - 3) + "..."
    return set_cell_size(text, width)
