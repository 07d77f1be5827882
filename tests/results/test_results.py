import json
import pickle

import numpy as np
import pytest
from samples import make_case, perfect_case

import rocketperf as rp


@pytest.mark.parametrize("solver", ["equilibrium", "frozen", "kinetic", "two_phase", "lag_perturbation"])
def test_every_result_is_whole_finite_frozen_and_portable(solver):
    case = rp.load_case("aluminised_motor").with_values({"ambient_pressure": "0.5 bar"})
    result = pickle.loads(pickle.dumps(rp.solve(case, solver)))
    data = json.loads(json.dumps(result.to_dict("US"), allow_nan=False))
    assert data["c_star"] == {"value": pytest.approx(result.c_star.m_as("ft/s")), "unit": "ft/s"}
    assert (data["solver"], data["version"], len(data["mechanism_hash"])) == (solver, rp.__version__, 16)
    assert rp.Case.model_validate(data["case"]) == case

    exit_area = np.pi * result.exit.r**2
    vacuum_thrust = result.isp_vacuum * result.mass_flow * rp.ureg.standard_gravity
    assert result.thrust.m_as("lbf") == pytest.approx((vacuum_thrust - case.ambient_pressure * exit_area).m_as("lbf"))
    assert result.thrust.m_as("N") == pytest.approx(
        (result.thrust_coefficient * case.chamber_pressure * exit_area / 12).m_as("N")
    )
    for station in (result.chamber, result.throat, result.exit):
        assert sum(station.mole_fractions.values()) == pytest.approx(1)
        assert 0.2 < station.prandtl_equilibrium < 1
        assert station.molar_mass_gas < station.molar_mass_mixture
    assert result.wall.pressure.shape == result.profile.viscosity.shape == result.profile.mole_fractions["HCL"].shape
    with pytest.raises(AttributeError, match="cannot be changed"):
        result.isp_vacuum = 0
    with pytest.raises(ValueError, match="read-only"):
        result.profile.temperature.magnitude[0] = 0


def test_a_perfect_gas_has_the_transport_it_was_given():
    station = rp.solve(perfect_case(), "frozen").exit
    assert station.si("viscosity") == pytest.approx(8e-5 * (station.si("temperature") / 3000) ** 0.6)
    assert station.prandtl_frozen == pytest.approx(0.74)
    assert (
        rp.solve(perfect_case().with_values({"propellants.perfect_gas.viscosity": None}), "frozen").exit.viscosity
        is None
    )


def test_a_users_own_solver_plugs_in():
    class Derated(rp.Solver):
        factor: float = 0.9

        def solve(self, case, gas=None):
            return self.factor * rp.solve(case, "frozen", gas).isp_vacuum

    assert rp.solve(make_case(), Derated(factor=0.5)) == 0.5 * rp.solve(make_case(), "frozen").isp_vacuum
