"""The minimum, the force constants and the harmonic frequencies of a state of XH to XH₄, by B3LYP.

All hydrogens are alike, so a geometry is a bond length and a tilt, and the Hessian follows from moving one hydrogen.
"""

from dataclasses import dataclass, replace

import numpy as np
from pyscf import dft, gto
from pyscf.data import elements
from pyscf.data.nist import BOHR
from pyscf.hessian.thermo import harmonic_analysis
from scipy.optimize import minimize
from scipy.spatial.transform import Rotation

from workbench.ab_initio.minima.configurations import (
    FIRST_TILT,
    FLAT_TILT,
    Determinant,
    held_to,
    is_unrestricted,
    towards,
)
from workbench.ab_initio.molecules import Basis, build, first_length
from workbench.core.arrays import Array
from workbench.core.geometry import FLAT
from workbench.core.molecule import Atom, Molecule

COMPACT = Basis.everywhere("cc-pVTZ")
DIFFUSE = Basis("aug-cc-pVTZ", "cc-pVTZ")  # for anions
# Together these halve the cost, and move a zero-point energy by less than 0.001 eV.
FITTING_BASIS, GRID = "def2-universal-jkfit", 2
STEP = 0.01  # Å, for differences of gradients
# The search runs on the length in Å and the tilt in units of this many degrees, in which a bend is about as stiff.
TILT_UNIT = 120.0
FLAT_ENOUGH = 1e-4  # hartree per unit: the length is then right to 0.0002 Å, and the angle of a soft bend to 0.5°


@dataclass(frozen=True)
class Minimum:
    r: float
    tilt: float  # of each bond from the flat molecule, in degrees
    converged: bool


@dataclass(frozen=True)
class Vibrations:
    frequencies: tuple[float, ...]  # in cm⁻¹, from the highest down. An imaginary one is negative
    force_constants: tuple[float, ...]  # between the hydrogens' x, y and z: the lower triangle, in hartree/Å²
    converged: bool


class _Surface:
    """The energy of one state, and its gradient. Each point starts from the density of the last."""

    def __init__(self, atom: Atom, state: Determinant) -> None:
        self.atom, self.state, self.converged = atom, state, True
        self._densities: dict[Determinant, Array] = {}

    def mole(self, places: Array, state: Determinant) -> gto.Mole:
        group = {1: "C2v", 2: "Cs"}.get(len(places), "")
        return build(self.atom, places, state.multiplicity, DIFFUSE if self.atom.charge < 0 else COMPACT, group)

    def _of_determinant(self, places: Array, state: Determinant) -> tuple[float, Array]:
        mole = self.mole(places, state)
        field = held_to((dft.UKS if is_unrestricted(state) else dft.RKS)(mole, xc="b3lyp"), self.atom, state)
        field = field.density_fit(FITTING_BASIS)
        field.grids.level = GRID
        field.run(self._densities.get(state), conv_tol=1e-8, conv_check=False)
        self._densities[state] = field.make_rdm1()
        self.converged &= bool(field.converged)
        gradient = field.nuc_grad_method()  # its kernel would look for the symmetry again, on PySCF's own axes
        return float(field.e_tot), (gradient.grad_elec() + gradient.grad_nuc()) / BOHR

    def __call__(self, places: Array) -> tuple[float, Array]:
        """The energy in hartree, and its gradient in hartree/Å for each atom, with the hydrogens at these `places`."""
        energy, gradient = self._of_determinant(places, self.state)
        if self.state.multiplicity == 1 and is_unrestricted(self.state):  # that determinant is half triplet
            triplet = self._of_determinant(places, replace(self.state, label="3" + self.state.label[1:]))
            return 2 * energy - triplet[0], 2 * gradient - triplet[1]
        return energy, gradient


