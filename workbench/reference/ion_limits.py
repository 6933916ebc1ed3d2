"""Which fragments a well depth of an ion runs to. The model's are X⁺ (or X⁻) and neutral hydrogens."""

import re
from dataclasses import replace

from workbench.core.molecule import Atom
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, TableError
from workbench.readers.tables.rows import Row
from workbench.readers.text.typography import plain
from workbench.reference.atoms import fine_structure, ion_energy, ionization


def discharged(atom: Atom) -> Atom:
    """An ion `atom` once it has given one charge to a hydrogen."""
    return Atom(atom.element, atom.charge - (1 if atom.charge > 0 else -1))


def hydrogen_energy(charge: int) -> float:
    """The energy of hydrogen with this `charge` (H⁺, H or H⁻) above the neutral atom, in eV."""
    found = ionization("H" if charge > 0 else "H-")
    assert found
    return charge * found.energy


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


def _names_a_hydrogen_ion(products: str) -> bool:
    bare = re.sub(r"\(.*?\)|\^", "", plain(products))
    return bool(re.search(r"(?<![A-Za-z])H[-+](?=\s*($|\+))|(?<![A-Za-z])H\+\+", bare))


def _to_our_limit(row: Row) -> Row:
    atom = row.molecule.atom
    name, gap = other_limit(atom)
    if gap is None and row.fitted:
        raise InputError(
            f"{row} parts into {name}, and no ionization energy is bundled that leads from there to {atom} + H. Give "
            f"the well depth to {atom} + H, or set its fit to no."
        )
    if gap is None:
        return replace(row, convertible=False)
    if not row.lowest:
        gap += fine_structure(discharged(atom))[0] - fine_structure(atom)[0]
    return replace(row, value=(row.value or 0.0) + (gap if row.kind == "energy" else -gap))


def to_our_limits(rows: list[Row], problems: Problems, notes: list[Note]) -> list[Row]:
    """The `rows`, with each that runs to H⁺ or H⁻ converted. Faults go into `problems`, and remarks into `notes`."""
    converted = []
    for row in rows:
        from_atoms = row.value is not None and row.kind in ("energy", "De", "D0")
        if from_atoms and row.molecule.atom.charge and _names_a_hydrogen_ion(row.products):
            with problems.at(row.place, TableError):
                row = _to_our_limit(row)
                if row.convertible:
                    notes.append(
                        Note(
                            "converted-limit",
                            f"{row}: its {row.kind} to {row.products} is converted to {row.molecule.atom} + H.",
                            [row.molecule],
                            row.state,
                        )
                    )
        converted.append(row)
    return converted
