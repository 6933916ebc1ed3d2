"""Several fits side by side, and what makes them unfit for comparing."""

from collections import Counter
from itertools import combinations

import numpy as np

from workbench.errors import counted, listed
from workbench.inputs.text.formulas import parse_molecule
from workbench.jobs.fit import FORMAT, Record
from workbench.jobs.lines import straight_line
from workbench.version import __version__

_TABLES = {
    "integrals": (("name",), ("value", "stderr", "basis")),
    "observations": (("state", "root", "kind", "between"), ("observed", "residual", "fit")),
    "states": (
        ("state", "root"),
        ("energy", "prediction_error", "Te", "Te_prediction_error", "observed", "ground", "flags"),
    ),
    "held_out": (("state", "root", "kind", "between"), ("residual", "prediction_error")),
}


def _formulas(record: Record) -> dict[str, str]:
    """So that HF in one fit meets FH in another."""
    return {row["molecule"]: row["formula"] for row in record["molecules"]}


def _side_by_side(records: list[Record], table: str) -> list[Record]:
    keys, values = _TABLES[table]
    rows: dict[object, Record] = {}
    for i, record in enumerate(records):
        formulas = _formulas(record)
        for row in record[table]:
            name = {"molecule": formulas[row["molecule"]]} | {key: row[key] for key in keys}
            entry = rows.setdefault(tuple(name.values()), name | {"fits": [None] * len(records)})
            entry["fits"][i] = entry["fits"][i] or {key: row[key] for key in values}
    molecules = {name: parse_molecule(name) for record in records for name in _formulas(record).values()}
    order = {
        name: (m.atom.charge, m.atom.period, m.atom.electrons, len(m.ligands), name) for name, m in molecules.items()
    }
    return sorted(rows.values(), key=lambda row: order[row["molecule"]])


def _data(record: Record) -> set[object]:
    formulas = _formulas(record)
    return {
        (formulas[row["molecule"]], row["state"], row["root"], row["kind"], row["between"], round(row["observed"], 5))
        for row in record["observations"]
        if row["fit"]
    }


def _roles(record: Record) -> tuple[set[str], dict[str, set[float]]]:
    """The integrals that a fit varies, and the values of those that it holds."""
    held: dict[str, set[float]] = {}
    for row in (row for row in record["integrals"] if row["basis"] == "held" and row["value"]):
        held.setdefault(row["name"], set()).add(row["value"])
    return {row["name"] for row in record["integrals"] if row["basis"] != "held"}, held


def _differences(names: tuple[str, str], first: Record, second: Record) -> list[str]:
    found, pair = [], f"{names[0]} and {names[1]}"
    if (a := _data(first)) != (b := _data(second)):
        found.append(
            f"{pair} were fitted to different data: they have {len(a)} and {counted(len(b), 'row')}, of which "
            f"{len(a & b)} are the same. Their residuals and held-out errors are not measured on the same rows."
        )
    models = [{row["formula"]: row["model"] for row in record["molecules"]} for record in (first, second)]
    usual = [Counter(each.values()).most_common(1)[0][0] for each in models]
    common = [(model, models[1][formula]) for formula, model in models[0].items() if formula in models[1]]
    (fitted, held), (other_fitted, other_held) = _roles(first), _roles(second)
    if not (shared := listed(sorted(fitted & other_fitted))):
        return found
    either = sorted({*held, *other_held, *fitted, *other_fitted} - (fitted & other_fitted))
    if differ := next((each for each in common or [(usual[0], usual[1])] if each[0] != each[1]), None):
        found.append(
            f"The meaning of {shared} differs between {pair}: their models differ ({differ[0]}; {differ[1]}), and an "
            f"integral takes up what its model leaves out."
        )
    elif unlike := [
        name
        for name in either
        if name != "F2" and (name in fitted | other_fitted or held.get(name) != other_held.get(name))
    ]:
        found.append(
            f"The meaning of {shared} may differ between {pair}, as the two do not hold {listed(unlike)} alike."
        )
    return found


def _groups_across(fits: dict[str, Record]) -> list[Record]:
    """Where each fit has its own row of the periodic table, the lines down the groups run from fit to fit."""
    groups: dict[tuple[str, int, int], list[tuple[str, Record]]] = {}
    for name, record in fits.items():
        for line in (line for line in record["trends"] if line["along"] == "row"):
            for point in line["points"]:
                key = line["name"], point["position"], line["charge"]
                groups.setdefault(key, []).append((name, point | {"position": line["period"]}))
    lines = []
    for (integral, electrons, charge), found in groups.items():
        names, points = dict(found), sorted((point for _, point in found), key=lambda point: point["position"])
        if len(names) > 1 and len({point["position"] for point in points}) == len(points):
            line = straight_line(points, np.diag([point["stderr"] or 0.0 for point in points]))
            where = {"along": "group", "electrons": electrons, "charge": charge}
            lines.append({"fit": " + ".join(names), "name": integral, **where, "points": points, **line})
    return lines


def compare(fits: dict[str, Record], held_out: dict[str, Record | None]) -> Record:
    """`held_out` has each fit's cross-validation, where there is one."""
    records = [
        record | {"held_out": (held_out.get(name) or {}).get("observations", [])} for name, record in fits.items()
    ]
    warnings = [text for a, b in combinations(fits, 2) for text in _differences((a, b), fits[a], fits[b])]
    for name, record in fits.items():
        warnings += [f"{name}: {text}" for text in record["warnings"] if text not in record["notes"]]
    tables = {table: _side_by_side(records, table) for table in _TABLES}
    for row in tables["states"]:
        key = "energy" if all(fit["ground"] for fit in row["fits"] if fit) else "Te"
        values = [fit[key] for fit in row["fits"] if fit and fit[key] is not None]
        row |= {"kind": key, "moves_by": max(values) - min(values) if len(values) > 1 else None}
    return {
        "format": FORMAT,
        "version": __version__,
        "warnings": warnings,
        "notes": [],
        "fits": [
            {
                "name": name,
                "title": record["title"],
                "models": list(dict.fromkeys(m["model"] for m in record["molecules"])),
            }
            | {"summary": record["summary"], "held_out": (held_out.get(name) or {}).get("summary")}
            for name, record in fits.items()
        ],
        "trends": [{"fit": name, **line} for name, record in fits.items() for line in record["trends"]]
        + _groups_across(fits),
        **tables,
    }
