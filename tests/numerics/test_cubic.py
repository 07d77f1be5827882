import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rocketperf.numerics.cubic import evaluate, monotone_cubic


@settings(derandomize=True, deadline=None, max_examples=50, database=None)
@given(st.lists(st.tuples(st.floats(0.01, 5), st.floats(0, 5)), min_size=2, max_size=12))
def test_rising_points_give_a_rising_curve_through_them(steps):
    x, y = np.cumsum(steps, axis=0).T.copy()
    curve = monotone_cubic(x, y, np.zeros(x.size, bool))
    assert curve.at(x) == pytest.approx(y, abs=1e-9)
    assert curve.at(np.linspace(x[0], x[-1], 300), 1).min() > -1e-9


def test_a_corner_keeps_the_slope_of_each_side():
    x = np.linspace(-1, 1, 9)
    curve = monotone_cubic(x, np.where(x < 0, x, 3 * x + x**2), x == 0)
    assert (curve.at(0.0, 1, from_left=True), curve.at(0.0, 1)) == pytest.approx((1, 3))
    assert evaluate(curve, 0.6) == pytest.approx((2.16, 4.2, 2))
