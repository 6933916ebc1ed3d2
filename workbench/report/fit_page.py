"""The pages of a fit and of its predictions."""

from workbench.errors import counted, listed
from workbench.report.page import Page, Text, framed, table
from workbench.report.text import Record, Unit, atomic_term, state_of

FLAGS = {
    "repulsive": "a triplet-coupled bond, which the model can miss by eV",
    "promotion": "dominated by s → p promotion, which the model can miss by eV",
    "estimated-term": "rests on an atomic term that was not measured",
    "vertical": "at the angle of another state",
    "extrapolated": "no row of its atom was fitted",
    "from-diatomics": "only diatomics were fitted; fit the saturated hydride too",
    "ambiguous": "another minimum fits as well, and puts it elsewhere",
}
LONG_LIST = 200  # rows that are not fitted
SHORT_LIST = 12  # a molecule with more predicted states shows only the lowest


def models(record: Record) -> str:
    by_model: dict[str, list[str]] = {}
    for row in record["molecules"]:
        by_model.setdefault(row["model"], []).append(row["molecule"])
    usual = max(by_model, key=lambda model: len(by_model[model]))
    return "; ".join([usual, *(f"for {listed(names)} {model}" for model, names in by_model.items() if model != usual)])


def _verdict(record: Record, unit: Unit) -> str:
    summary = record["summary"]
    rms = [f"{unit(summary['rms'])} {unit}"] * (summary["rms"] is not None)
    rms += [unit(summary["angle_rms"], kind="angle")] * (summary["angle_rms"] is not None)
    if not summary["free"]:
        verdict = "Evaluated: no integral is free" + (f"; rms residual {listed(rms)}." if rms else ".")
    else:
        verdict = f"Fitted {counted(summary['free'], 'parameter')} to {counted(summary['rows'], 'row')}"
        verdict += (
            f": rms residual {listed(rms)}, degrees of freedom {round(summary['degrees_of_freedom'], 1):g}."
            if rms
            else "."
        )
    if lost := listed(row["name"] for row in record["integrals"] if row["status"] == "undetermined"):
        verdict += f" The data leave {lost} undetermined."
    return f"{verdict}\nModel: {models(record)}."


def _status(row: Record) -> str:
    if row["expr"]:
        return f"tied: {row['expr']}"
    words = ["" if row["value"] is None else row["status"]]
    words += [f"{row['trend']} trend"] * (row["trend"] not in (None, "constant"))
    words += ["extrapolated"] * (row["basis"] == "extrapolated" and row["value"] is not None)
    words += ["prior"] * bool(row["prior"])
    return ", ".join(word for word in words if word)


def integrals(record: Record, unit: Unit) -> Page:
    """Molecules that share a value share a line, and what is held throughout takes one sentence."""
    shared: dict[str, dict[tuple[str, str], list[str]]] = {}
    for row in record["integrals"]:
        key = unit(row["value"], row["stderr"]), _status(row)
        shared.setdefault(row["name"], {}).setdefault(key, []).append(row["molecule"])
    rows, held = [], []
    for name, lines in shared.items():
        for (value, status), names in lines.items():
            everywhere = len(names) == len(record["molecules"])
            if everywhere and status == "fixed":
                held.append(f"{name}\xa0=\xa0{float(value):g}")
            else:
                rows.append([name, "all" if everywhere and len(names) > 1 else " ".join(names), value, status])
    page = table(
        "integrals", f"Integrals ({unit}, ± standard error)", ["integral", "molecule", "value>", "status"], rows
    )
    priors = dict.fromkeys(
        f"{row['name']} = {prior['value'] * unit.per_ev:g} ± {prior['sigma'] * unit.per_ev:g}".replace(" ", "\xa0")
        for row in record["integrals"]
        if (prior := row["prior"])
    )
    return page + [
        Text(f"{name} ({unit}): {', '.join(own)}.") for name, own in (("Held", held), ("Priors", priors)) if own
    ]


def kind_of(row: Record) -> str:
    return row["between"] or row["kind"]


def observations(rows: list[Record], unit: Unit, everything: bool) -> Page:
    def cells(row: Record, error: float | None) -> list[str]:
        missing = row["calculated"] is None
        found = (
            ["-", ""]
            if missing
            else [unit(row["calculated"], error, row["kind"]), unit(row["residual"], None, row["kind"])]
        )
        return [row["molecule"], state_of(row), kind_of(row), unit(row["observed"], None, row["kind"]), *found]

    headers = ["", "state", "kind", "observed>"]
    fitted = [cells(row, None) for row in rows if row["fit"]]
    left_out = [row for row in rows if not row["fit"]]
    held = [
        [*cells(row, row["prediction_error"]), " ".join(row["flags"][:1])]
        for row in left_out[: None if everything else LONG_LIST]
    ]
    return [
        *table("observations", f"Observed − calculated ({unit})", [*headers, "calculated>", "obs − calc>"], fitted),
        *table(
            "held_out",
            f"Not fitted ({unit}, ± prediction error)",
            [*headers, "predicted>", "obs − pred>", "flag"],
            held,
        ),
        *[Text(f"{counted(len(left_out) - len(held), 'more row')} not shown; --all lists them.")]
        * (len(held) < len(left_out)),
    ]


