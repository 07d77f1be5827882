"""What a solver is."""

from typing import ClassVar

from rocketperf.case.case import Case
from rocketperf.case.model import Model
from rocketperf.chemistry.solution import Solution
from rocketperf.results.performance import Result


class Solver(Model):
    """A frozen model of a solver's options, with one method."""

    name: ClassVar[str] = "custom"

    def solve(self, case: Case, gas: Solution | None = None) -> Result:
        """Solve the case. `gas` is a `cantera.Solution` that takes the place of the case's mechanism."""
        raise NotImplementedError(f"{type(self).__name__} must define solve(case, gas).")
