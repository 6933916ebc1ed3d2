"""The forces in one XH₂ or XH₃: at its geometry, when it is nearly flat, and after a change of state."""

import re
from collections.abc import Iterator
from dataclasses import asdict, replace

import numpy as np

from workbench.core.forces.density import default_density, hydride
from workbench.core.forces.shape_rule import BORDERLINE, TILT, occupation_rule, shape_word, tilted_angle
from workbench.core.forces.split import forces_on, pictorial_forces
from workbench.core.geometry import FLAT
from workbench.core.molecule import Atom, Molecule
from workbench.errors import InputError, Problems, listed
from workbench.inputs.sources import open_source
from workbench.inputs.tables.levels import read_levels, spelling
from workbench.inputs.text.formulas import parse_molecule
from workbench.inputs.text.labels import parse_label
from workbench.jobs.fit import FORMAT, Record
from workbench.version import __version__

Occupation = tuple[int, ...]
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
    states = STATES.get((count, molecule.atom.electrons - count)) if molecule.kinds == ("H",) else None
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


def _along_z(element: str, count: int, r: float, angle: float, occupation: Occupation) -> dict[str, float]:
    centres = hydride(element, count, r, angle)
    parts = [float(force[2]) for force in pictorial_forces(centres, default_density(centres, angle, occupation))]
    return {
        key: round(value, 12) + 0.0 for key, value in zip(("AD", "EC", "GC", "sum"), [*parts, sum(parts)], strict=True)
    }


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


def _bending(molecule: Molecule, r: float, occupation: Occupation) -> Record:
    count = len(molecule.ligands)
    forces = _along_z(molecule.atom.element, count, r, tilted_angle(count), occupation)
    return {
        "tilt": TILT,
        **forces,
        "shape": shape_word(count, forces["sum"] > 0),
        "borderline": abs(forces["sum"]) < BORDERLINE,
    }


def _changes(formula: str, molecule: Molecule, r: float, angle: float, occupation: Occupation) -> list[Record]:
    """Geometry and orbitals are frozen (Eq. 15). The forces are linear in the density, so ΔF is a difference."""
    element, count = molecule.atom.element, len(molecule.ligands)
    before, rows = _along_z(element, count, r, angle, occupation), []
    for name, charge, after in _neighbours(occupation):
        forces, bending = _along_z(element, count, r, angle, after), _bending(molecule, r, after)
        ion = formula + str(Atom("", molecule.atom.charge + charge))
        row = {"change": name, "molecule": ion, "occupation": list(after), "angle": angle, **forces}
        rows.append(
            row
            | {
                "difference": forces["sum"] - before["sum"],
                "shape": bending["shape"],
                "borderline": bending["borderline"],
            }
        )
    return rows


def forces_record(name: str, r: float | None, angle: float | None, state: str | None, on: str | None) -> Record:
    molecule, notes = parse_molecule(name), []
    element, count = molecule.atom.element, len(molecule.ligands)
    neutral = replace(molecule, atom=Atom(element))
    rows = read_levels(open_source("geometries", None, "datasets"), Problems(), [], {neutral})
    label, occupation = _state(molecule, state, [row.state.label for row in rows if molecule == neutral])
    if state is None and molecule.atom.electrons == 4 and count == 2:
        notes.append(f"This is the state {label}. For another, give --state 1A1, 3B1 or 1B1.")
    if r is None or angle is None:
        if not rows:
            raise InputError(f"no geometry of {name} is bundled. Give --r in angstrom and --angle in degrees.")
        row = next((row for row in rows if row.state.label == label), rows[0])
        r, angle = row.r if r is None else r, float(row.angle or 0) if angle is None else angle
        if molecule != neutral or STATES[count, molecule.atom.electrons - count].get(row.state.label) != occupation:
            notes.append(f"The geometry is that of {row}, as none is bundled for this state.")
    if r is None or not (0.5 <= r <= 5 and 90 <= angle <= FLAT[count]):
        raise InputError(
            f"r must be 0.5 to 5 angstrom, and the angle 90 to {FLAT[count]:g} degrees, as hybrids allow no other."
        )
    if on not in (None, element, "H"):
        raise InputError(f"{name} has no nucleus {on}. Choose {element} or H.")
    centres = hydride(element, count, r, angle)
    forces = forces_on(centres, default_density(centres, angle, occupation), int(on == "H"))
    warnings = [ON_HYDROGEN] if on == "H" else []
    notes += [] if on == "H" else [f"{ON_HYDROGEN} So they are shown only on request (--on H)."]
    if molecule.atom.period > 2:
        warnings.append(
            f"Hydrides of heavier atoms such as {element} bend sooner than either the force or the rule says."
        )
    angles = np.linspace(90, FLAT[count], 31).tolist()
    return {
        "format": FORMAT,
        "version": __version__,
        "warnings": warnings + notes,
        "notes": notes,
        "molecule": spelling(name),
        "state": label,
        "occupation": dict(zip(ORBITALS, occupation, strict=False)),
        "r": r,
        "angle": angle,
        "on": on or element,
        "centres": [{"element": centre.element, "position": [float(x) for x in centre.position]} for centre in centres],
        **{key: (vector.round(6 if key == "EGC" else 12) + 0.0).tolist() for key, vector in asdict(forces).items()},
        "bending": _bending(molecule, r, occupation),
        "rule": {"D": occupation[0], "shape": occupation_rule(count, occupation[0]), "borderline": occupation[0] == 1},
        # In the flat molecule every force vanishes by symmetry, so there the changes are shown at the tilt.
        "changes": _changes(
            re.sub(r"(\^\d)?[-+⁺⁻]+$", "", spelling(name)),
            molecule,
            r,
            tilted_angle(count) if angle == FLAT[count] else angle,
            occupation,
        ),
        "curve": [{"angle": each, **_along_z(element, count, r, each, occupation)} for each in angles],
    }
