"""`list MOLECULE`: what is bundled of it, with sources."""

from workbench.core.molecule import Isotopes, Molecule
from workbench.problem.study.rows.ground_states import with_their_states
from workbench.readers.tables.levels.table import spelling
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.units import in_wavenumbers
from workbench.records.known import KnownRecord, KnownRow
from workbench.reference.levels import bundled_rows, known_ionization


def _note(row: Row) -> str:
    return "; ".join(filter(None, [f"to {row.products}" if row.products else "", row.note]))


def _rows(molecule: Molecule) -> list[Row]:
    """The record has its own place for the ionization energy."""
    rows = with_their_states(bundled_rows([molecule]), [])
    return [row for row in rows if row.kind != "IE" or row.doubtful]


def known_record(name: str) -> KnownRecord:
    molecule = parse_molecule(name)
    ionization_energy, source = known_ionization(molecule) or (None, "")
    levels = [
        KnownRow(
            molecule=spelling(name) if row.isotopes == Isotopes() else row.name,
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
            dipole_D=row.dipole,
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
        ionization_energy=ionization_energy,
        ionization_source=source,
    )
