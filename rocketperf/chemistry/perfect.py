"""Perfect gases and inert particles, as species like any other."""

import math

from rocketperf.chemistry.mixture import Species, TransportLaw
from rocketperf.chemistry.thermo import GAS_CONSTANT, Fit, constant_cp

_PARTICLE_MOLAR_MASS = 100.0  # Any value serves; it shows only in mole fractions.


def perfect_gas(gamma: float, molar_mass: float, transport: TransportLaw | None) -> Species:
    """Return a species of no elements whose enthalpy is cp T."""
    cp = gamma / (gamma - 1.0) * GAS_CONSTANT
    return Species("gas", {}, molar_mass, Fit([0.0, math.inf], [constant_cp(1.0, cp, cp, 0.0)]), transport=transport)


def inert_particles(specific_heat: float, melting: tuple[float, float, float] | None) -> Species:
    """`melting` is the melting temperature, the latent heat and the solid's specific heat, per kg."""
    cp = specific_heat * _PARTICLE_MOLAR_MASS
    if melting is None:
        fit, phases = Fit([0.0, math.inf], [constant_cp(1.0, cp, cp, 0.0)]), [("particles", math.inf)]
    else:
        at, latent, solid_cp = melting[0], melting[1] * _PARTICLE_MOLAR_MASS, melting[2] * _PARTICLE_MOLAR_MASS
        solid, liquid = (
            constant_cp(at, solid_cp, solid_cp * at, 0.0),
            constant_cp(at, cp, solid_cp * at + latent, latent / at),
        )
        fit, phases = Fit([0.0, at, math.inf], [solid, liquid]), [("particles(s)", at), ("particles(L)", math.inf)]
    return Species("particles", {}, _PARTICLE_MOLAR_MASS, fit, tuple(phases))
