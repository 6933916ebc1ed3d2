"""The heats of isotopologues."""

import pytest
from helpers import one, predict
from pytest import approx

import workbench
from workbench.core.molecule import Isotopes
from workbench.readers.text.formulas import isotopes_of
from workbench.readers.text.units import IN_EV

KJ = IN_EV["kJ/mol"]


@pytest.mark.parametrize(
    ("name", "parent", "difference"),
    # ΔfH(298 K) less the parent's, both from the NIST-JANAF tables.
    [("HDO", "H2O", -245.371 + 241.826), ("D2O", "H2O", -249.203 + 241.826), ("OD", "OH", 36.602 - 38.987),
     ("DF", "HF", -275.516 + 272.546)],
)  # fmt: skip
def test_a_deuterides_heat_less_its_parents(name, parent, difference):
    rows = workbench.heats(name, parent).thermochemistry.query("quantity == 'dHf298'").set_index("molecule")
    assert (rows.value[name] - rows.value[parent]) / KJ == approx(difference, abs=0.5)
    assert (rows.standing[name], rows.standing[parent]) == ("predicted", "measured")


@pytest.mark.parametrize(
    ("name", "isotopes"),
    [("SiH3D", Isotopes(None, 2, (1, 1, 1, 2))), ("13CD4", Isotopes(13, 2)), ("HDO", Isotopes(None, 2, (1, 2))),
     ("12C-1H", Isotopes(12)), ("NDT", Isotopes(None, 3, (2, 3)))],
)  # fmt: skip
def test_each_hydrogen_has_its_own_mass(name, isotopes):
    assert isotopes_of(name) == isotopes


def test_the_bond_to_the_lightest_hydrogen_breaks():
    assert one(predict("SiH3D").thermochemistry, quantity="BDE0")["products"] == ["SiH2D", "H"]
    assert one(predict("D2O").thermochemistry, quantity="BDE0")["products"] == ["OD", "D"]


@pytest.mark.parametrize("name", ["BeH2", "MgH", "SbH3", "H2Te"])
def test_every_element_has_both_heats(name):
    assert {"dHf0", "dHf298"} <= set(predict(name).thermochemistry.quantity)
