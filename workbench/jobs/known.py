"""`list MOLECULE`: what is bundled of it, with sources."""

from workbench.core.molecule import Molecule
from workbench.problem.study.rows.ground_states import with_their_states
from workbench.readers.tables.levels.table import spelling
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.units import in_wavenumbers
from workbench.records.known import KnownRecord, KnownRow
from workbench.reference.atoms import ionization
from workbench.reference.levels import bundled_rows


def _note(row: Row) -> str:
    return "; ".join(filter(None, [f"to {row.products}" if row.products else "", row.note]))


def _rows(molecule: Molecule) -> list[Row]:
    """A molecule's rows in p-block, and those in heats that say more.

    The record has its own place for the ionization energy.
    """
    rows = bundled_rows([molecule])
    said = {(row.state, row.kind, row.value) for row in rows}
    further = with_their_states(bundled_rows([molecule], "heats"), [])
    repeats = "IE" if ionization(molecule) else None
    return rows + [row for row in further if (row.state, row.kind, row.value) not in said and row.kind != repeats]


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
            omega_e_cm=in_wavenumbers(row.well.omega_e),
            omega_e_x_e_cm=in_wavenumbers(row.well.omega_e_x_e),
            delta_G_cm=in_wavenumbers(row.well.delta_G),
            B_e_cm=in_wavenumbers(row.well.B_e),
            B0_cm=in_wavenumbers(row.well.B0),
            r0=row.well.r0,
            A_cm=in_wavenumbers(row.A),
            spin_spin_cm=in_wavenumbers(row.well.spin_spin),
            fit=row.fitted,
            source=row.source,
            note=_note(row),
        )
        for row in _rows(molecule)
    ]
    return KnownRecord(
        warnings=[],
        notes=[],
        molecule=spelling(name),
        levels=levels,
        ionization_energy=ion.energy if ion else None,
        ionization_source=ion.source if ion else "",
    )
