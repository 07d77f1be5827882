"""The state of the gas in one stream tube, from what the march conserves.

Those are the area per unit of mass flow a = 1/(ρu), the axial impulse I = u + p a, the radial speed v, and the total
enthalpy. So p/ρ = u (I − u), and the equation of state picks the supersonic u.
"""

import math
from typing import NamedTuple

import numpy as np

from rocketperf.chemistry.rates import Rates, production
from rocketperf.chemistry.thermo import CP, ENTHALPY, GAS_CONSTANT, Thermo, evaluate_thermo
from rocketperf.numerics.jit import Floats, Ints, dot, routine
from rocketperf.numerics.linear import lu_factor, lu_solve

IMPULSE, RADIAL, PRESSURE, AXIAL, PV, GAMMA, TEMPERATURE, SPECIES = range(8)  # A tube's row; its amounts come last.
PATH_PV, PATH_ENERGY, PATH_HEATING, PATH_GAMMA = range(4)
PATH_STEP = 0.025  # in z
MAX_ITERATIONS = 20
_TOLERANCE = 4e-3  # on a Newton step; what is left after it is about its square


class Gas(NamedTuple):
    """Species with rates, of which there may be none; or, in equilibrium, each zone's path."""

    thermo: Thermo
    rates: Rates
    paths: Floats  # (zones, points, 4) at even steps in z; no zones unless in equilibrium
    total_enthalpies: Floats  # (zones,)
    total_pressure: float


class Work(NamedTuple):
    properties: Floats
    concentrations: Floats
    matrix: Floats
    step: Floats
    pivots: Ints


def new_work(gas: Gas, species: int) -> Work:
    size = species + 1
    return Work(
        np.empty((3, len(gas.thermo.limits))),
        np.empty(species),
        np.empty((size, size)),
        np.empty(size),
        np.empty(size, np.int64),
    )


@routine
def equilibrium_state(gas: Gas, zone: int, area: float, tube: Floats) -> bool:
    """Complete `tube`, whose p/ρ is a guess. Off the path, p/ρ is linear in the excess enthalpy that shocks leave."""
    impulse, path = tube[IMPULSE], gas.paths[zone]
    u = 0.5 * (impulse + math.sqrt(impulse * impulse - 4.0 * tube[PV]))
    for _ in range(MAX_ITERATIONS):
        place = math.log(gas.total_pressure * area / (impulse - u)) / PATH_STEP
        if not 0.0 <= place < len(path) - 1:
            return False
        below, above, share = path[int(place)], path[int(place) + 1], place - int(place)
        pv_rise, energy_rise = above[PATH_PV] - below[PATH_PV], above[PATH_ENERGY] - below[PATH_ENERGY]
        heating = below[PATH_HEATING] + share * (above[PATH_HEATING] - below[PATH_HEATING])
        excess = below[PATH_ENERGY] + share * energy_rise - 0.5 * (u * u + tube[RADIAL] ** 2)
        miss = u * (impulse - u) - below[PATH_PV] - share * pv_rise - heating * excess
        slope = impulse - (2.0 - heating) * u - (pv_rise + heating * energy_rise) / (PATH_STEP * (impulse - u))
        if not slope < 0.0:
            return False
        u = min(u - miss / slope, 0.5 * (u + impulse))
        if abs(miss / slope) < 1e-6 * (impulse - u):
            tube[AXIAL], tube[PRESSURE], tube[PV] = u, (impulse - u) / area, u * (impulse - u)
            tube[GAMMA] = below[PATH_GAMMA] + share * (above[PATH_GAMMA] - below[PATH_GAMMA])
            return u * u > tube[GAMMA] * tube[PV]
    return False


@routine
def reacting_state(gas: Gas, work: Work, zone: int, area: float, length: float, known: Floats, tube: Floats) -> bool:
    """Complete `tube`, whose temperature and amounts are guesses, so that Y = known + length · ω a."""
    moles, matrix, step, impulse = tube[SPECIES:], work.matrix, work.step, tube[IMPULSE]
    n, reacting, change = moles.size, len(gas.rates.layout) > 0, np.inf
    enthalpy, cp = work.properties[ENTHALPY], work.properties[CP]
    for _ in range(MAX_ITERATIONS):
        t, total = tube[TEMPERATURE], 0.0
        for j in range(n):
            total += moles[j]
        pv = GAS_CONSTANT * total * t
        u = 0.5 * (impulse + math.sqrt(impulse * impulse - 4.0 * pv))
        if change < _TOLERANCE:
            tube[AXIAL], tube[PRESSURE], tube[PV] = u, (impulse - u) / area, pv
            tube[GAMMA] = 1.0 / (1.0 - total / dot(moles, cp))
            return u * u > tube[GAMMA] * pv
        evaluate_thermo(gas.thermo, t, work.properties)
        slowing = pv / (2.0 * u - impulse)  # −∂u/∂ln(pv)
        shortfall = (
            gas.total_enthalpies[zone] - GAS_CONSTANT * t * dot(moles, enthalpy) - 0.5 * (u * u + tube[RADIAL] ** 2)
        )
        by_temperature = GAS_CONSTANT * dot(moles, cp) - u * slowing / t
        if not by_temperature > 0.0:
            return False
        step[n], change = shortfall / by_temperature, 0.0
        if reacting:
            density = 1.0 / (u * area)
            for j in range(n):
                work.concentrations[j] = density * moles[j]
            production(gas.rates, work.properties, t, work.concentrations, step, matrix)
            for j in range(n):
                row = matrix[j]
                compressed = length * area * dot(work.concentrations, row) * slowing / u
                for k in range(n):
                    row[k] = -length / u * row[k] - compressed / total
                row[j] += 1.0
                row[n] = -length * area * row[n] - compressed / t
                step[j] = known[j] - moles[j] + length * area * step[j]
                matrix[n, j] = (GAS_CONSTANT * t * enthalpy[j] - u * slowing / total) / by_temperature
            matrix[n, n] = 1.0
            lu_factor(matrix, n + 1, work.pivots)
            lu_solve(matrix, n + 1, work.pivots, step)
            for j in range(n):
                change += abs(step[j]) / (abs(moles[j]) + 0.05 * total)
                moles[j] += step[j]
        change += 2.0 * abs(step[n]) / t
        tube[TEMPERATURE] = max(t + step[n], 0.3 * t)
    return False
