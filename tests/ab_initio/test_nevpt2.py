"""Curves by NEVPT2, and the composite on top of them."""

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, fit
from pyscf import scf

import workbench
from workbench.ab_initio.curves import kinks, nevpt2, nevpt2_cbs
from workbench.ab_initio.curves.mean_field import basis_labels, hamiltonian, irreps
from workbench.ab_initio.molecules import HARTREE, TOTAL, Basis, Computed, first_length, hydrogen_energy
from workbench.core.molecule import Atom

SMALL = Basis.everywhere("cc-pVDZ")


def above_the_atoms(atom, length):
    """Each state of XH at one length, in eV above the ground term + H."""
    atoms = nevpt2.atom_terms(atom, SMALL)[0].hartree[TOTAL] + hydrogen_energy(SMALL)
    return {(p.state, p.root): HARTREE * (p.hartree[TOTAL] - atoms) for p in nevpt2.curves(atom, SMALL, (length,))}


def test_fluorines_hole_is_in_2s_and_not_in_1s():
    ground, promoted = (term.hartree[TOTAL] for term in nevpt2.atom_terms(Atom("F"), SMALL))
    assert HARTREE * (promoted - ground) == pytest.approx(21.04, abs=1.5)  # NIST: 169,690 cm-1


def test_the_bundled_table_is_what_the_code_gives():
    table = pd.read_csv(ROOT / "datasets" / "nevpt2.csv", comment="#").set_index(["molecule", "state", "root", "r"])
    for point in nevpt2.curves(Atom("B"), Basis.everywhere("aug-cc-pVTZ"), (2.1,))[:3]:  # the low states
        bundled = table["energy (hartree)"].sort_index()["BH", point.state, point.root, point.r]
        assert point.hartree[TOTAL] == pytest.approx(bundled, abs=2e-5)


def test_the_bundled_composite_meets_every_sharp_measurement_with_nothing_fitted():
    names = pd.read_csv(ROOT / "datasets" / "nevpt2-cbs.csv", comment="#").dropna(subset="r").molecule.unique()
    recipe = fit("atlas").recipe | {"baseline": "nevpt2-cbs", "molecules": list(names), "integrals": {}}
    recipe |= {"data": "p-block", "minima": [], "minima_integrals": {}}
    rows = workbench.fit(recipe).observations.query("fit and uncertainty < 0.0201")
    assert len(rows) >= 32
    assert rows.residual.abs().max() < 0.1  # one atomic term with the wrong orbitals costs several eV


def test_coulomb_and_exchange_are_those_of_pyscf_for_any_density():
    field = hamiltonian(nevpt2.diatomic(Atom("C"), 1.0, SMALL))
    irrep = irreps(basis_labels(field.mol)[:, 1])
    any_density = np.random.default_rng(1).normal(size=(2, len(irrep), len(irrep)))
    symmetric = (any_density + any_density.swapaxes(1, 2)) * (irrep[:, None] == irrep)
    for density in (symmetric, any_density):
        assert np.allclose(field.get_jk(field.mol, density), scf.hf.get_jk(field.mol, density, hermi=0))


def test_a_heavy_ground_state_has_no_hump():
    # At 4.4 Å only dispersion is left, which attracts. With s mixed into the d shell, the energy was +0.16 eV.
    assert -0.03 < above_the_atoms(Atom("Te"), 2.5)["2Pi", 1] < 0


def test_the_states_of_a_cation_end_on_limits_of_either_charge():
    ion, neutral = (nevpt2.atom_terms(Atom("N", charge), SMALL)[0].hartree[TOTAL] for charge in (1, 0))
    far = above_the_atoms(Atom("N", 1), 5.5)
    assert far["2Pi", 1] == pytest.approx(0, abs=0.03)
    assert far["4Sigma-", 1] == pytest.approx(HARTREE * (neutral - ion - hydrogen_energy(SMALL)), abs=0.03)


def test_a_kink_is_marked_and_a_smooth_curve_is_not():
    r = 1.1 * np.array(sorted(nevpt2.LENGTHS))
    morse = 4 * (1 - np.exp(-2 * (r - 1.1))) ** 2

    def sizes(energies):
        points = [Computed("CH", "2Pi", 1, e / HARTREE, x) for x, e in zip(r, energies, strict=True)]
        return [point.kink for point in kinks.marked(points)]

    assert not any(sizes(morse))
    assert sizes(morse + 0.3 * (r == r[6])) == pytest.approx(0.3 * (r == r[6]), abs=0.01)


@pytest.mark.composite
def test_the_parts_of_ch():
    # At 1.2 Å, in hartree, from separate PySCF scripts that share no code with ours: T, Q, and relativity.
    expected = {
        "2Pi": (-38.43555, -38.44782, -0.01451),
        "4Sigma-": (-38.40850, -38.41960, -0.01435),
        "2Delta": (-38.32677, -38.33988, -0.01435),
    }
    found = {parts.state: parts.hartree for parts in nevpt2_cbs.parts_at(Atom("C"), 1.2 / first_length(Atom("C")))}
    for state, values in expected.items():
        each = found[state]
        totals = [each[f"CASSCF {zeta}"] + each[f"second order {zeta}"] for zeta in "TQ"]
        assert [*totals, each["relativity"]] == pytest.approx(values, abs=1e-4)
