"""XH to XH₄ by frozen-core CCSD(T), on UHF for open shells, each state at its own optimized geometry.

It serves the lowest state of a symmetry, where one determinant describes it.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np
from pyscf import cc, mp, scf

from workbench.ab_initio.minima.configurations import (
    FIRST_TILT,
    Determinant,
    core_orbitals,
    hartree_fock,
    label_and_angle,
    towards,
)
from workbench.ab_initio.molecules import TOTAL, Basis, Parts, build, first_length
from workbench.core import atom as free_atom
from workbench.core.arrays import Array
from workbench.core.geometry import FLAT
from workbench.core.molecule import Atom, Molecule

STEPS = np.array([0.01, 1.0])  # Å and degrees, for derivatives
LONGEST_MOVE = 12.0  # steps
SETTLED = 1.5  # steps: over a shorter move, the parabola is right to 0.0001 eV
MOST_MOVES = 12


def _ccsd_t(atom: Atom, field: scf.hf.SCF) -> tuple[float, bool]:
    """The energy, and whether it converged."""
    run = cc.CCSD(field, frozen=core_orbitals(atom, field.mol)).run(max_cycle=200)
    return float(run.e_tot + run.ccsd_t()), bool(field.converged and run.converged)


def _newton_move(energy: Callable[[Array], float], q: Array) -> tuple[Array, float]:
    """The move to the minimum of a parabola through nearby points, in steps, and the energy there."""
    steps, here = np.diag(STEPS[: len(q)]), energy(q)
    up, down = (np.array([energy(q + sign * step) for step in steps]) for sign in (1, -1))
    slope, curvature = (up - down) / 2, np.diag(up + down - 2 * here)
    for i, j in combinations(range(len(q)), 2):
        curvature[i, j] = curvature[j, i] = energy(q + steps[i] + steps[j]) - up[i] - up[j] + here
    sizes, axes = np.linalg.eigh(curvature)
    move = -axes @ (slope @ axes / np.abs(sizes))  # downhill even where the surface curves the wrong way
    move /= max(1.0, float(np.abs(move).max()) / LONGEST_MOVE)
    return move, here + float(slope @ move + move @ curvature @ move / 2)


def _descend(energy: Callable[[Array], float], q: Array) -> tuple[Array, float, bool]:
    """The minimum, the energy there, and whether the search settled."""
    for _ in range(MOST_MOVES):
        move, lowest = _newton_move(energy, q)
        q = q + move * STEPS[: len(q)]
        if np.abs(move).max() < SETTLED:
            return q, lowest, True
    return q, lowest, False


def minimum(molecule: Molecule, state: Determinant, basis: Basis) -> list[Parts]:
    """One `state` at its own minimum."""
    atom, count = molecule.atom, len(molecule.ligands)
    converged: list[bool] = []

    def field_at(q: Array) -> scf.hf.SCF:
        places = q[0] * towards(count, q[-1])
        mole = build(atom, places, state.multiplicity, basis, "C2v" if state.across else "")
        return hartree_fock(mole, atom, state)

    def second_order(q: Array) -> float:
        field = field_at(q)
        return float(mp.MP2(field, frozen=core_orbitals(atom, field.mol)).run().e_tot)

    def coupled(q: Array) -> float:
        energy, sound = _ccsd_t(atom, field_at(q))
        converged.append(sound)
        return energy

    start = np.array([first_length(atom), FIRST_TILT[count]] if count in FLAT else [first_length(atom)])
    near = _descend(second_order, start)[0]  # MP2 comes close at a tenth of the cost
    q, lowest, settled = _descend(coupled, near)
    converged.append(settled)
    label, angle = label_and_angle(state, count, q[-1])
    return [Parts(label, 1, {TOTAL: lowest}, all(converged), float(q[0]), angle)]


def ground_term(atom: Atom, basis: Basis) -> list[Parts]:
    """The other terms have no single determinant."""
    ground = free_atom.terms(atom.electrons)[0]
    mole = build(atom, [], ground.multiplicity, basis, "D2h")
    energy, converged = _ccsd_t(atom, hartree_fock(mole, atom, Determinant(ground.symbol)))
    return [Parts(str(ground), 1, {TOTAL: energy}, converged)]
