"""The two-electron part of a state's own spin–orbit element, from the valence electrons of its CASSCF vector.

    −α²/2 Σ_i≠j (r_ij × p_i)_z / r_ij³ (s_i + 2 s_j)_z        (Breit and Pauli)

The measured ζ holds this for the free atom's term. A bond changes it by up to a tenth of ζ in period 2, and in σπ² ²Δ,
where the spin is in one orbital and the angular momentum in another, it is most of the coupling. From period 4 on it
is a thousandth of ζ, and the orbitals of a pseudopotential could not give it.
"""

from dataclasses import replace

import numpy as np
from pyscf import fci, gto
from pyscf.data.nist import ALPHA

from workbench.ab_initio.curves import averages, nevpt2
from workbench.ab_initio.curves.axial_determinants import Vector, occupations
from workbench.ab_initio.curves.full_ci import casscf_vector
from workbench.ab_initio.curves.orbitals import Orbitals, to_definite_m, transformed, with_twins
from workbench.ab_initio.molecules import Basis, Parts
from workbench.core.molecule import Atom

SPIN_OTHER_ORBIT = "spin-other-orbit"


def element(mole: gto.Mole, orbitals: Orbitals, vector: Vector) -> float:
    """Its mean in a `vector`, in hartree. Only the s and p functions are taken, as the others are a small part."""
    small, has_s_or_p = mole.copy(), mole._bas[:, gto.ANG_OF] <= 1
    small._bas = mole._bas[has_s_or_p]
    active = orbitals.of_active_space[np.repeat(has_s_or_p, np.diff(mole.ao_loc))]
    active = active @ to_definite_m(np.array(vector.determinants.m))
    integrals = transformed(-1j * small.intor("int2e_p1vxp1", comp=3)[2], active)
    electrons = vector.determinants.electrons
    by_strings = np.zeros([len(occupations(orbitals.active, each)) for each in electrons])
    by_strings[vector.determinants.strings] = vector.coefficients
    both_up, up_down, both_down = fci.direct_spin1.make_rdm12s(by_strings, orbitals.active, electrons)[1]
    spins = 1.5 * (both_up - both_down) + 0.5 * (up_down.transpose(2, 3, 0, 1) - up_down)
    return float(-(ALPHA**2) / 2 * np.sum(integrals.real * spins))


def molecule_parts(atom: Atom, lengths: tuple[float, ...], basis: Basis) -> list[Parts]:
    """That of each of the `composite_states` of XH that has both Λ and S, at these `lengths`."""
    average, found = averages.low_average(atom.electrons), []
    way_in = nevpt2.way_in(*lengths)
    states = [state for state in averages.composite_states(atom.electrons) if state.Lambda and state.spin]
    for length, (reference,) in zip(way_in, nevpt2.inward(atom, [average], basis, way_in), strict=True):
        mole, r = reference.field.mol, float(nevpt2.distance(atom, length))
        reference = replace(reference, orbitals=with_twins(mole, reference.orbitals))
        for state in states if length in lengths else ():
            mean = element(mole, reference.orbitals, casscf_vector(reference, averages.components(state)[0]))
            found.append(Parts(state.label, state.root, {SPIN_OTHER_ORBIT: mean}, reference.converged, r))
    return found
