"""A well depth of an ion that runs to H⁺ or H⁻, brought to the model's limit: the atomic ion and neutral hydrogen."""

import re
from dataclasses import replace

from workbench.core.notes import Note
from workbench.errors import InputError, Problems, TableError
from workbench.readers.tables.rows import Row
from workbench.readers.text.typography import plain
from workbench.reference.atoms import fine_structure
from workbench.reference.ion_limits import discharged, other_limit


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
                    text = f"{row}: its {row.kind} to {row.products} is converted to {row.molecule.atom} + H."
                    notes.append(row.remark("converted-limit", text))
        converted.append(row)
    return converted
