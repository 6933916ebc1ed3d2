"""The composite for minima: geometries, frequencies and totals."""

import pandas as pd
import pytest

import workbench
from workbench.ab_initio import table
from workbench.ab_initio.minima import b3lyp
from workbench.ab_initio.minima.configurations import determinants
from workbench.ab_initio.molecules import HARTREE, Computed
from workbench.readers.text.formulas import parse_molecule


def test_an_imaginary_frequency_is_reported_and_not_summed():
    line = table.line_of(Computed("CH2", "1A1", 1, -39.0, 1.1, 180.0, frequencies=(3000.0, 1000.0, -500.0)))
    assert float(line["zpe (eV)"]) == pytest.approx(0.989 * 2000 / 8065.544, abs=1e-4)
    assert line["frequencies (cm-1)"] == "3000 1000 500i"
    assert line["doubtful"] == "yes"
    assert "imaginary" in line["note"]


@pytest.mark.composite
@pytest.mark.parametrize(("name", "state", "zpe"), [("CH2", 1, 0.462), ("NH3", 0, 0.921), ("CH4", 0, 1.200)])
def test_zero_point_energies(name, state, zpe):
    # From separate scripts, which moved every atom and used no symmetry.
    molecule = parse_molecule(name)
    minimum = b3lyp.minimum(molecule, determinants(molecule)[state])
    found = b3lyp.vibrations(molecule, determinants(molecule)[state], minimum.r, minimum.tilt)
    assert len(found.frequencies) == 3 * len(molecule.ligands) - 3
    assert table.zero_point_energy(found.frequencies) == pytest.approx(zpe, abs=0.002)


@pytest.mark.composite
def test_a_molecule_with_a_pseudopotential():
    workbench.compute("HBr", out="t.csv", method="ccsd-t-cbs")
    lines = pd.read_csv("t.csv", comment="#").set_index("molecule")
    energy = HARTREE * lines["energy (hartree)"]
    spin_orbit = 3685.24 / 3 / 8065.544  # Br ²P₃/₂ lies a third of the splitting below its term (NIST)
    d0 = energy["Br"] + energy["H"] - energy["BrH"] - lines["zpe (eV)"]["BrH"] - spin_orbit
    assert d0 == pytest.approx(3.751, abs=0.08)  # from the heats of HBr, Br and H in ATcT 1.112
