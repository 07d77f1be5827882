"""What a solver returns."""

import math
from typing import Any

from rocketperf import units
from rocketperf.case.case import Case
from rocketperf.results.flow import ParticleProfile, Profile, Station
from rocketperf.results.record import Field, Measure, Record, derived
from rocketperf.units import STANDARD_GRAVITY, si
from rocketperf.version import __version__


class ReactantUsed(Record):
    """A reactant with the values that the run used."""

    name = Field[str]("Reactant")
    formula = Field[str]("Formula")
    mass_fraction = Field[float]("Mass fraction")
    temperature = Measure("Temperature", units.TEMPERATURE)
    enthalpy = Measure("Enthalpy", units.SPECIFIC_ENERGY)
    molar_enthalpy = Measure("Molar enthalpy", units.MOLAR_ENERGY)
    source = Field[str]("Source")


class Result(Record):
    """Performance and stations. A field that does not apply to a solver is None."""

    solver = Field[str]("Solver")
    isp_vacuum = Measure("Vacuum Isp", units.TIME)

    @derived("Isp at ambient pressure", units.TIME)
    def isp(self) -> float | None:
        if self.si("isp_vacuum") is None:
            return None
        back_pressure = si(self.case.ambient_pressure, units.PRESSURE) * self._throat_area * self.area_ratio
        return self.si("isp_vacuum") - back_pressure / (self.si("mass_flow") * STANDARD_GRAVITY)

    error_estimate = Measure("Numerical error in Isp", units.TIME)
    c_star = Measure("c*", units.SPEED)

    @derived("Thrust coefficient")
    def thrust_coefficient(self) -> float | None:
        return self.si("isp") and self.si("isp") * STANDARD_GRAVITY / self.si("c_star")

    @derived("Thrust", units.FORCE)
    def thrust(self) -> float | None:
        return self.si("isp") and self.si("isp") * STANDARD_GRAVITY * self.si("mass_flow")

    @derived("Mass flow", units.MASS_FLOW)
    def mass_flow(self) -> float:
        return self.chamber.si("pressure") * self._throat_area / self.si("c_star")

    discharge_coefficient = Field[float]("Discharge coefficient")
    area_ratio = Field[float]("Area ratio")
    mixture_ratio = Field[float | None]("Mixture ratio")
    chamber = Field[Station]("Chamber")
    throat = Field[Station]("Throat")
    exit = Field[Station]("Exit")
    profile = Field[Profile]("Along the nozzle")
    reactants = Field[tuple[ReactantUsed, ...]]("Reactants")
    warnings = Field[tuple[str, ...]]("Warnings")
    case = Field[Case]("Case")
    options = Field[Any]("Solver options")
    mechanism = Field[str]("Mechanism")
    mechanism_hash = Field[str]("Mechanism hash")

    @derived("rocketperf version")
    def version(self) -> str:
        return __version__

    @property
    def wall(self) -> Profile:
        """The flow along the wall. In one dimension that is the profile."""
        return self.profile

    @property
    def _throat_area(self) -> float:
        return math.pi * self.case.nozzle.scale**2

    def __repr__(self) -> str:
        isp = "" if self.isp_vacuum is None else f", vacuum Isp {self.si('isp_vacuum'):.2f} s"
        return f"{type(self).__name__}({self.solver}{isp}, c* {self.si('c_star'):.1f} m/s)"


class IsentropicResult(Result):
    """Equilibrium or frozen flow."""

    injector = Field[Station | None]("Injector face")
    """Of a finite-area chamber. `chamber` is then the stagnation state at the nozzle inlet."""
    stations = Field[tuple[Station, ...]]("Further stations")
    """Those that the options ask for: by pressure ratio, subsonic area ratio and area ratio, in that order."""


class KineticResult(Result):
    """Finite-rate flow. Its limits are on its own species, with any condensed mass fixed and without lag."""

    isp_vacuum_equilibrium = Measure("Equilibrium limit", units.TIME)
    isp_vacuum_frozen = Measure("Frozen limit", units.TIME)
    isp_vacuum_full_equilibrium = Measure("Equilibrium of all NASA's species", units.TIME)

    @derived("Kinetic loss", units.TIME)
    def kinetic_loss(self) -> float:
        return self.si("isp_vacuum_equilibrium") - self.si("isp_vacuum")

    effort = Field[dict[str, int]]("Solver effort")


class TwoPhaseResult(KineticResult):
    """Flow with lagging particles."""

    isp_vacuum_no_lag = Measure("Vacuum Isp without lag", units.TIME)
    c_star_no_lag = Measure("c* without lag", units.SPEED)

    @derived("Kinetic loss", units.TIME)
    def kinetic_loss(self) -> float:
        return self.si("isp_vacuum_equilibrium") - self.si("isp_vacuum_no_lag")

    @derived("Lag loss", units.TIME)
    def lag_loss(self) -> float:
        return self.si("isp_vacuum_no_lag") - self.si("isp_vacuum")

    mass_transfer_loss = Measure("Left out with mass transfer", units.TIME)
    """Full equilibrium less the no-lag equilibrium limit, in which nothing condenses or evaporates."""
    particles = Field[tuple[ParticleProfile, ...]]("Particle groups")
