"""The states of XH to XH₄ that one determinant describes, and how PySCF is held to them.

A state is chosen by how many of its valence electrons of each spin lie in the p orbitals that have a node at every
hydrogen.
"""

from dataclasses import dataclass

import numpy as np
from pyscf import gto, scf

from workbench.core.arrays import Array
from workbench.core.geometry import FLAT, angle_between, directions, fan
from workbench.core.molecule import Atom, Molecule
from workbench.errors import InputError

FLAT_TILT = 1.0  # degrees: with less, a molecule counts as planar or linear
FIRST_TILT = {2: 35.0, 3: 20.0}  # of each bond from the flat molecule, in degrees
Spins = tuple[int, int]


@dataclass(frozen=True)
class Determinant:
    label: str
    across: tuple[Spins, ...] = ()  # electrons (α, β) in π_x and π_y of XH, or in the out-of-plane p of XH₂
    flat_label: str = ""  # of a planar XH₃

    @property
    def multiplicity(self) -> int:
        """2S + 1."""
        return int(self.label[0])


EMPTY, ONE, PAIR = (0, 0), (1, 0), (1, 1)
# By hydrogens, and by the atom's valence electrons that are left over from the bonds.
DETERMINANTS = {
    (1, 0): [Determinant("1Sigma+", (EMPTY, EMPTY))],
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
    """The states of this molecule that one determinant describes. For XH, the ground state comes first."""
    count = len(molecule.ligands)
    if (count, molecule.atom.electrons - count) not in DETERMINANTS:
        raise InputError(
            f"CCSD(T) cannot take {molecule}: that needs one electron of {molecule.atom} for each bond, and at most "
            f"an octet. Leave it out."
        )
    return DETERMINANTS[count, molecule.atom.electrons - count]


def core_orbitals(atom: Atom, mole: gto.Mole) -> int:
    """How many lie below the valence shell of this `atom`, outside any pseudopotential."""
    return (mole.nelectron - atom.electrons - (mole.natm - 1)) // 2


def _occupations(mole: gto.Mole, core: int, across: tuple[Spins, ...]) -> dict[str, Spins]:
    """Electrons by irrep, with the core's. Each p or d shell has one orbital of B1 and one of B2, and d one of A2."""
    if not (across and core):  # H₂ has no core, and its one orbital needs no holding
        return {}
    shells = {1: 0, 5: 1, 9: 2}[core]  # of p and d: in 1s; up to 2p; in an s, p and d shell outside a pseudopotential
    if mole.groupname == "Cs":
        (alpha, beta), odd = across[0], shells + (shells == 2)
        return {'A"': (odd + alpha, odd + beta)}
    return {name: (shells + alpha, shells + beta) for name, (alpha, beta) in zip(("B1", "B2"), across, strict=False)}


def is_unrestricted(state: Determinant) -> bool:
    """Whether its two spins have orbitals of their own."""
    return state.multiplicity > 1 or ONE in state.across


def held_to(field: scf.hf.SCF, atom: Atom, state: Determinant) -> scf.hf.SCF:
    """A mean `field` that has not run yet, with the occupations of this `state`."""
    occupied = _occupations(field.mol, core_orbitals(atom, field.mol), state.across)
    field.irrep_nelec = {name: spins if is_unrestricted(state) else sum(spins) for name, spins in occupied.items()}
    field.chkfile, field.max_cycle = None, 200
    return field


def hartree_fock(
    mole: gto.Mole, atom: Atom, state: Determinant, start: Array | None = None, pure_spin: bool = False
) -> scf.hf.SCF:
    """The Hartree–Fock field of a `state`, from the density `start`. An open shell is unrestricted, or `pure_spin`."""
    open_shell = scf.ROHF if pure_spin else scf.UHF
    return held_to(open_shell(mole) if is_unrestricted(state) else scf.RHF(mole), atom, state).run(start)


def semicanonical(field: scf.hf.SCF) -> scf.hf.SCF:
    """A `field` for perturbation theory: each spin's Fock matrix is diagonal among its full and its empty orbitals."""
    if not isinstance(field, scf.rohf.ROHF):
        return field
    by_spin = field.to_uhf()
    by_spin.mo_energy, by_spin.mo_coeff = by_spin.canonicalize(by_spin.mo_coeff, by_spin.mo_occ)
    return by_spin


def towards(count: int, tilt: float) -> Array:
    """The bonds' directions. The energy is even in the tilt, so a flat molecule is an ordinary minimum."""
    if count not in FLAT:
        return directions((count,))
    down, azimuth = np.radians(abs(tilt)), 2 * np.pi * np.arange(count) / count
    return np.column_stack([np.cos(down) * np.sin(azimuth), np.cos(down) * np.cos(azimuth), [-np.sin(down)] * count])


def tilt_of(count: int, angle: float | None) -> float:
    """The tilt in degrees of so many bonds that enclose this `angle`. XH and XH₄ have no angle, and no tilt."""
    return 0.0 if angle is None else float(np.degrees(np.arcsin(-fan(count, angle)[0, 2])))


def label_and_angle(state: Determinant, count: int, tilt: float) -> tuple[str, float | None]:
    """The label and the bond angle of a `state` whose bonds have this `tilt`. XH and XH₄ have no angle."""
    if count not in FLAT:
        return state.label, None
    if abs(tilt) < FLAT_TILT:
        return state.flat_label or state.label, FLAT[count]
    return state.label, angle_between(*towards(count, tilt)[:2])
