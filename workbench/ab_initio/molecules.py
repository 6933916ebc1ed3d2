"""What both methods share: PySCF's molecule, a first bond length, and the energy that they hand back."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from pyscf import gto, scf
from pyscf.data.nist import BOHR, HARTREE2EV
from pyscf.data.radii import COVALENT
from pyscf.lib.exceptions import BasisNotFoundError

from workbench.core.molecule import Atom
from workbench.errors import InputError

FIRST_RELATIVISTIC_PERIOD = 4  # without relativity, GaH a 3Pi comes out 0.2 eV too low
HYDRIDE_OVER_RADII = 1.05  # X–H bonds are 0 to 9 % longer than the sum of PySCF's covalent radii
NOT_CONVERGED = "not converged"
HARTREE = HARTREE2EV


@dataclass(frozen=True)
class Computed:
    """One line of a baseline table."""

    species: str  # a molecule, or a lone atom
    state: str
    root: int
    hartree: float  # the total energy
    r: float | None = None
    angle: float | None = None
    note: str = ""


def first_length(atom: Atom) -> float:
    """A guess at r_e, in Å. It only places the points of a curve, or starts a search."""
    return round(HYDRIDE_OVER_RADII * BOHR * (COVALENT[gto.charge(atom.element)] + COVALENT[1]), 2)


def build(
    atom: Atom | None, hydrogens: Iterable[Iterable[float]], multiplicity: int, basis: str, symmetry: str | bool = False
) -> gto.Mole:
    """The atom at the origin, with hydrogens at these places (Å). A pseudopotential brings in scalar relativity."""
    centres = [("H", tuple(place)) for place in hydrogens]
    bases, potentials = {"H": basis}, {}
    if atom:
        centres.insert(0, (atom.element, (0, 0, 0)))
        bases[atom.element] = basis
        if atom.period >= FIRST_RELATIVISTIC_PERIOD:
            bases[atom.element] = f"{basis}-pp"
            potentials[atom.element] = "cc-pvtz-pp"  # all the -PP bases were made for this one potential
    charge = atom.charge if atom else 0
    try:
        return gto.M(
            atom=centres,
            basis=bases,
            ecp=potentials,
            charge=charge,
            spin=multiplicity - 1,
            symmetry=symmetry,
            verbose=0,
        )
    except (BasisNotFoundError, KeyError):
        raise InputError(
            f"PySCF has no basis {' or '.join(dict.fromkeys(bases.values()))} for {atom or 'H'}. Name one such as "
            f"aug-cc-pVTZ or cc-pVDZ; from period 4 on, it needs a -PP form."
        ) from None


def hydrogen_atom(basis: str) -> Computed:
    """With one electron, Hartree–Fock is exact in its basis."""
    mole = build(None, [np.zeros(3)], 2, basis)
    return Computed("H", "2S", 1, float(scf.UHF(mole).kernel()))
