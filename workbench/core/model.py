"""The choice of model."""

from dataclasses import dataclass, field

import numpy as np

from workbench.core.integrals import (
    BETWEEN_HYDROGENS,
    BOND,
    ORBITAL_BOND,
    ORBITAL_LEVELS,
    SHIFTS,
    SLATER,
    TERM_SHIFTS,
    for_ligand,
)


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
    baseline: str = ""  # the name of the computed energies that it corrects
    spin_orbit: bool = False  # the atom's terms are freed of that coupling, and a curve's components have it
    flat_shifts: bool = False  # the shifts of a baseline have no slope at the bond length

    @property
    def uses_measured_terms(self) -> bool:
        """Whether it needs a table of the atom's terms."""
        return self.method != "orbitals" and self.atom != "slater"

    def integrals(self, kinds: tuple[str, ...]) -> tuple[str, ...]:
        """The names of the integrals that the model has for these kinds of ligand."""
        if self.method == "orbitals":
            return ORBITAL_LEVELS + tuple(for_ligand(name, kind) for kind in kinds for name in ORBITAL_BOND)
        if self.baseline:
            return SHIFTS + BOND
        bonds = tuple(for_ligand(name, kind) for kind in kinds for name in BOND)
        return (() if self.atom == "observed" else SLATER) + bonds + BETWEEN_HYDROGENS + TERM_SHIFTS

    def __str__(self) -> str:
        if self.method == "orbitals":
            return "orbitals, deep s" if self.deep_s else "orbitals"
        if self.baseline:
            return f"{self.baseline}, corrected"
        kept = " without promotion" if self.method == "resonance" and not self.promotion else ""
        return f"{self.method}{kept}, {self.atom} atom"
