"""H(298.15 K) − H(0), against NASA Glenn's tables."""

import pytest

from workbench.core.molecule import Isotopes
from workbench.readers.text.formulas import find_molecule, parse_atom
from workbench.readers.text.units import IN_EV
from workbench.reference.partitions import increment


@pytest.mark.parametrize(
    ("name", "tabulated"),
    [("C", 6.536), ("O", 6.725), ("N", 6.197), ("Si", 7.550), ("Cl", 6.272), ("N+", 7.117), ("Cl-", 6.197)],
)
def test_an_atom_has_its_fine_structure(name, tabulated):
    assert increment(parse_atom(name), Isotopes()) / IN_EV["kJ/mol"] == pytest.approx(tabulated, abs=0.03)


@pytest.mark.parametrize(
    ("name", "tabulated", "within"),
    [
        ("BH", 8.639, 0.02),  # a rigid rotor lacks 0.01
        ("CH", 8.625, 0.02),
        ("NH", 8.601, 0.02),
        ("OH", 8.813, 0.04),  # the atom's ζ is a tenth above the molecule's A
        ("NH+", 9.495, 0.15),  # a 4Sigma- lies at 500 cm-1 by one estimate, and at 354 by another
        ("CH4", 10.016, 0.03),
        ("NH3", 10.043, 0.04),
        ("CH3", 10.366, 0.15),  # its umbrella mode is far from harmonic
    ],
)
def test_a_hydride(name, tabulated, within):
    assert increment(find_molecule(name), Isotopes()) / IN_EV["kJ/mol"] == pytest.approx(tabulated, abs=within)