def _search(surface: _Surface, count: int) -> tuple[float, float, bool]:
    """The length and the tilt of the minimum, and whether it was found."""

    def energy_and_slopes(q: Array) -> tuple[float, Array]:
        r, tilt = q[0], abs(q[1]) * TILT_UNIT
        energy, gradient = surface(r * towards(count, tilt))
        turning = r * (towards(count, tilt + 1e-4) - towards(count, tilt)) / 1e-4
        by_tilt = np.sum(gradient[1:] * turning) * TILT_UNIT * np.sign(q[1])
        return energy, np.array([np.sum(gradient[1:] * towards(count, tilt)), by_tilt])

    start = np.array([first_length(surface.atom), FIRST_TILT.get(count, 0.0) / TILT_UNIT])
    options = {"gtol": FLAT_ENOUGH, "hess_inv0": np.eye(2) / count, "maxiter": 30}
    found = minimize(energy_and_slopes, start, jac=True, method="BFGS", options=options)
    # The grid's noise can stop the line search just short of the tolerance.
    return float(found.x[0]), abs(float(found.x[1])) * TILT_UNIT, bool(np.abs(found.jac).max() < 10 * FLAT_ENOUGH)


def _rotations(count: int) -> Array:
    """The symmetry operation that takes the first hydrogen to each of them."""
    if count == 4:
        return np.array([np.diag(signs) for signs in np.sign(towards(4, 0.0))])
    return Rotation.from_rotvec(np.outer(-2 * np.pi * np.arange(count) / count, [0, 0, 1])).as_matrix()


def _hessian(surface: _Surface, places: Array, linear: bool) -> Array:
    """(atom, atom, 3, 3), in hartree/Å². XH moves along its bond alone, and XH₂ in its plane."""
    count = len(places)
    of_first = np.zeros((count + 1, 3, 3))  # (atom, direction of the move, direction of the force)
    for axis in range(3)[-count:]:
        move = np.zeros_like(places)
        move[0, axis] = STEP
        of_first[:, axis] = (surface(places + move)[1] - surface(places - move)[1]) / (2 * STEP)
    if linear:  # the bend out of the plane is taken to be like that in it
        of_first[:, 0, 0] = of_first[:, 2, 2]
    hessian = np.zeros((count + 1, count + 1, 3, 3))
    for hydrogen, turn in enumerate(_rotations(count), 1):
        images = 1 + np.argmax(places @ turn.T @ places.T, axis=1)
        hessian[hydrogen, [0, *images]] = turn @ of_first @ turn.T
    hessian[0] = -hessian[1:].sum(axis=0)  # moving all atoms alike changes no force
    return (hessian + hessian.transpose(1, 0, 3, 2)) / 2


def minimum(molecule: Molecule, state: Determinant) -> Minimum:
    """The B3LYP minimum of one `state`."""
    count, surface = len(molecule.ligands), _Surface(molecule.atom, state)
    r, tilt, found = _search(surface, count)
    return Minimum(r, tilt if count in FLAT and tilt >= FLAT_TILT else 0.0, found and surface.converged)


def vibrations(molecule: Molecule, state: Determinant, r: float, tilt: float) -> Vibrations:
    """The force constants of a `state` at its minimum, and the frequencies of the commonest isotopes."""
    count, surface = len(molecule.ligands), _Surface(molecule.atom, state)
    places = r * towards(count, tilt)
    hessian = _hessian(surface, places, linear=count == 2 and tilt < FLAT_TILT)
    mole = build(molecule.atom, places, state.multiplicity, COMPACT)
    masses = np.array([elements.COMMON_ISOTOPE_MASSES[gto.charge(symbol)] for symbol in mole.elements])
    frequencies = harmonic_analysis(mole, hessian * BOHR**2, imaginary_freq=False, mass=masses)["freq_wavenumber"]
    of_hydrogens = hessian[1:, 1:].transpose(0, 2, 1, 3).reshape(3 * count, 3 * count)
    lower_triangle = of_hydrogens[np.tril_indices(3 * count)].round(8)
    highest_first = sorted(frequencies.tolist(), reverse=True)
    return Vibrations(tuple(highest_first), tuple(lower_triangle.tolist()), surface.converged)
