"""Nozzle walls as dense (x, r) points in throat radii, with the throat at (0, 1)."""

import numpy as np


def _convergent(contraction, inlet_angle, up, inlet_arc, lead):
    rc, a = np.sqrt(contraction), np.radians(inlet_angle)
    t = np.linspace(a, 0, 400)
    arc = np.c_[-up * np.sin(t), 1 + up * (1 - np.cos(t))]
    drop = rc - inlet_arc * (1 - np.cos(a)) - arc[0, 1]
    assert drop > -1e-3, "inlet arcs overlap"
    x0 = arc[0, 0] - drop / np.tan(a) - inlet_arc * np.sin(a)
    t = t[::-1]
    first = np.c_[x0 + inlet_arc * np.sin(t), rc - inlet_arc * (1 - np.cos(t))]
    line = np.linspace(first[-1], arc[0], 200)[1:-1] if drop > 1e-3 else np.empty((0, 2))
    tube = np.c_[np.linspace(x0 - lead, x0, 20)[:-1], np.full(19, rc)] if lead else np.empty((0, 2))
    return np.vstack([tube, first[:-1], line, arc])


def cone(area_ratio, half_angle, up=2.0, down=2.0, contraction=4.0, inlet_angle=30.0, inlet_arc=1.0, lead=0.0):
    a = np.radians(half_angle)
    t = np.linspace(0, a, 300)[1:]
    arc = np.c_[down * np.sin(t), 1 + down * (1 - np.cos(t))]
    r = np.linspace(arc[-1, 1], np.sqrt(area_ratio), 1500)[1:]
    line = np.c_[arc[-1, 0] + (r - arc[-1, 1]) / np.tan(a), r]
    return np.vstack([_convergent(contraction, inlet_angle, up, inlet_arc, lead), arc, line])


def rannie():
    t = np.linspace(0, np.radians(28), 300)[1:]
    arc = np.c_[np.sin(t), 2 - np.cos(t)]
    s = np.linspace(np.tan(np.radians(28)), np.tan(np.radians(13)), 1500)[1:]
    s0 = np.tan(np.radians(28))
    bell = np.c_[arc[-1, 0] + 16.42 * (s0 - s), arc[-1, 1] + 8.21 * (s0**2 - s**2)]
    return np.vstack([_convergent(1.468**2, 40.0, 1.0, 1.0, 0.0), arc, bell])


def bell(
    area_ratio,
    length_fraction,
    start_angle,
    exit_angle,
    up=1.5,
    down=0.382,
    contraction=4.0,
    inlet_angle=30.0,
    inlet_arc=1.0,
    lead=0.0,
):
    """A parabolic bell whose length is a fraction of the sharp-throated 15 degree cone's."""
    a, b = np.radians([start_angle, exit_angle])
    t = np.linspace(0, a, 300)[1:]
    arc = np.c_[down * np.sin(t), 1 + down * (1 - np.cos(t))]
    n = arc[-1]
    e = np.array([length_fraction * (np.sqrt(area_ratio) - 1) / np.tan(np.radians(15)), np.sqrt(area_ratio)])
    qx = (e[1] - n[1] + n[0] * np.tan(a) - e[0] * np.tan(b)) / (np.tan(a) - np.tan(b))
    q = np.array([qx, n[1] + (qx - n[0]) * np.tan(a)])
    s = np.linspace(0, 1, 1500)[1:, None]
    curve = (1 - s) ** 2 * n + 2 * s * (1 - s) * q + s * s * e
    return np.vstack([_convergent(contraction, inlet_angle, up, inlet_arc, lead), arc, curve])
