import io
import subprocess
import sys
from typing import get_args, get_type_hints

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.image import imread

from planner.reports.figure import COLOURS, draw, png
from planner.views.chart import Axis, Chart, Role, Series

X, Y = np.array([1.0, 2.0, 3.0]), np.array([10.0, 30.0, 20.0])
STYLES = get_args(get_type_hints(Series)["style"])


def chart(*series, **options):
    return Chart("Title", Axis("Depth", "m"), Axis("Time", "h", **options), series)


def drawn(chart):
    axes = Figure().add_subplot()
    draw(chart, axes)
    return axes


def pixels(picture):
    return imread(io.BytesIO(picture))[..., :3]


@pytest.mark.parametrize("style", STYLES)
def test_every_style_is_drawn_in_its_colour(style):
    image = pixels(png([chart(Series("", X, Y, style, "trip", Y + 5))], dpi=200))
    colour = 1 - (1 - np.array(to_rgb(COLOURS["trip"]))) * (0.22 if style == "band" else 1)
    assert (np.abs(image - colour).max(axis=2) < 0.06).any()


def test_every_role_has_its_own_colour():
    assert len({COLOURS[role] for role in get_args(Role)}) == len(get_args(Role))


def test_axes_follow_their_options():
    series = Series("", X, Y)
    bottom, top = drawn(chart(series, downward=True, from_zero=True)).get_ylim()
    assert top == 0
    assert bottom > 30
    axes = drawn(chart(Series("", X, Y - 10), log=True, from_zero=True))
    assert (axes.get_yscale(), axes.get_ylabel(), axes.get_legend()) == ("log", "Time (h)", None)
    assert 5 < axes.get_ylim()[0] < 10


def test_text_is_shown_as_written():
    text = r"_cost $\nonsense{$"
    odd = Chart(text, Axis(text), Axis(text), (Series(text, X, Y),))
    assert [each.get_text() for each in drawn(odd).get_legend().get_texts()] == [text]
    assert png([odd], title=text).startswith(b"\x89PNG")


@pytest.mark.parametrize("log", [False, True])
def test_series_with_nothing_to_show_leave_an_empty_chart(log):
    series = [Series("a", X[:n], X[:n] * np.nan, style) for style in STYLES for n in (0, 3)]
    assert png([chart(*series, log=log, from_zero=True)], dpi=40).startswith(b"\x89PNG")


def test_a_grid_fills_rows_and_repeats_exactly():
    charts = [chart(Series("a", X, Y))] * 3
    picture = png(charts, 2, size=(4, 3), dpi=40)
    assert pixels(picture).shape == (240, 320, 3)
    assert picture == png(charts, 2, size=(4, 3), dpi=40)


def test_drawing_needs_neither_pyplot_nor_qt():
    code = "import sys, planner.reports.figure; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib.pyplot", "PySide6"} & set(loaded)
