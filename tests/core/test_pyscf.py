"""Whole spectra at random integrals, against PySCF's FCI code."""

import fci
import numpy as np
import pytest
from papers import hydride

from workbench.core.geometry import Geometry, directions
from workbench.core.model import Model
from workbench.core.valence.hamiltonian import Valence
from workbench.core.valence.symmetry import group, point_group


@pytest.mark.parametrize("element", ["Be", "B", "C", "N", "O", "F"])
@pytest.mark.parametrize(
    ("hydrogens", "angles"), [(1, ()), (2, (97.0,)), (2, (180.0,)), (3, (104.0,)), (3, (120.0,)), (4, ())]
)
def test_spectra_agree(element, hydrogens, angles):
    system = Valence(hydride(element, hydrogens), Model(atom="slater"))
    random = np.random.default_rng([system.electrons, hydrogens])
    integrals = {name: random.uniform(-3, 3) for name in system.model.integrals(("H",))}
    del integrals["E_top"]  # a projector on one term, which no one- or two-electron operator gives
    name, ours = point_group((hydrogens,), angles), []
    for state in system.states(name):
        energy = system.level(state, Geometry(1.1, angles), system.values(integrals))[0]
        ours += [energy] * round(group(name).characters[state.symmetry][0])
    theirs = fci.spectrum(integrals, system.electrons, directions((hydrogens,), angles))
    assert sorted(ours) == pytest.approx(theirs, abs=1e-9, rel=0)
