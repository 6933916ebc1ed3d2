"""`list MOLECULE`: what is bundled of it, with sources."""

from workbench.readers.tables.levels import spelling
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.units import in_wavenumbers
from workbench.records.known import KnownRecord, KnownRow
from workbench.reference.atoms import ionization
from workbench.reference.levels import bundled_rows


def _note(row: Row) -> str:
    return "; ".join(filter(None, [f"to {row.products}" if row.products else "", row.note]))


def known_record(name: str) -> KnownRecord:
    molecule = parse_molecule(name)
    ion = ionization(molecule)
    levels = [
        KnownRow(
            molecule=spelling(name),
            state=row.state.label,
            root=row.state.root,
            letter=row.label.letter,
            omega=row.label.omega,
            kind=row.kind,
            value=row.value,
            uncertainty=row.uncertainty or None,
            r=row.r,
            angle=row.angle if isinstance(row.angle, float) else None,
            omega_e_cm=in_wavenumbers(row.omega_e),
            A_cm=in_wavenumbers(row.A),
            fit=row.fitted,
            source=row.source,
            note=_note(row),
        )
        for row in bundled_rows([molecule])
    ]
    return KnownRecord(
        warnings=[],
        notes=[],
        molecule=spelling(name),
        levels=levels,
        ionization_energy=ion.energy if ion else None,
        ionization_source=ion.source if ion else "",
    )
