"""XH to XH₄ by frozen-core CCSD(T), on UHF for open shells, each state at its own optimized geometry.

It serves the lowest state of a symmetry, where one determinant describes it. A state is chosen by how many of its
valence electrons of each spin lie in the p orbitals that have a node at every hydrogen.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from pyscf import cc, gto, mp, scf

from workbench.ab_initio.molecules import NOT_CONVERGED, Basis, Computed, build, first_length
from workbench.core import atom as free_atom
from workbench.core.arrays import Array
from workbench.core.geometry import FLAT, angle_between, directions
from workbench.core.molecule import Atom, Molecule
from workbench.errors import InputError

METHOD = "frozen-core CCSD(T)"
BASIS = "cc-pVTZ"
STEPS = np.array([0.01, 1.0])  # Å and degrees, for derivatives
LONGEST_MOVE = 12.0  # steps
SETTLED = 1.5  # steps: over a shorter move, the parabola is right to 0.0001 eV
MOST_MOVES = 12
LEAST_TILT = 0.1  # degrees: PySCF would turn an exactly linear XH₂ onto other axes
FIRST_TILT = {2: 35.0, 3: 20.0}  # of each bond from the flat molecule, in degrees
Spins = tuple[int, int]


@dataclass(frozen=True)
class Determinant:
    label: str
    across: tuple[Spins, ...] = ()  # electrons (α, β) in π_x and π_y of XH, or in the out-of-plane p of XH₂
    flat_label: str = ""  # of a planar XH₃


EMPTY, ONE, PAIR = (0, 0), (1, 0), (1, 1)
# By hydrogens, and by the atom's valence electrons that are left over from the bonds.
DETERMINANTS = {
    (1, 1): [Determinant("2Sigma+", (EMPTY, EMPTY))],
    (1, 2): [Determinant("1Sigma+", (EMPTY, EMPTY)), Determinant("3Pi", (ONE, EMPTY))],
    (1, 3): [Determinant("2Pi", (ONE, EMPTY)), Determinant("4Sigma-", (ONE, ONE))],
    (1, 4): [Determinant("3Sigma-", (ONE, ONE)), Determinant("3Pi", (PAIR, ONE))],
    (1, 5): [Determinant("2Pi", (PAIR, ONE)), Determinant("2Sigma+", (PAIR, PAIR))],
    (1, 6): [Determinant("1Sigma+", (PAIR, PAIR))],
    (2, 0): [Determinant("1A1", (EMPTY,))],
    (2, 1): [Determinant("2A1", (EMPTY,)), Determinant("2B1", (ONE,))],
    (2, 2): [Determinant("1A1", (EMPTY,)), Determinant("3B1", (ONE,))],
    (2, 3): [Determinant("2B1", (ONE,)), Determinant("2A1", (PAIR,))],
    (2, 4): [Determinant("1A1", (PAIR,))],
    (3, 0): [Determinant("1A1", flat_label="1A1'")],
    (3, 1): [Determinant("2A1", flat_label="2A2''")],
    (3, 2): [Determinant("1A1", flat_label="1A1'")],
    (4, 0): [Determinant("1A1")],
}


def determinants(molecule: Molecule) -> list[Determinant]:
    """The states of this molecule that the method can take."""
    count = len(molecule.ligands)
    if (count, molecule.atom.electrons - count) not in DETERMINANTS:
        raise InputError(
            f"CCSD(T) cannot take {molecule}: that needs one electron of {molecule.atom} for each bond, and at most "
            f"an octet. Leave it out."
        )
    return DETERMINANTS[count, molecule.atom.electrons - count]


def _field(mole: gto.Mole, occupied: dict[str, Spins]) -> scf.hf.SCF:
    field = scf.UHF(mole) if mole.spin else scf.RHF(mole)
    field.irrep_nelec = {name: spins if mole.spin else sum(spins) for name, spins in occupied.items()}
    field.chkfile = None
    return field.run(max_cycle=200)


def _ccsd_t(atom: Atom, field: scf.hf.SCF) -> tuple[float, bool]:
    """The energy, and whether it converged."""
    run = cc.CCSD(field, frozen=_core(atom, field.mol)).run(max_cycle=200)
    return float(run.e_tot + run.ccsd_t()), bool(field.converged and run.converged)


def _core(atom: Atom, mole: gto.Mole) -> int:
    return (mole.nelectron - atom.electrons - (mole.natm - 1)) // 2


def _occupations(mole: gto.Mole, core: int, across: tuple[Spins, ...]) -> dict[str, Spins]:
    """Electrons by irrep, with the core's: each p or d shell of the core has one orbital of B1 and one of B2."""
    if not across:
        return {}
    in_core = {1: 0, 5: 1, 9: 2}[core]  # 1s; to 2p; an s, p and d shell outside a pseudopotential
    sizes = {name: orbitals.shape[1] for name, orbitals in zip(mole.irrep_name, mole.symm_orb, strict=True)}
    names = sorted(("B1", "B2"), key=sizes.__getitem__)  # out of the plane, hydrogens add fewer functions
    return {name: (in_core + alpha, in_core + beta) for name, (alpha, beta) in zip(names, across, strict=False)}


def _towards(count: int, tilt: float) -> Array:
    """The bonds' directions. The energy is even in the tilt, so a flat molecule is an ordinary minimum."""
    if count not in FLAT:
        return directions((count,))
    down, azimuth = np.radians(max(abs(tilt), LEAST_TILT)), 2 * np.pi * np.arange(count) / count
    return np.column_stack([np.cos(down) * np.sin(azimuth), np.cos(down) * np.cos(azimuth), [-np.sin(down)] * count])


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


def _optimized(molecule: Molecule, state: Determinant, basis: Basis) -> Computed:
    atom, count = molecule.atom, len(molecule.ligands)
    converged: list[bool] = []

    def field_at(q: Array) -> scf.hf.SCF:
        places = q[0] * _towards(count, q[-1])
        mole = build(atom, places, int(state.label[0]), basis, "C2v" if state.across else False)
        return _field(mole, _occupations(mole, _core(atom, mole), state.across))

    def second_order(q: Array) -> float:
        field = field_at(q)
        return float(mp.MP2(field, frozen=_core(atom, field.mol)).run().e_tot)

    def coupled(q: Array) -> float:
        energy, sound = _ccsd_t(atom, field_at(q))
        converged.append(sound)
        return energy

    start = np.array([first_length(atom), FIRST_TILT[count]] if count in FLAT else [first_length(atom)])
    near = _descend(second_order, start)[0]  # MP2 comes close at a tenth of the cost
    q, lowest, settled = _descend(coupled, near)
    converged.append(settled)
    label, angle = state.label, None
    if count in FLAT and abs(q[1]) < STEPS[1]:
        label, angle = state.flat_label or label, FLAT[count]
    elif count in FLAT:
        angle = angle_between(*_towards(count, q[1])[:2])
    return Computed(str(molecule), label, 1, lowest, float(q[0]), angle, "" if all(converged) else NOT_CONVERGED)


def minima(molecule: Molecule, basis: Basis) -> list[Computed]:
    """Each state that the method can take, at its own minimum."""
    return [_optimized(molecule, state, basis) for state in determinants(molecule)]


def atom_terms(atom: Atom, basis: Basis) -> list[Computed]:
    """The ground term alone, as the others have no single determinant."""
    ground = free_atom.terms(atom.electrons)[0]
    mole = build(atom, [], ground.multiplicity, basis, "D2h")
    energy, converged = _ccsd_t(atom, _field(mole, {}))
    return [Computed(str(atom), str(ground), 1, energy, note="" if converged else NOT_CONVERGED)]
