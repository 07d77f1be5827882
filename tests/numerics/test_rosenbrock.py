import numpy as np
import pytest

from rocketperf.numerics import rosenbrock
from rocketperf.numerics.bordered import bordered_zeros, factor_shifted, solve_factored


def integrate(f, jacobian, by_x, y, differential, steps):
    matrix, factors = bordered_zeros(y.size, 0, 1), bordered_zeros(y.size, 0, 1)
    increments, point, h = np.zeros((rosenbrock.STAGES, y.size)), np.zeros(y.size), 1 / steps
    for x in np.arange(steps) * h:
        matrix.core[:] = jacobian(x, y)
        factor_shifted(matrix, 1 / (rosenbrock.GAMMA * h), differential, factors)
        for stage in range(rosenbrock.STAGES):
            rosenbrock.stage_point(stage, y, increments, point)
            increments[stage] = f(x + rosenbrock.NODES[stage] * h, point)
            rosenbrock.solve_stage(stage, h, by_x(x, y), differential, factors, increments)
        y = point + increments[-1]
    return y


def test_fourth_order_on_a_differential_algebraic_system():
    # y' = -2 x z and 0 = y² - z give y = 1/(1 + x²).
    system = (
        lambda x, y: [-2 * x * y[1], y[0] ** 2 - y[1]],
        lambda x, y: [[0, -2 * x], [2 * y[0], -1]],
        lambda x, y: np.array([-2 * y[1], 0]),
    )
    coarse, fine = (np.abs(integrate(*system, np.ones(2), 1, n) - [0.5, 0.25]).max() for n in (16, 32))
    assert np.log2(coarse / fine) > 3.7


def test_long_steps_follow_a_very_stiff_solution():
    rate = 1e12
    system = (
        lambda x, y: -rate * (y - np.cos(x)) - np.sin(x),
        lambda x, y: [[-rate]],
        lambda x, y: np.array([-rate * np.sin(x) - np.cos(x)]),
    )
    assert integrate(*system, np.ones(1), 1, 2)[0] == pytest.approx(np.cos(1), abs=1e-9)


def test_bordered_solve_matches_the_dense_one():
    rng, core, blocks, shared, differential = np.random.default_rng(0), 6, 4, 3, 3
    jacobian, factors = bordered_zeros(core, blocks, shared), bordered_zeros(core, blocks, shared)
    for part in jacobian[:4]:
        part[:] = rng.normal(size=part.shape)
    dense = np.zeros((core + 2 * blocks,) * 2)
    dense[:core, :core] = jacobian.core
    for k in range(blocks):
        own, last = slice(core + 2 * k, core + 2 * k + 2), slice(core - shared, core)
        dense[own, own], dense[own, last], dense[last, own] = (part[k] for part in jacobian[1:4])
    mass = np.diag([1] * differential + [0] * (core - differential) + [1] * 2 * blocks)
    vector = rng.normal(size=len(dense))
    expected = np.linalg.solve(2.5 * mass - dense, vector)
    factor_shifted(jacobian, 2.5, differential, factors)
    solve_factored(factors, vector)
    assert vector == pytest.approx(expected, rel=1e-10)
