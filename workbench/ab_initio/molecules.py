"""What all methods share: PySCF's molecule, its basis, a first bond length, and the energy that they hand back."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from pyscf import gto, scf, symm
from pyscf.data.nist import BOHR, HARTREE2EV
from pyscf.data.radii import COVALENT
from pyscf.lib.exceptions import BasisNotFoundError
from scipy.linalg import eigh

from workbench.core.molecule import Atom, Molecule, State
from workbench.errors import InputError

FIRST_RELATIVISTIC_PERIOD = 4  # without relativity, GaH a 3Pi comes out 0.2 eV too low
PSEUDOPOTENTIAL = "cc-pvtz-pp"  # all the -PP bases were made for this one potential
WITHOUT_WEIGHTED_CORE_SETS = ("Be", "Mg")  # they take cc-pCVnZ for cc-pwCVnZ
HYDRIDE_OVER_RADII = 1.05  # X–H bonds are 0 to 9 % longer than the sum of PySCF's covalent radii
WHOLE_ONE_S = 0.97  # of the exact energy of one electron. Even STO-3G has 0.98, and valence bases have up to 0.96
TOTAL = "total"  # the name of the only part of an energy that is no composite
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
    converged: bool = True
    frequencies: tuple[float, ...] = ()  # in cm⁻¹. An imaginary one is negative
    force_constants: tuple[float, ...] = ()  # as in `Parts`
    kink: float = 0.0  # how far it lies off its curve, in eV


@dataclass(frozen=True)
class Parts:
    """What PySCF gave for one state at one geometry, before any of it is added up."""

    state: str
    root: int
    hartree: dict[str, float]  # by the name of each part
    converged: bool
    r: float | None = None
    angle: float | None = None
    frequencies: tuple[float, ...] = ()  # in cm⁻¹. An imaginary one is negative
    force_constants: tuple[float, ...] = ()  # between the hydrogens' x, y and z: the lower triangle, in hartree/Å²
    moments: dict[str, dict[str, float]] = field(default_factory=dict)  # by the other state, and then by operator

    @property
    def molecular_state(self) -> State:
        """The state, where it is a molecule's."""
        return State(int(self.state[0]), self.state[1:], self.root)


class _Hydrogen(Atom):
    """Hydrogen as a central atom, which no valence model takes."""

    period = electrons = 1


class _Dihydrogen(Molecule):
    def __str__(self) -> str:
        return "H2"


H2: Molecule = _Dihydrogen(_Hydrogen("H"), ("H",))


@dataclass(frozen=True)
class Basis:
    """The names of two basis sets, without -PP: that is added for the atoms that need it."""

    central: str
    hydrogen: str

    @classmethod
    def everywhere(cls, name: str) -> "Basis":
        """A basis with the same set on all atoms."""
        return cls(name, name)


def has_pseudopotential(atom: Atom) -> bool:
    """Whether one stands for the inner core, and so brings in scalar relativity."""
    return atom.period >= FIRST_RELATIVISTIC_PERIOD


def first_length(atom: Atom) -> float:
    """A guess at r_e, in Å. It only places the points of a curve, or starts a search."""
    return round(HYDRIDE_OVER_RADII * BOHR * (COVALENT[gto.charge(atom.element)] + COVALENT[1]), 2)


@cache
def _shells(name: str, element: str) -> list[object]:
    try:
        return gto.basis.load(name, element)
    except (BasisNotFoundError, KeyError):
        raise InputError(
            f"PySCF has no basis {name} for {element}. Name one such as aug-cc-pVTZ or cc-pVDZ. From period 4 on, its "
            f"-PP form is taken, so it must have one."
        ) from None


def _name_for(atom: Atom, name: str) -> str:
    if atom.element in WITHOUT_WEIGHTED_CORE_SETS:
        return name.replace("pwCV", "pCV")
    return f"{name}-PP" if has_pseudopotential(atom) else name


def _with_symmetry(mole: gto.Mole, group: str) -> gto.Mole:
    """The `group` on our own axes. Left to itself, PySCF takes a nearly linear XH₂ for linear, and turns it."""
    axes = np.eye(3)[[1, 2, 0]] if group == "Cs" else np.eye(3)  # the mirror plane of Cs is yz
    mole.symmetry = mole.topgroup = mole.groupname = group
    mole._symm_orig, mole._symm_axes = np.zeros(3), axes
    mole.symm_orb, mole.irrep_id = symm.symm_adapted_basis(mole, group, np.zeros(3), axes)
    mole.irrep_name = [symm.irrep_id2name(group, irrep) for irrep in mole.irrep_id]
    return mole


def build(
    atom: Atom | None,
    hydrogens: Iterable[Iterable[float]],
    multiplicity: int,
    basis: Basis,
    group: str = "",
) -> gto.Mole:
    """The atom at the origin, with hydrogens at these places (Å). With a point `group`, orbitals keep its symmetry."""
    centres = [("H", tuple(place)) for place in hydrogens]
    shells, potentials = {"H": _shells(basis.hydrogen, "H")}, {}
    if atom:
        centres.insert(0, (atom.element, (0, 0, 0)))
        if atom.element not in shells:  # both atoms of H₂ take the hydrogen's
            shells[atom.element] = _shells(_name_for(atom, basis.central), atom.element)
        if has_pseudopotential(atom):
            potentials[atom.element] = PSEUDOPOTENTIAL
    charge = atom.charge if atom else 0
    mole = gto.M(atom=centres, basis=shells, ecp=potentials, charge=charge, spin=multiplicity - 1, verbose=0)
    return _with_symmetry(mole, group) if group else mole


def lacks_its_core(atom: Atom, basis: Basis) -> bool:
    """Whether a `basis` was made for a pseudopotential that this `atom` does not get, and so cannot hold a 1s."""
    if has_pseudopotential(atom):
        return False
    mole = build(atom, [], 1 + atom.electrons % 2, basis)
    one_s = eigh(scf.hf.get_hcore(mole), mole.intor("int1e_ovlp"), eigvals_only=True)[0]
    return bool(one_s > -WHOLE_ONE_S * gto.charge(atom.element) ** 2 / 2)


def hydrogen_energy(basis: Basis, relativistic: bool = False) -> float:
    """The hydrogen atom, in hartree. With one electron, Hartree–Fock is exact in its basis."""
    plain = scf.UHF(build(None, [np.zeros(3)], 2, basis))
    return float((plain.sfx2c1e() if relativistic else plain).kernel())


def beyond_quadruple(triple: float, quadruple: float, power: int) -> float:
    """What is left from a quadruple-zeta energy to the limit, if its error falls as this `power` of the zeta."""
    return (quadruple - triple) / ((4 / 3) ** power - 1)
