import itertools

import numpy as np
import pytest
import walls
from samples import cone

import rocketperf as rp


@pytest.mark.parametrize(
    ("nozzle", "points"),
    [
        (cone(40), walls.cone(40, 15)),
        (
            cone(6.63, inlet_angle="45 deg", contraction_ratio=9.77, upstream_radius_ratio=0.625),
            walls.cone(6.63, 15, 0.625, 2, 9.77, 45),
        ),
        (
            rp.BellNozzle(throat_radius="1 m", area_ratio=40, start_angle="31 deg", exit_angle="8.5 deg"),
            walls.bell(40, 0.8, 31, 8.5),
        ),
    ],
)
def test_walls_match_an_independent_construction(nozzle, points):
    wall = nozzle.wall()
    assert wall.radius(points[:, 0]) == pytest.approx(points[:, 1], abs=1e-6)
    assert (wall.start, wall.end) == pytest.approx(points[[0, -1], 0])


@pytest.mark.parametrize(
    ("area_ratio", "length"),
    list(itertools.product([1.01, 1.2, 1.5, 3, 8, 50, 400, 1e4], [0.2, 0.4, 0.6, 0.8, 1, 1.5])),
)
def test_default_bell_angles_give_a_concave_wall_at_any_size(area_ratio, length):
    wall = rp.BellNozzle(throat_radius="1 m", area_ratio=area_ratio, length_fraction=length).wall()
    slopes = wall.slope(np.linspace(wall.joints[-1], wall.end, 200))
    assert wall.area_ratio == pytest.approx(area_ratio)
    assert slopes.min() > 0
    assert np.diff(slopes).max() < 0


def test_default_bell_angles_are_the_charts():
    wall = rp.BellNozzle(throat_radius="1 m", area_ratio=40).wall()
    assert np.degrees(np.arctan(wall.slope(np.array([wall.joints[-1], wall.end])))) == pytest.approx([31.6, 8.1])


def test_a_short_cone_ends_on_its_arc():
    wall = cone(1.05).wall()
    assert wall.area_ratio == pytest.approx(1.05)
    assert wall.end == pytest.approx(np.sqrt(4 - (3 - np.sqrt(1.05)) ** 2))
