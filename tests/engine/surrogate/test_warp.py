import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.surrogate import Warp

terms = st.tuples(st.floats(0, 10), st.floats(0, 20), st.floats(-3, 3))
warps = st.builds(Warp, st.floats(0.01, 10), st.lists(terms, max_size=3).map(tuple))
Y = np.linspace(-8, 8, 161)


def test_a_term_adds_its_tanh_to_the_line():
    # 2 × 1.5 + 0.5 × tanh(1), to the seven digits written here.
    assert Warp(2.0, ((0.5, 2.0, -1.0),))(1.5) == pytest.approx(3.3807971, abs=1e-7)


@given(warps)
def test_the_warp_rises_strictly(warp):
    assert (np.diff(warp(Y)) > 0).all()


@given(warps)
def test_the_inverse_undoes_the_warp(warp):
    # Rounding in h, about 1e-14, is magnified up to a hundredfold by the flattest slope.
    assert warp.inverse(warp(Y)) == pytest.approx(Y, abs=1e-10)


@given(warps)
def test_the_derivative_matches_a_central_difference(warp):
    difference = (warp(Y + 1e-6) - warp(Y - 1e-6)) / 2e-6
    # The difference carries rounding of about 1e-14 / 1e-6.
    assert warp.derivative(Y) == pytest.approx(difference, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize(("slope", "terms"), [(0, ()), (1, ((-1, 1, 0),)), (1, ((1, -1, 0),))])
def test_a_warp_that_might_not_rise_is_refused(slope, terms):
    with pytest.raises(ValueError, match="positive slope"):
        Warp(slope, terms)
