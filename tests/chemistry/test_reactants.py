import pytest
from samples import reference_rows

import rocketperf as rp
from rocketperf.chemistry.elements import parse_formula
from rocketperf.chemistry.nasa import records_by_name
from rocketperf.chemistry.reactants import library, look_up


def only(name, temperature=None):
    ((substance, _),) = look_up(name, temperature)
    return substance


@pytest.mark.parametrize("row", reference_rows("reactants.csv"))
def test_library_matches_the_reference_reactants(row):
    substance = only(row["name"])
    assert substance.composition == parse_formula(row["formula"])
    assert substance.temperature == float(row["temperature_K"])
    assert substance.enthalpy * substance.molar_mass / 1e3 == pytest.approx(
        float(row["enthalpy_J_per_mol"]), rel=2e-5, abs=2
    )


def test_every_alias_and_every_nasa_species_is_a_reactant():
    for name, entry in library().items():
        for alias in entry.get("aliases", ()):
            assert look_up(alias.upper()) == look_up(name)
    for name, record in records_by_name().items():
        assert only(name).composition == record["composition"]


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("rp1", "RP-1"),
        ("Aerozine-50", "A-50"),
        ("o2(l)", "O2(L)"),
        ("AL", "Al"),
        ("HTP90", "90% H2O2"),
        ("mon_3", "MON-3"),
    ],
)
def test_spellings(spelling, name):
    assert look_up(spelling) == look_up(name)


def test_a_suffix_reaches_the_gas_of_a_liquid():
    assert only("H2O(g)").enthalpy - only("H2O").enthalpy == pytest.approx(2.442e6, rel=1e-3)


def test_letter_case_is_asked_for_only_when_it_matters():
    assert only("CO").composition == {"C": 1, "O": 1}
    with pytest.raises(rp.PropellantError, match="CO or Co"):
        look_up("co")


def test_mon_holds_its_nitric_oxide_as_trioxide():
    assert [share for _, share in look_up("MON-25")] == pytest.approx([0.3667, 0.6333], abs=1e-4)


def test_inlet_temperature_changes_the_enthalpy():
    assert only("GH2", 500.0).enthalpy * 2.016 == pytest.approx(5.882e6, rel=1e-3)  # JANAF: 5.882 kJ/mol
    assert only("LOX", 70.0).enthalpy - only("LOX").enthalpy == pytest.approx(-1089e3 / 31.998)
    assert "ideal gas" in only("LCH4", 300.0).warning
    with pytest.raises(rp.PropellantError, match="Give its `enthalpy`"):
        look_up("OF2", 200.0)


@pytest.mark.parametrize(
    ("text", "atoms"),
    [
        ("Al(OH)3", {"Al": 1, "O": 3, "H": 3}),
        ("NH4CLO4", {"N": 1, "H": 4, "Cl": 1, "O": 4}),
        ("C 1 H 1.95 O 0", {"C": 1, "H": 1.95}),
    ],
)
def test_formulas(text, atoms):
    assert parse_formula(text) == atoms


@pytest.mark.parametrize("text", ["", "h2o", "C(H", "CH)2", "Xx2", "C-1", "H0"])
def test_bad_formulas(text):
    with pytest.raises(rp.PropellantError):
        parse_formula(text)
