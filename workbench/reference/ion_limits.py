"""Which fragments a well depth of an ion runs to. The model's are X⁺ (or X⁻) and neutral hydrogens."""

from scipy import constants

from workbench.core.molecule import Atom
from workbench.reference.atoms import ion_energy, ionization


def discharged(atom: Atom) -> Atom:
    """An ion `atom` once it has given one charge to a hydrogen."""
    return Atom(atom.element, atom.charge - (1 if atom.charge > 0 else -1))


def hydrogen_energy(charge: int, mass_number: int = 1) -> float:
    """The energy of hydrogen with this `charge` (H⁺, H or H⁻) above the neutral atom, in eV.

    It goes with the electron's reduced mass, which depends a little on the `mass_number`.
    """
    found = ionization("H" if charge > 0 else "H-")
    assert found
    electron = constants.m_e / constants.m_p
    return charge * found.energy * (1 + electron) / (1 + electron / mass_number)


def other_limit(atom: Atom) -> tuple[str, float | None]:
    """The limit with the charge of an ion `atom` on a hydrogen, and how far that lies above the model's.

    It counts between lowest levels, and is None where an ionization energy is not known.
    """
    step, rest = 1 if atom.charge > 0 else -1, discharged(atom)
    name, ours, theirs = f"{rest} + H{'+' if step > 0 else '-'}", ion_energy(atom), ion_energy(rest)
    return name, None if ours is None or theirs is None else theirs + hydrogen_energy(step) - ours


def is_lower(atom: Atom) -> bool:
    """Whether the ion `atom` would sooner give its charge to a hydrogen."""
    gap = other_limit(atom)[1] if atom.charge else None
    return gap is not None and gap < 0
