"""Drag and heat transfer of a sphere.

`reynolds` and `mach` use the slip speed and the diameter; `temperature_ratio` is the particle's over the gas's.
A drag law returns C_D over Stokes's 24/Re, and a heat law returns Nu over conduction's 2.
"""

import math

from rocketperf.numerics.callback import call_back
from rocketperf.numerics.jit import Floats, routine

DRAG_LAWS = ("stokes", "quan", "rannie", "henderson")
HEAT_LAWS = ("stokes", "quan", "rannie", "kavanau_drake")
STOKES, QUAN, RANNIE, MODERN, USERS = range(5)
REYNOLDS, MACH, GAMMA, TEMPERATURE_RATIO, PRANDTL, ANSWER = range(6)  # The exchange with a user's law.


@routine
def rannie_drag(reynolds: float, mach: float) -> float:
    """Rannie (1962), Eq. 66 and 67. His f_d is the reciprocal."""
    decades = max(math.log10(reynolds) + 0.5, 0.0)
    return 1.0 / (10.0 ** (-0.1025 * decades**2) + 4.58 * mach / reynolds)


@routine
def rannie_heat(reynolds: float, mach: float, prandtl: float) -> float:
    """Rannie (1962), Eq. 64 and 65. His f_h is the reciprocal."""
    decades = max(math.log10(reynolds) + 0.5, 0.0)
    return 1.0 / (10.0 ** (-0.108 * decades**1.86) + 6.35 * mach / (reynolds * prandtl))


@routine
def quan_drag(reynolds: float, mach: float, gamma: float) -> float:
    """The f of Quan's Eq. 5-47.

    ASSUMPTION: the report defines f but prints no formula. This is the standard drag curve times the rarefaction
    factor of Kliegel (1963), whom it cites; that factor is from memory, and was not checked against the paper.
    """
    knudsen = 1.26 * math.sqrt(gamma) * mach / reynolds
    slip = 1.0 + 7.5 * knudsen
    rarefaction = (slip * (1.0 + 2.0 * knudsen) + 1.91 * knudsen**2) / (
        slip * (1.0 + 3.0 * knudsen) + (2.29 + 5.16 * knudsen) * knudsen**2
    )
    return max(1.0 + 0.15 * reynolds**0.687, 0.43 * reynolds / 24.0) * rarefaction


@routine
def quan_heat(reynolds: float, mach: float, prandtl: float) -> float:
    """The g of Quan's Eq. 5-48. ASSUMPTION: the report prints no formula; this is the form of NASA SP-8039."""
    return _kavanau(2.0 + 0.654 * math.sqrt(reynolds) * prandtl ** (1.0 / 3.0), reynolds, mach, prandtl)


@routine
def kavanau_drake_heat(reynolds: float, mach: float, prandtl: float) -> float:
    """Drake's continuum law with Kavanau's correction for rarefaction, as in JAXA-SP-05-035E."""
    return _kavanau(2.0 + 0.459 * reynolds**0.55 * prandtl**0.33, reynolds, mach, prandtl)


@routine
def _kavanau(continuum: float, reynolds: float, mach: float, prandtl: float) -> float:
    return 0.5 * continuum / (1.0 + 3.42 * continuum * mach / (reynolds * prandtl))


@routine
def henderson_drag(reynolds: float, mach: float, gamma: float, temperature_ratio: float) -> float:
    """Henderson, AIAA Journal 14(6), 1976: continuum to free-molecule flow, at any Mach number."""
    supersonic_share = min(max((mach - 1.0) / 0.75, 0.0), 1.0)
    coefficient = 0.0
    if supersonic_share < 1.0:
        m = min(mach, 1.0)
        s, root = m * math.sqrt(0.5 * gamma), math.sqrt(reynolds)
        q = 0.03 * reynolds + 0.48 * root
        jump = (3.65 - 1.53 * temperature_ratio) / (1.0 + 0.353 * temperature_ratio)
        subsonic = 24.0 / (reynolds + s * (4.33 + jump * math.exp(-0.247 * reynolds / s)))
        subsonic += math.exp(-0.5 * m / root) * ((4.5 + 0.38 * q) / (1.0 + q) + 0.1 * m**2 + 0.2 * m**8)
        coefficient += (1.0 - supersonic_share) * (subsonic + 0.6 * s * (1.0 - math.exp(-m / reynolds)))
    if supersonic_share > 0.0:
        m = max(mach, 1.75)
        s, w = m * math.sqrt(0.5 * gamma), 1.86 * math.sqrt(m / reynolds)
        free_molecule = 2.0 + 2.0 / s**2 + 1.058 * math.sqrt(temperature_ratio) / s - 1.0 / s**4
        coefficient += supersonic_share * (0.9 + 0.34 / m**2 + w * free_molecule) / (1.0 + w)
    return coefficient * reynolds / 24.0


@routine
def correction_factors(
    drag_law: int,
    heat_law: int,
    callback: int,
    exchange: Floats,
    reynolds: float,
    mach: float,
    gamma: float,
    temperature_ratio: float,
    prandtl: float,
) -> tuple[float, float]:
    """Return the drag and heat factors of the chosen laws."""
    drag = heat = 1.0
    if callback:
        exchange[REYNOLDS], exchange[MACH], exchange[GAMMA] = reynolds, mach, gamma
        exchange[TEMPERATURE_RATIO], exchange[PRANDTL] = temperature_ratio, prandtl
        call_back(callback)
        drag, heat = exchange[ANSWER], exchange[ANSWER + 1]
    if drag_law == MODERN:
        drag = henderson_drag(reynolds, mach, gamma, temperature_ratio)
    elif drag_law == RANNIE:
        drag = rannie_drag(reynolds, mach)
    elif drag_law == QUAN:
        drag = quan_drag(reynolds, mach, gamma)
    if heat_law == MODERN:
        heat = kavanau_drake_heat(reynolds, mach, prandtl)
    elif heat_law == RANNIE:
        heat = rannie_heat(reynolds, mach, prandtl)
    elif heat_law == QUAN:
        heat = quan_heat(reynolds, mach, prandtl)
    return drag, heat
