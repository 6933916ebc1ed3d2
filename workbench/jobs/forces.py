"""`forces`: those in one XH₂ or XH₃ at its geometry, when it is nearly flat, and after a change of state."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.core.arrays import Array
from workbench.core.forces.density import default_density, hydride
from workbench.core.forces.shape_rule import BORDERLINE, TILT, occupation_rule, shape_word, tilted_angle
from workbench.core.forces.split import forces_on, pictorial_forces
from workbench.core.geometry import FLAT
from workbench.core.molecule import Atom, Molecule
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, listed
from workbench.readers.sources import open_source
from workbench.readers.tables.levels.table import read_levels, spelling
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.labels import parse_label
from workbench.records.forces import AlongZ, AtAngle, Bending, Change, ForcesRecord, Nucleus, Rule

Occupation = tuple[int, ...]
CURVE_POINTS = 31
ORBITALS = ("lone hybrid", "out-of-plane p")
# By hydrogens and by the electrons outside the bonds: each state's occupation, with the usual ground state first.
STATES: dict[tuple[int, int], dict[str, Occupation]] = {
    (2, 0): {"1A1": (0, 0)},
    (2, 1): {"2A1": (1, 0), "2B1": (0, 1)},
    (2, 2): {"1A1": (2, 0), "3B1": (1, 1), "1B1": (1, 1), "(2)1A1": (0, 2)},
    (2, 3): {"2B1": (2, 1), "2A1": (1, 2)},
    (2, 4): {"1A1": (2, 2)},
    (3, 0): {"1A1": (0,), "1A1'": (0,)},
    (3, 1): {"2A1": (1,), "2A2''": (1,)},
    (3, 2): {"1A1": (2,), "1A1'": (2,)},
}
ON_HYDROGEN = (
    "Forces on hydrogen: the split into AD, EC and GC does not hold for a hydrogen at bonding distance, and in so "
    "small a basis the forces on the nuclei need not add to zero."
)


def _state(molecule: Molecule, text: str | None, bundled: list[str]) -> tuple[str, Occupation]:
    count = len(molecule.ligands)
    states = STATES.get((count, molecule.atom.electrons - count)) if molecule.is_hydride else None
    if states is None:
        raise InputError(
            f"{molecule} has no default density: that needs XH2 or XH3, with one electron of X for each bond and at "
            f"most an octet. From Python, forces_on takes any molecule with a density of your own."
        )
    if text is None:
        name = bundled[0] if bundled else next(iter(states))
    else:
        label = parse_label(text)
        name = str(replace(label, letter="", root=None if label.root == 1 else label.root))
    if name not in states:
        raise InputError(f"{molecule} has no state {text} in the default density. Choose {listed(states, 'or')}.")
    return name, states[name]


def _along_z(molecule: Molecule, r: float, angle: float, occupation: Occupation) -> AlongZ:
    centres = hydride(molecule.atom.element, len(molecule.ligands), r, angle)
    parts = [float(force[2]) for force in pictorial_forces(centres, default_density(centres, angle, occupation))]
    ad, ec, gc, total = _rounded([*parts, sum(parts)])
    return AlongZ(AD=ad, EC=ec, GC=gc, sum=total)


def _rounded(forces: Array | list[float], digits: int = 12) -> list[float]:
    """The `forces`, rounded so that what vanishes by symmetry is 0."""
    return (np.round(forces, digits) + 0.0).tolist()


def _neighbours(occupation: Occupation) -> Iterator[tuple[str, int, Occupation]]:
    """Each one-electron change: its name, the charge it adds, and the occupation after it."""
    steps = np.eye(len(occupation), dtype=int)
    short = ("lone", "p")
    changes = [(f"ionise {name}", 1, -step) for name, step in zip(short, steps, strict=False)]
    changes.append(("as it is", 0, 0 * steps[0]))
    if len(occupation) == 2:
        changes += [(f"{short[1 - k]} to {short[k]}", 0, steps[k] - steps[1 - k]) for k in (0, 1)]
    changes += [(f"attach {name}", -1, step) for name, step in zip(short, steps, strict=False)]
    for name, charge, step in changes:
        after = tuple((step + occupation).tolist())
        if all(0 <= n <= 2 for n in after):
            yield name, charge, after


def _bending(molecule: Molecule, r: float, occupation: Occupation) -> Bending:
    count = len(molecule.ligands)
    forces = _along_z(molecule, r, tilted_angle(count), occupation)
    shape = shape_word(count, forces.sum > 0)
    return Bending(**vars(forces), tilt=TILT, shape=shape, borderline=abs(forces.sum) < BORDERLINE)


def _changes(name: str, molecule: Molecule, r: float, angle: float, occupation: Occupation) -> Iterator[Change]:
    """Geometry and orbitals are frozen (Eq. 15). The forces are linear in the density, so ΔF is a difference."""
    if angle == FLAT[len(molecule.ligands)]:  # there every force vanishes by symmetry, so show them at the tilt
        angle = tilted_angle(len(molecule.ligands))
    before, uncharged = _along_z(molecule, r, angle, occupation), re.sub(r"(\^\d)?[-+⁺⁻]+$", "", spelling(name))
    for change, charge, after in _neighbours(occupation):
        forces, bending = _along_z(molecule, r, angle, after), _bending(molecule, r, after)
        yield Change(
            **vars(forces),
            change=change,
            molecule=uncharged + str(Atom("", molecule.atom.charge + charge)),
            occupation=list(after),
            angle=angle,
            difference=forces.sum - before.sum,
            shape=bending.shape,
            borderline=bending.borderline,
        )


def _geometry(
    name: str, rows: list[Row], label: str, r: float | None, angle: float | None
) -> tuple[float, float, Row | None]:
    """The bond length and the angle, and the bundled row that gave what the user did not."""
    row, flat = None, FLAT[len(parse_molecule(name).ligands)]
    if r is None or angle is None:
        if not rows:
            raise InputError(f"no geometry of {name} is bundled. Give --r in angstrom and --angle in degrees.")
        row = next((row for row in rows if row.state.label == label), rows[0])
        r, angle = row.r if r is None else r, float(row.angle or 0) if angle is None else angle
    if r is None or not (0.5 <= r <= 5 and 90 <= angle <= flat):
        raise InputError(
            f"r must be 0.5 to 5 angstrom, and the angle 90 to {flat:g} degrees, as hybrids allow no other."
        )
    return r, angle, row


def _notes(molecule: Molecule, label: str, chosen: bool, lender: Row | None, on_hydrogen: bool) -> Iterator[Note]:
    count = len(molecule.ligands)
    states = STATES[count, molecule.atom.electrons - count]
    if not chosen and molecule.atom.electrons == 4 and count == 2:
        yield Note("default-state", f"This is the state {label}. For another, give --state 1A1, 3B1 or 1B1.")
    if lender and (lender.molecule != molecule or states.get(lender.state.label) != states[label]):
        yield Note("borrowed-geometry", f"The geometry is that of {lender}, as none is bundled for this state.")
    if not on_hydrogen:
        yield Note("forces-on-hydrogen", f"{ON_HYDROGEN} So they are shown only on request (--on H).")


def _warnings(atom: Atom, on_hydrogen: bool) -> Iterator[Note]:
    if on_hydrogen:
        yield Note("forces-on-hydrogen", ON_HYDROGEN)
    if atom.period > 2:
        text = f"Hydrides of heavier atoms such as {atom.element} bend sooner than either the force or the rule says."
        yield Note("heavy-atom", text)


def forces_record(name: str, r: float | None, angle: float | None, state: str | None, on: str | None) -> ForcesRecord:
    """The forces `on` one nucleus of the molecule `name`, in a `state`, at the bond length `r` and this `angle`."""
    molecule = parse_molecule(name)
    element, count = molecule.atom.element, len(molecule.ligands)
    neutral = replace(molecule, atom=Atom(element))
    rows = read_levels(open_source("geometries", None, "datasets"), Problems(), [], {neutral})
    label, occupation = _state(molecule, state, [row.state.label for row in rows if molecule == neutral])
    r, angle, lender = _geometry(name, rows, label, r, angle)
    if on not in (None, element, "H"):
        raise InputError(f"{name} has no nucleus {on}. Choose {element} or H.")
    centres = hydride(element, count, r, angle)
    forces = forces_on(centres, default_density(centres, angle, occupation), int(on == "H"))
    notes = list(_notes(molecule, label, state is not None, lender, on == "H"))
    angles = np.linspace(90, FLAT[count], CURVE_POINTS).tolist()
    return ForcesRecord(
        warnings=[*_warnings(molecule.atom, on == "H"), *notes],
        notes=notes,
        molecule=spelling(name),
        state=label,
        occupation=dict(zip(ORBITALS, occupation, strict=False)),
        r=r,
        angle=angle,
        on=on or element,
        centres=[Nucleus(centre.element, [float(x) for x in centre.position]) for centre in centres],
        AD=_rounded(forces.AD),
        EC=_rounded(forces.EC),
        GC=_rounded(forces.GC),
        EGC=_rounded(forces.EGC, 6),  # as far as its grid is accurate
        bending=_bending(molecule, r, occupation),
        rule=Rule(D=occupation[0], shape=occupation_rule(count, occupation[0]), borderline=occupation[0] == 1),
        changes=list(_changes(name, molecule, r, angle, occupation)),
        curve=[AtAngle(**vars(_along_z(molecule, r, each, occupation)), angle=each) for each in angles],
    )