def _lowest(rows: list[Record]) -> list[Record]:
    if len(rows) <= SHORT_LIST:
        return rows
    return [
        row
        for i, row in enumerate(rows)
        if i < 3 or (i < SHORT_LIST and set(row["flags"]) <= {"vertical", "extrapolated"})
    ]


def predictions(record: Record, unit: Unit, everything: bool) -> Page:
    by_molecule: dict[str, list[Record]] = {}
    for row in (row for row in record["states"] if not row["observed"]):
        by_molecule.setdefault(row["molecule"], []).append(row)
    shown = [row for rows in by_molecule.values() for row in (rows if everything else _lowest(rows))]
    has_energies = any(row["energy"] is not None for row in shown)
    rows = [
        [
            row["molecule"],
            state_of(row),
            unit(row["energy"], row["prediction_error"]) if has_energies else "",
            "0" if row["ground"] else unit(row["Te"], row["Te_prediction_error"]),
            ", ".join(row["flags"]),
        ]
        for row in shown
    ]
    errors = ", ± prediction error" * any(
        row["Te_prediction_error"] is not None or row["prediction_error"] is not None for row in shown
    )
    page = table("predictions", f"Predicted states ({unit}{errors})", ["", "state", "energy>", "Te>", "flags"], rows)
    if hidden := sum(map(len, by_molecule.values())) - len(shown):
        page.append(Text(f"{counted(hidden, 'higher state')} not shown; --all lists them."))
    flags = {flag for row in shown + record["observations"] for flag in row["flags"]}
    return page + [Text(f"{flag}: {meaning}.") for flag, meaning in FLAGS.items() if flag in flags]


def bonds(record: Record, unit: Unit) -> Page:
    rows = [
        [
            f"{row['molecule']} → {' + '.join(row['products'])}",
            unit(row["energy"], row["prediction_error"]),
            ", ".join(row["flags"]),
        ]
        for row in record["bonds"]
        if row["energy"] is not None
    ]
    return table("bonds", f"Bond dissociation energies, De ({unit})", ["", "energy>", "flags"], rows)


def _angles(record: Record, unit: Unit) -> Page:
    rows = [
        [row["molecule"], state_of(row), angle["between"], unit(angle["angle"], angle["prediction_error"], "angle")]
        for row in record["states"]
        for angle in row["optimized"]
        if row["ground"] or row["letter"] or not row["flags"]
    ]
    return table("angles", "Optimized angles (± prediction error)", ["", "state", "between", "angle>"], rows)


def _valence_states(record: Record, unit: Unit) -> Page:
    larger = {row["molecule"] for row in record["molecules"] if row["ligands"] > 1}
    rows = []
    for row in record["states"]:
        if row["ground"] and row["molecule"] in larger and row["composition"]:
            weights = sorted(row["composition"].items(), key=lambda item: -round(item[1], 9))
            parts = [
                f"{atomic_term(term)} {weight:.3f}".replace(" ", "\xa0") for term, weight in weights if weight >= 0.01
            ]
            rows.append([row["molecule"], state_of(row), unit(row["valence_energy"]), ", ".join(parts)])
    return table(
        "valence_states", f"The atom's valence state ({unit})", ["", "state", "energy>", "weights of its terms"], rows
    )


def _other_minima(record: Record, unit: Unit) -> Page:
    rows = [
        [
            str(number),
            row["molecule"],
            state_of(row),
            row["kind"],
            *(unit(row[key], None, row["kind"]) for key in ("this", "other")),
        ]
        for number, minimum in enumerate(record["other_minima"], 2)
        for row in minimum["predictions"][:5]
    ]
    return table(
        "other_minima",
        f"Where other minima differ ({unit})",
        ["minimum", "", "state", "kind", "this fit>", "the other>"],
        rows,
    )


def _advice(record: Record) -> Page:
    if not record["best_measurements"]:
        return []
    best = record["best_measurements"][0]
    what, gain = f"the {best['kind']} of {best['molecule']} {state_of(best)}", best["narrows_by"]
    if gain < 0.01:
        return [
            Text(f"No one measurement would narrow the other predictions by even 1%. The best is {what}.", "verdict")
        ]
    text = f"Best next measurement: {what}. It would narrow the standard errors of the other predictions by {gain:.0%}."
    return [Text(text, "verdict")]


def fit_page(record: Record, unit: Unit, everything: bool = False) -> Page:
    polyatomic = len(record["bonds"]) > sum(row["ligands"] == 1 for row in record["molecules"])
    body = [
        *integrals(record, unit),
        *observations(record["observations"], unit, everything),
        *predictions(record, unit, everything),
        *_other_minima(record, unit),
        *_angles(record, unit),
        *(bonds(record, unit) if polyatomic else []),
        *_valence_states(record, unit),
    ]
    return framed(record, record["title"] or "Fit", _verdict(record, unit), body)


def predict_page(record: Record, unit: Unit, everything: bool = False) -> Page:
    body = [
        *(predictions(record, unit, everything) or [Text("Every state that the model has was observed.")]),
        *observations([row for row in record["observations"] if not row["fit"]], unit, everything),
        *_other_minima(record, unit),
        *_angles(record, unit),
        *bonds(record, unit),
        *_advice(record),
    ]
    return framed(record, record["title"] or "Predictions", _verdict(record, unit), body)
