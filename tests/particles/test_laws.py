import numpy as np
import pytest
from scipy.special import gamma

from rocketperf.particles import laws, sizes

DRAG = {
    "rannie": laws.rannie_drag,
    "quan": lambda reynolds, mach: laws.quan_drag(reynolds, mach, 1.28),
    "henderson": lambda reynolds, mach: laws.henderson_drag(reynolds, mach, 1.28, 1.0),
}
HEAT = [laws.rannie_heat, laws.quan_heat, laws.kavanau_drake_heat]


@pytest.mark.parametrize("law", DRAG.values())
def test_drag_meets_stokes_and_the_standard_curve(law):
    assert law(1e-4, 1e-10) == pytest.approx(1, rel=1e-3)
    assert law(100, 1e-4) * 24 / 100 == pytest.approx(1.09, rel=0.1)


@pytest.mark.parametrize("name", ["rannie", "henderson"])
def test_drag_meets_the_free_molecule_limit(name):
    assert DRAG[name](1e-7, 1e-3) == pytest.approx(1e-4 / 4.58, rel=0.05)  # Rannie's Eq. 66


def test_henderson_is_continuous_and_tends_to_two_when_fast_and_rarefied():
    for mach in (1.0, 1.75):
        assert DRAG["henderson"](50, mach - 1e-9) == pytest.approx(DRAG["henderson"](50, mach + 1e-9))
    assert DRAG["henderson"](1e-6, 300) * 24 / 1e-6 == pytest.approx(2, rel=5e-3)


@pytest.mark.parametrize("law", HEAT)
def test_heat_transfer_meets_conduction_and_the_free_molecule_limit(law):
    assert law(1e-6, 1e-12, 0.74) == pytest.approx(1, rel=1e-3)
    assert law(1e-7, 1e-3, 0.74) == pytest.approx(0.74e-4 / 6.6, rel=0.05)  # Rannie's Eq. 63: 6.35 to 6.92


def test_rannies_drag_at_his_throat():
    assert 1 / laws.rannie_drag(56, 0.0) == pytest.approx(0.303, abs=2e-3)


@pytest.mark.parametrize("count", [5, 8, 50])
def test_quadrature_keeps_the_moments_that_set_the_lag(count):
    diameters, shares = sizes.log_normal(4.0, 1.6, count)
    assert shares.sum() == pytest.approx(1)
    assert shares @ diameters**2 == pytest.approx(16 * np.exp(2 * np.log(1.6) ** 2), rel=1e-3)
    diameters, shares = sizes.rosin_rammler(4.0, 2.5, count)
    assert shares @ diameters**2 == pytest.approx(16 * gamma(1.8), rel=1e-3)


def test_hermsen_gives_the_published_size_for_the_shuttle_booster():
    assert sizes.hermsen_diameter(53.86 * 0.0254, 6e6, 0.00262, 0.35) == pytest.approx(11.68e-6, rel=1e-3)
