"""The pages of a molecule's shape and of the forces behind it."""

import numpy as np

from workbench.errors import listed
from workbench.report.page import Page, Text, framed, table
from workbench.report.text import Record, Unit, state_of, term_symbol

PARTS = {"AD": "atomic dipole", "EC": "exchange", "GC": "gross charge", "EGC": "extended gross charge"}


def shape_page(record: Record, unit: Unit, everything: bool = False) -> Page:
    def above(row: Record) -> str:
        return unit(row["above"], row["stderr"])

    name, barrier = f"{record['molecule']} {state_of(record)}", record["barrier"]
    sizes = listed(
        f"{row['between']} {unit(row['angle'], row['prediction_error'], 'angle')}" for row in record["angles"]
    )
    verdict = (
        f"Shape: {record['shape']}, with {sizes}{' (± prediction error)' * ('±' in sizes)}."
        if record["shape"]
        else "These data leave the shape undetermined."
    )
    if barrier and record["shape"] not in (None, barrier["shape"]):
        verdict += f"\nBarrier to the {barrier['shape']} form: {above(barrier)} {unit}."
    angles = [
        [row["between"], str(row["count"]), unit(row["angle"], row["stderr"], "angle")] for row in record["angles"]
    ]
    hybrids = [
        ["lone hybrid" if row["towards"] == "lone" else f"towards {row['towards']}", f"{row['s']:.1%}"]
        for row in record["hybrids"]
    ]
    rivals = [[row["shape"], above(row)] for row in record["rivals"] if len(record["rivals"]) > 1]
    minima = [
        [row["shape"], ", ".join(f"{angle:.1f}°" for angle in row["angles"]), above(row)]
        for row in record["other_minima"]
    ]
    ionic = [
        [row["ligands"], *(f"{row[key] * unit.per_ev:.5g}" for key in ("beta", "gamma"))]
        for row in record["near_ionic"]
    ]
    body = [
        *table("angles", "Angles (± standard error of the fit)", ["between", "how many>", "angle>"], angles),
        *table("hybrids", "Orthogonal hybrids at these angles", ["", "s character>"], hybrids),
        *table("rivals", f"Rival shapes ({unit})", ["", "above the minimum>"], rivals),
        *table(
            "other_minima",
            f"Other minima, each within its own symmetry ({unit})",
            ["", "angles", "above the lowest>"],
            minima,
        ),
        *table("near_ionic", f"Near-ionic expansion ({unit})", ["ligands", "β>", "γ>"], ionic),
    ]
    source = f" Integrals: {record['title']}." * bool(record["title"])
    return framed(record, name, f"{verdict}\nModel: {record['model']}.{source}", body)


def direction(record: Record, force: np.ndarray) -> str:
    if np.linalg.norm(force) < 5e-6:
        return "none"
    if record["on"] != "H":
        return "away from the hydrogens: bends it" if force[2] > 0 else "towards the hydrogens: flattens it"
    inward = force @ record["centres"][1]["position"] < 0
    return f"{'towards' if inward else 'away from'} {record['centres'][0]['element']}"


def _shape(row: Record) -> str:
    return "borderline" if row["borderline"] else row["shape"]


def forces_page(record: Record, unit: Unit, everything: bool = False) -> Page:
    bending, rule = record["bending"], record["rule"]
    flat = "linear" if len(record["centres"]) == 3 else "planar"
    outcome = f"would {'bend' if bending['sum'] > 0 else 'stay ' + flat}"
    if bending["borderline"]:
        outcome = f"is borderline: the force is too small to decide, and only just says that it {outcome}"
    verdict = (
        f"The {flat} molecule {outcome}. With its bonds tipped by {bending['tilt']:g}°, AD + EC + GC is "
        f"{bending['sum']:+.5f}.\nThe occupation rule, with D = {rule['D']}, says {rule['shape']}"
        f"{'; D = 1 is its borderline case' * rule['borderline']}."
    )
    vectors = {f"{key}, {name}": np.array(record[key]) for key, name in PARTS.items()}
    vectors |= {
        f"AD + EC + {last}": np.sum([record[key] for key in ("AD", "EC", last)], axis=0) for last in ("GC", "EGC")
    }
    size = (lambda force: np.linalg.norm(force)) if record["on"] == "H" else (lambda force: force[2])
    forces = [[name, f"{size(force):z.5f}", direction(record, force)] for name, force in vectors.items()]
    changes = [
        [
            row["molecule"],
            row["change"],
            *(f"{row[key]:z.5f}" for key in ("AD", "EC", "sum", "difference")),
            _shape(row),
        ]
        for row in record["changes"]
    ]
    title = f"Forces on {record['on']} (atomic units, per unit nuclear charge)"
    body = table("forces", title, ["", "size>" if record["on"] == "H" else "along z>", "direction"], forces)
    if record["angle"] != record["changes"][0]["angle"] and record["on"] != "H":
        body.append(Text(f"In the {flat} molecule they vanish by symmetry."))
    element, frozen = record["centres"][0]["element"], record["changes"][0]["angle"]
    title = f"Changes of state: the force on {element}, with the orbitals frozen at {frozen:.2f}°"
    body += [*table("changes", title, ["", "", "AD>", "EC>", "sum>", "change>", "shape"], changes)]
    body.append(
        Text(
            "lone: the lone hybrid"
            + "; p: the p orbital out of the plane" * (flat == "linear")
            + ". sum: AD + EC + GC."
        )
    )
    body.append(
        Text("These forces give signs and trends. Their zero is not the bond angle; for that, see workbench shape.")
    )
    state = term_symbol(record["state"].removeprefix("(2)"), 1 + record["state"].startswith("(2)"))
    return framed(record, f"{record['molecule']} {state} at {record['r']:g} Å and {record['angle']:g}°", verdict, body)
