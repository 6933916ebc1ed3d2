"""The pages of a molecule's shape and of the forces behind it."""

import numpy as np

from workbench.core.arrays import Array
from workbench.errors import listed
from workbench.records.forces import ForcesRecord
from workbench.records.shape import ShapeRecord
from workbench.report.pages.page import Page, Text, framed, table
from workbench.report.text import Unit, labelled, state_of

PARTS = {"AD": "atomic dipole", "EC": "exchange", "GC": "gross charge", "EGC": "extended gross charge"}
NO_FORCE = 5e-6  # prints as 0.00000


def _shape_verdict(record: ShapeRecord, unit: Unit) -> str:
    sizes = listed(f"{row.between} {unit(row.angle, row.prediction_error, 'angle')}" for row in record.angles)
    if any(row.prediction_error for row in record.angles):
        sizes += " (± prediction error)"
    lines = [f"Known: {record.known.angle:.1f}° ({record.known.source})."] if record.known else []
    if record.computed:
        lines.append(f"Computed: {record.computed.angle:.1f}° (the baseline {record.computed.source}).")
    whose = "Shape, as the model explains it" if lines else "Shape"  # the best-known angle comes first
    lines.append(f"{whose}: {record.shape}, with {sizes}." if record.shape else "The shape is undetermined.")
    if (barrier := record.barrier) and record.shape not in (None, barrier.shape):
        lines.append(f"Barrier to the {barrier.shape} form: {unit(barrier.above, barrier.stderr)} {unit}.")
    lines.append(f"Model: {record.model}." + (f" Integrals: {record.title}." if record.title else ""))
    return "\n".join(lines)


def shape_page(record: ShapeRecord, unit: Unit, everything: bool = False) -> Page:
    angles = [[row.between, str(row.count), unit(row.angle, row.stderr, "angle")] for row in record.angles]
    body = table("angles", "Angles (± standard error of the fit)", ["between", "how many>", "angle>"], angles)
    hybrids = [["lone hybrid" if h.towards == "lone" else f"towards {h.towards}", f"{h.s:.1%}"] for h in record.hybrids]
    body += table("hybrids", "Orthogonal hybrids at these angles", ["", "s character>"], hybrids)
    if len(record.rivals) > 1:  # one alone is the barrier
        rivals = [[row.shape, unit(row.above, row.stderr)] for row in record.rivals]
        body += table("rivals", f"Rival shapes ({unit})", ["", "above the minimum>"], rivals)
    minima = [
        [row.shape, ", ".join(f"{angle:.1f}°" for angle in row.angles or []), unit(row.above, row.stderr)]
        for row in record.other_minima
    ]
    title = f"Other minima, each within its own symmetry ({unit})"
    body += table("other_minima", title, ["", "angles", "above the lowest>"], minima)
    ionic = [[r.ligands, f"{r.beta * unit.per_ev:.5g}", f"{r.gamma * unit.per_ev:.5g}"] for r in record.near_ionic]
    body += table("near_ionic", f"Near-ionic expansion ({unit})", ["ligands", "β>", "γ>"], ionic)
    return framed(record, f"{record.molecule} {state_of(record)}", _shape_verdict(record, unit), body)


def _direction(record: ForcesRecord, force: Array) -> str:
    if np.linalg.norm(force) < NO_FORCE:
        return "none"
    if record.on != "H":
        return "away from the hydrogens: bends it" if force[2] > 0 else "towards the hydrogens: flattens it"
    inward = force @ np.array(record.centres[1].position) < 0
    return f"{'towards' if inward else 'away from'} {record.centres[0].element}"


def _flat(record: ForcesRecord) -> str:
    return "linear" if len(record.centres) == 3 else "planar"


def _forces_verdict(record: ForcesRecord) -> str:
    bending, rule = record.bending, record.rule
    outcome = "would bend" if bending.sum > 0 else f"would stay {_flat(record)}"
    if bending.borderline:
        outcome = f"is borderline: the force is too small to decide, and only just says that it {outcome}"
    return (
        f"The {_flat(record)} molecule {outcome}. With its bonds tipped by {bending.tilt:g}°, AD + EC + GC is "
        f"{bending.sum:+.5f}.\nThe occupation rule, with D = {rule.D}, says {rule.shape}"
        f"{'; D = 1 is its borderline case' if rule.borderline else ''}."
    )


def _forces(record: ForcesRecord) -> Page:
    vectors = {f"{key}, {PARTS[key]}": np.array(force) for key, force in record.parts.items()}
    for last in ("GC", "EGC"):
        vectors[f"AD + EC + {last}"] = np.sum([record.AD, record.EC, record.parts[last]], axis=0)
    on_hydrogen = record.on == "H"
    rows = [
        [name, f"{np.linalg.norm(force) if on_hydrogen else force[2]:z.5f}", _direction(record, force)]
        for name, force in vectors.items()
    ]
    title = f"Forces on {record.on} (atomic units, per unit nuclear charge)"
    page = table("forces", title, ["", "size>" if on_hydrogen else "along z>", "direction"], rows)
    if record.angle != record.changes[0].angle and not on_hydrogen:
        page.append(Text(f"In the {_flat(record)} molecule they vanish by symmetry."))
    return page


def _changes(record: ForcesRecord) -> Page:
    rows = [
        [
            row.molecule,
            row.change,
            *(f"{force:z.5f}" for force in (row.AD, row.EC, row.sum, row.difference)),
            "borderline" if row.borderline else row.shape,
        ]
        for row in record.changes
    ]
    element, frozen = record.centres[0].element, record.changes[0].angle
    title = f"Changes of state: the force on {element}, with the orbitals frozen at {frozen:.2f}°"
    p = "; p: the p orbital out of the plane" if _flat(record) == "linear" else ""
    return [
        *table("changes", title, ["", "", "AD>", "EC>", "sum>", "change>", "shape"], rows),
        Text(f"lone: the lone hybrid{p}. sum: AD + EC + GC."),
        Text("These forces give signs and trends. Their zero is not the bond angle; for that, see workbench shape."),
    ]


def forces_page(record: ForcesRecord, unit: Unit, everything: bool = False) -> Page:
    title = f"{record.molecule} {labelled(record.state)} at {record.r:g} Å and {record.angle:g}°"
    return framed(record, title, _forces_verdict(record), _forces(record) + _changes(record))
