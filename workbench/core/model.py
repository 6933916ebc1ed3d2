"""The choice of model, and the names of its integrals."""

from dataclasses import dataclass, field

import numpy as np

from workbench.core.atom import SLATER
from workbench.core.molecule import LIGANDS

METHODS = ("pairing", "configuration", "resonance", "orbitals")

# Each kind of ligand has its own of these. Hydrogen's bear the plain name, chlorine's end in _Cl.
BOND = ("K", "K_s", "K_sigma", "J_s", "J_s_sigma", "J_sigma", "J_pi")
ORBITAL_BOND = ("W_H", "Q_s", "Q_sigma", "T_s", "T_sigma", "C_s", "C_sigma", "C_pi", "D")
ORBITAL_LEVELS = ("W_s", "W_p")
BETWEEN_HYDROGENS = ("K_HH", "J_HH")

# Where a free integral starts, and how far the seeded starts stray. Round figures near Stehn's and Voge's values.
TYPICAL = {
    "K": (-2.0, 0.5), "K_s": (0.0, 0.5), "K_sigma": (0.0, 0.3),
    "J_s": (-2.0, 0.5), "J_s_sigma": (-1.5, 0.6), "J_sigma": (-2.2, 0.5), "J_pi": (0.7, 0.2),
    "K_HH": (-0.1, 0.1), "J_HH": (-1.0, 0.3),
    "I_sp": (8.0, 1.0), "F0_ss": (0.0, 1.0), "F0_sp": (0.0, 1.0), "F0_pp": (0.0, 1.0),
    "G1": (2.2, 0.4), "F2": (0.2, 0.04),
    "W_s": (-1.0, 0.5), "W_p": (0.0, 0.5), "W_H": (0.0, 0.5), "Q_s": (0.4, 0.2), "Q_sigma": (1.0, 0.3),
    "T_s": (0.05, 0.03), "T_sigma": (0.05, 0.03), "C_s": (0.05, 0.05), "C_sigma": (0.1, 0.05), "C_pi": (0.05, 0.05),
    "D": (0.05, 0.05),
}  # fmt: skip
# Their sign follows the phase of an orbital, so energies are often even in them and stationary at 0.
PHASED = ("J_s_sigma", "Q_s", "Q_sigma")


def for_ligand(name: str, kind: str) -> str:
    return f"W_{kind}" if name == "W_H" else name if kind == "H" else f"{name}_{kind}"


# Every integral that a recipe may name, with the plain name of its family.
INTEGRALS = {name: name for name in TYPICAL} | {
    for_ligand(name, kind): name for kind in LIGANDS for name in BOND + ORBITAL_BOND
}


def typical(name: str) -> tuple[float, float]:
    return TYPICAL[INTEGRALS[name]]


@dataclass(frozen=True)
class Morse:
    """The potential curve of H₂."""

    D: float = 4.7484
    a: float = 1.9442
    r0: float = 0.74144

    def __call__(self, distance: float) -> float:
        decay = np.exp(-self.a * (distance - self.r0))
        return float(self.D * (decay**2 - 2 * decay))


@dataclass(frozen=True)
class Model:
    method: str = "resonance"
    atom: str = "observed"
    promotion: bool = True
    deep_s: bool = False
    morse: Morse = field(default_factory=Morse)

    @property
    def uses_measured_terms(self) -> bool:
        return self.method != "orbitals" and self.atom != "slater"

    def integrals(self, kinds: tuple[str, ...]) -> tuple[str, ...]:
        """Those that the model has for these kinds of ligand."""
        if self.method == "orbitals":
            return ORBITAL_LEVELS + tuple(for_ligand(name, kind) for kind in kinds for name in ORBITAL_BOND)
        bonds = tuple(for_ligand(name, kind) for kind in kinds for name in BOND)
        return (() if self.atom == "observed" else SLATER) + bonds + BETWEEN_HYDROGENS

    def __str__(self) -> str:
        if self.method == "orbitals":
            return "orbitals, deep s" if self.deep_s else "orbitals"
        kept = " without promotion" if self.method == "resonance" and not self.promotion else ""
        return f"{self.method}{kept}, {self.atom} atom"
