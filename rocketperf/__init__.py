"""The specific impulse that a rocket engine really delivers."""

from rocketperf.case.case import Case, Zone
from rocketperf.case.case_file import bundled_cases, load_case
from rocketperf.case.nozzles import BellNozzle, ConicalNozzle, ContourNozzle
from rocketperf.case.particles import Particles, SizeDistribution, SizeGroup
from rocketperf.case.propellants import PerfectGas, Propellants, Reactant
from rocketperf.chemistry.mechanisms import bundled_mechanisms, load_mechanism
from rocketperf.errors import (
    ConvergenceError,
    GeometryError,
    InputError,
    MechanismError,
    PropellantError,
    RocketPerfError,
    UnitError,
    UnsupportedError,
)
from rocketperf.results.field import FlowField, Shock
from rocketperf.results.flow import ParticleProfile, Profile, Station
from rocketperf.results.performance import (
    CharacteristicsResult,
    IsentropicResult,
    KineticResult,
    Result,
    TransonicResult,
    TwoPhaseResult,
)
from rocketperf.solvers.base import Solver
from rocketperf.solvers.moc.solver import Characteristics
from rocketperf.solvers.one_d.finite_rate import Kinetic1D, TwoPhase1D
from rocketperf.solvers.one_d.isentropic import Equilibrium1D, Frozen1D
from rocketperf.solvers.one_d.perturbation import LagPerturbation
from rocketperf.solvers.registry import solve
from rocketperf.solvers.transonic.solver import Transonic
from rocketperf.units import ureg
from rocketperf.version import __version__

__all__ = [
    "BellNozzle",
    "Case",
    "Characteristics",
    "CharacteristicsResult",
    "ConicalNozzle",
    "ContourNozzle",
    "ConvergenceError",
    "Equilibrium1D",
    "FlowField",
    "Frozen1D",
    "GeometryError",
    "InputError",
    "IsentropicResult",
    "Kinetic1D",
    "KineticResult",
    "LagPerturbation",
    "MechanismError",
    "ParticleProfile",
    "Particles",
    "PerfectGas",
    "Profile",
    "PropellantError",
    "Propellants",
    "Reactant",
    "Result",
    "RocketPerfError",
    "Shock",
    "SizeDistribution",
    "SizeGroup",
    "Solver",
    "Station",
    "Transonic",
    "TransonicResult",
    "TwoPhase1D",
    "TwoPhaseResult",
    "UnitError",
    "UnsupportedError",
    "Zone",
    "__version__",
    "bundled_cases",
    "bundled_mechanisms",
    "load_case",
    "load_mechanism",
    "solve",
    "ureg",
]
