"""Cones and parabolic bells, behind a convergent section of two arcs and a line. Angles are in radians."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rocketperf.errors import GeometryError
from rocketperf.geometry.wall import Wall, wall_through
from rocketperf.numerics.jit import Floats

_ARC_STEP = math.radians(1.0)  # A cubic then follows an arc to 1e-9 of its radius.
_ROUNDING = 1e-3  # throat radii by which the inlet arcs may overlap, as dimensions from a drawing do
REFERENCE_CONE = math.radians(15.0)


class Inlet(NamedTuple):
    """The convergent section, and the throat's cylindrical land."""

    contraction_ratio: float
    angle: float
    inlet_radius: float
    upstream_radius: float
    land: float = 0.0


def convergent(inlet: Inlet) -> list[Floats]:
    """Return the sections from the chamber to x = 0."""
    radius, angle = math.sqrt(inlet.contraction_ratio), inlet.angle
    arcs = inlet.inlet_radius + inlet.upstream_radius
    drop = radius - 1.0 - arcs * (1.0 - math.cos(angle))
    if drop < 0.0:
        steepest = math.acos(1.0 - (radius - 1.0) / arcs)
        if drop < -_ROUNDING:
            raise GeometryError(
                f"The inlet arcs overlap at a contraction_ratio of {inlet.contraction_ratio:g}. Lower inlet_angle to "
                f"{math.floor(10 * math.degrees(steepest)) / 10:g} deg, raise contraction_ratio to "
                f"{math.ceil(100 * (radius - drop) ** 2) / 100:g}, or reduce inlet_radius_ratio or "
                "upstream_radius_ratio."
            )
        angle, drop = steepest, 0.0
    throat_arc = _arc(-inlet.land, 1.0, inlet.upstream_radius, -angle, 0.0)
    start = throat_arc[0, 0] - drop / math.tan(angle) - inlet.inlet_radius * math.sin(angle)
    inlet_arc = _arc(start, radius, -inlet.inlet_radius, 0.0, -angle)
    return [
        inlet_arc,
        _line(inlet_arc[-1], throat_arc[0]),
        throat_arc,
        _line(throat_arc[-1], np.array([0.0, 1.0, 0.0])),
    ]


@lru_cache(maxsize=128)
def cone(inlet: Inlet, downstream_radius: float, area_ratio: float, half_angle: float) -> Wall:
    """Return a cone. One of small area ratio may end on the throat's arc."""
    exit_radius = math.sqrt(area_ratio)
    if exit_radius <= 1.0 + downstream_radius * (1.0 - math.cos(half_angle)):
        end = math.acos(1.0 - (exit_radius - 1.0) / downstream_radius) if downstream_radius else 0.0
        return wall_through([*convergent(inlet), _arc(0.0, 1.0, downstream_radius, 0.0, end)], inlet.land)
    arc = _arc(0.0, 1.0, downstream_radius, 0.0, half_angle)
    x, r, slope = arc[-1]
    line = _line(arc[-1], np.array([x + (exit_radius - r) / slope, exit_radius, slope]))
    return wall_through([*convergent(inlet), arc, line], inlet.land)


def bell_exit(area_ratio: float, length_fraction: float) -> tuple[float, float]:
    """Return the x and r of a bell's lip."""
    return length_fraction * (math.sqrt(area_ratio) - 1.0) / math.tan(REFERENCE_CONE), math.sqrt(area_ratio)


@lru_cache(maxsize=128)
def bell(
    inlet: Inlet,
    downstream_radius: float,
    area_ratio: float,
    length_fraction: float,
    start_angle: float,
    exit_angle: float,
) -> Wall:
    """Return the throat's arc and then the parabola that leaves it at `start_angle` and ends at `exit_angle`."""
    arc = _arc(0.0, 1.0, downstream_radius, 0.0, start_angle)
    start, lip = arc[-1, :2], np.array(bell_exit(area_ratio, length_fraction))
    if not (lip > start).all():
        raise GeometryError(
            "The throat's arc reaches past the exit of the bell. Reduce downstream_radius_ratio or start_angle, or "
            "raise area_ratio or length_fraction."
        )
    chord = math.atan2(lip[1] - start[1], lip[0] - start[0])
    if not exit_angle < chord < start_angle:
        raise GeometryError(
            f"No parabola fits the bell: its chord rises at {math.degrees(chord):.1f} deg, so start_angle "
            f"({math.degrees(start_angle):.1f} deg) must be above that and exit_angle ({math.degrees(exit_angle):.1f} "
            "deg) below it. Change the angles or length_fraction."
        )
    slopes = math.tan(start_angle), math.tan(exit_angle)
    run = (lip[0] - start[0]) * (math.tan(chord) - slopes[1]) / (slopes[0] - slopes[1])
    corner = start + run * np.array([1.0, slopes[0]])
    s = np.linspace(0.0, 1.0, 121)[:, None] ** 1.5
    points = (1.0 - s) ** 2 * start + 2.0 * s * (1.0 - s) * corner + s**2 * lip
    tangents = (1.0 - s) * (corner - start) + s * (lip - corner)
    parabola = np.column_stack([points, tangents[:, 1] / tangents[:, 0]])
    return wall_through([*convergent(inlet), arc, parabola], inlet.land)


def _arc(x: float, r: float, radius: float, start_angle: float, end_angle: float) -> Floats:
    """An arc that is level at (x, r), between two wall angles. A negative radius curves towards the axis."""
    angles = np.linspace(start_angle, end_angle, 2 + int(abs(end_angle - start_angle) / _ARC_STEP))
    return np.column_stack([x + radius * np.sin(angles), r + radius * (1.0 - np.cos(angles)), np.tan(angles)])


def _line(start: Floats, end: Floats) -> Floats:
    return start + np.linspace(0.0, 1.0, 41)[:, None] ** 2 * (end - start)
