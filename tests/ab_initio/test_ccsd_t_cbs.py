"""The composite for minima: geometries, frequencies and totals."""

import re

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, one
from pyscf import gto
from pyscf.data import elements
from scipy import constants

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


BUNDLED = pd.read_csv(ROOT / "datasets" / "ccsd-t-cbs.csv", comment="#").dropna(subset="r")


def frequencies(line, hydrogens):
    """From the table's force constants, for hydrogens of these masses. The lowest are translations and rotations."""
    size = 3 * len(hydrogens)
    lower = np.zeros((size, size))
    lower[np.tril_indices(size)] = line["force constants (hartree/angstrom2)"].split()
    relative = np.hstack([-np.tile(np.eye(3), (len(hydrogens), 1)), np.eye(size)])  # each hydrogen, from the atom
    hessian = relative.T @ (lower + np.tril(lower, -1).T) @ relative
    element = re.match("[A-Z][a-z]?", line["molecule"])[0]
    masses = np.repeat([elements.COMMON_ISOTOPE_MASSES[gto.charge(element)], *hydrogens], 3)
    squares = np.linalg.eigvalsh(hessian / np.sqrt(np.outer(masses, masses)))[::-1]
    unit = np.sqrt(constants.value("Hartree energy") / constants.atomic_mass) / constants.angstrom
    return np.sqrt(np.abs(squares)) * unit / (200 * np.pi * constants.c)


def test_the_force_constants_of_every_state_give_its_frequencies():
    assert BUNDLED.doubtful.isna().all()
    for line in BUNDLED.to_dict("records"):
        listed = np.array(line["frequencies (cm-1)"].split(), float)
        count = 1 if line["molecule"] == "H2" else len(parse_molecule(line["molecule"]).ligands)
        assert frequencies(line, [1.007825] * count)[: len(listed)] == pytest.approx(listed, abs=3), line["molecule"]


def test_a_deuterides_frequencies_follow():
    methane = one(BUNDLED, molecule="CH4")
    light, heavy = (frequencies(methane, [mass] * 4)[:9] for mass in (1.007825, 2.014102))
    # Teller and Redlich's product rule: √2 for each of A₁ and E, and for F₂ with the molecule's masses, three times.
    ratio, whole = 2.014102 / 1.007825, (12 + 4 * 1.007825) / (12 + 4 * 2.014102)
    assert np.prod(light / heavy) == pytest.approx(ratio**1.5 * (ratio * whole**0.5) ** 3, rel=0.005)


def test_h2_is_computed_and_a_recipe_passes_over_it():
    workbench.compute("H2", "FH", out="t.csv", method="ccsd-t", basis="6-31g")
    assert pd.read_csv("t.csv", comment="#").molecule.tolist() == ["H", "H2", "F", "FH"]
    assert workbench.fit({"baseline": "t.csv"}).molecules.formula.tolist() == ["FH"]
    with pytest.raises(workbench.InputError, match="For H2, use --method ccsd-t"):
        workbench.compute("H2", out="u.csv", method="nevpt2")
