"""What the particles are made of. Every group is the same blend of the chamber's condensed substances."""

import numpy as np

from rocketperf.chemistry.elements import parse_formula
from rocketperf.chemistry.isentrope import Point
from rocketperf.chemistry.thermo import CP, ENTHALPY, GAS_CONSTANT, tabulate_thermo
from rocketperf.numerics.cubic import Cubic, hermite
from rocketperf.numerics.jit import Floats

ALUMINA = parse_formula("Al2O3")
# kg/m³ at flame temperature. ASSUMPTION: round values, not checked against a source. NASA's data have no densities.
_DENSITIES = {"Al2O3": 2800, "BeO": 2600, "B": 2100, "BN": 2100, "B2O3": 1500, "C": 1800, "K2CO3": 1800, "MgO": 3000}
_OTHER_DENSITY = 2500.0
_SIDE = 1e-9


def blend_density(chamber: Point) -> tuple[float, list[str]]:
    """Return the density of the chamber's condensed matter, and the substances for which it had to be guessed."""
    mixture, volume, guessed = chamber.mixture, 0.0, []
    for substance, moles in zip(mixture.condensed, chamber.moles[mixture.gas_count :], strict=True):
        known = [value for formula, value in _DENSITIES.items() if parse_formula(formula) == substance.composition]
        volume += moles * substance.molar_mass / (known[0] if known else _OTHER_DENSITY)
        if moles > 0.0 and not known:
            guessed.append(substance.name)
    return chamber.condensed_fraction / volume, guessed


def temperature_by_enthalpy(chamber: Point) -> Cubic:
    """Return T against h, per kg of condensed matter. It is flat across each latent heat."""
    mixture = chamber.mixture
    gases, hottest = mixture.gas_count, 1.2 * chamber.temperature
    transitions = {end for substance in mixture.condensed for _, end in substance.phases[:-1] if end < hottest}
    smooth = np.geomspace(20.0, hottest, 70)
    for transition in transitions:
        smooth = smooth[np.abs(smooth / transition - 1.0) > 1e-3]
    temperatures = np.sort([*smooth, *(t * (1.0 + side) for t in transitions for side in (-_SIDE, _SIDE))])
    per_kg = GAS_CONSTANT * chamber.moles[gases:] / chamber.condensed_fraction
    table = tabulate_thermo(mixture.thermo, temperatures)[:, :, gases:] @ per_kg
    enthalpies, slopes = table[:, ENTHALPY] * temperatures, 1.0 / table[:, CP]
    # A transition with next to no latent heat is only a seam between fits.
    kept = np.diff(enthalpies, prepend=-np.inf) > 10.0
    enthalpies, temperatures, slopes = enthalpies[kept], temperatures[kept], slopes[kept]
    sensible = np.diff(temperatures) > 3.0 * _SIDE * temperatures[1:]
    return hermite(enthalpies, temperatures, slopes[:-1] * sensible, slopes[1:] * sensible)


def latent_share(curve: Cubic, enthalpy: Floats) -> Floats:
    """Return how far along its piece of the curve each enthalpy lies: on a plateau, the share that has melted."""
    return np.interp(enthalpy, curve.breaks, np.arange(curve.breaks.size)) % 1.0
