"""RODAS4, a linearly implicit stepper of order 4 for stiff and index-1 differential-algebraic systems M y′ = f(x, y).

Hairer and Wanner, Solving Ordinary Differential Equations II, §VI.4. The caller evaluates f, because numba cannot
cache a kernel that takes a function:

    factor_shifted(jacobian, 1 / (GAMMA * h), differential, factors)
    for stage in range(STAGES):
        stage_point(stage, y, increments, point)
        increments[stage] = f(x + NODES[stage] * h, point)
        solve_stage(stage, h, df_dx, differential, factors, increments)

The new y is then point + increments[-1], and increments[-1] estimates the error of the embedded third-order result.
"""

import numpy as np

from rocketperf.numerics.bordered import Bordered, solve_factored
from rocketperf.numerics.jit import Floats, copy_into, routine

STAGES = 6
GAMMA = 0.25
NODES = np.array([0.0, 0.386, 0.21, 0.63, 1.0, 1.0])
_X_WEIGHTS = np.array([0.25, -0.1043, 0.1035, -0.03620000000000023, 0.0, 0.0])
_POINT_WEIGHTS = np.array(
    [
        [0.0, 0.0, 0.0, 0.0, 0.0],
        [1.544, 0.0, 0.0, 0.0, 0.0],
        [0.9466785280815826, 0.2557011698983284, 0.0, 0.0, 0.0],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817, 0.0, 0.0],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 0.0],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1.0],
    ]
)
_COUPLING = np.array(
    [
        [0.0, 0.0, 0.0, 0.0, 0.0],
        [-5.6688, 0.0, 0.0, 0.0, 0.0],
        [-2.430093356833875, -0.2063599157091915, 0.0, 0.0, 0.0],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616, 0.0, 0.0],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160, 0.0],
        [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ]
)


@routine
def stage_point(stage: int, y: Floats, increments: Floats, point: Floats) -> None:
    """Write the state at which this stage evaluates f."""
    copy_into(point, y)
    for earlier in range(stage):
        weight = _POINT_WEIGHTS[stage, earlier]
        for i in range(y.size):
            point[i] += weight * increments[earlier, i]


@routine
def solve_stage(stage: int, h: float, df_dx: Floats, differential: int, factors: Bordered, increments: Floats) -> None:
    """Turn `increments[stage]` from the stage's f into its increment."""
    own = increments[stage]
    for i in range(own.size):
        own[i] += h * _X_WEIGHTS[stage] * df_dx[i]
    for earlier in range(stage):
        weight = _COUPLING[stage, earlier] / h
        for i in range(differential):
            own[i] += weight * increments[earlier, i]
        for i in range(len(factors.core), own.size):
            own[i] += weight * increments[earlier, i]
    solve_factored(factors, own)


@routine
def step_factor(error: float) -> float:
    """Return the factor on the step size after a step with this error over tolerance. NaN shrinks it."""
    if not error < 1e3:
        return 0.16
    return min(5.0, 0.9 / max(error, 1e-8) ** 0.25)
