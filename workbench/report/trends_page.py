"""The page of integrals across the periodic table, and of several fits side by side."""

from collections.abc import Callable

from workbench.errors import listed
from workbench.report.fit_page import kind_of
from workbench.report.page import Page, Text, framed, table
from workbench.report.text import Record, Unit, state_of

SIDE_BY_SIDE = 3  # so many fits go into one table of 80 columns


def telling(lines: list[Record]) -> list[Record]:
    """All but the integrals that a fit simply holds at one value. Groups that run alike become one line, and each
    line gains `atoms`, the atoms at its start."""
    values: dict[str, set[tuple[str, str, float]]] = {}
    for line in (line for line in lines if line["along"] == "row"):
        values.setdefault(line["name"], set()).update((line["fit"], p["basis"], p["value"]) for p in line["points"])
    found: dict[object, Record] = {}
    for i, line in enumerate(lines):
        own = values[line["name"]]
        if any(basis != "held" for _, basis, _ in own) or len(own) > len({fit for fit, *_ in own}):
            run = line["fit"], line["name"], *((point["position"], point["value"]) for point in line["points"])
            found.setdefault(run if line["along"] == "group" else i, line | {"atoms": []})["atoms"].append(
                line["points"][0]["atom"]
            )
    return list(found.values())


def _lines(lines: list[Record], unit: Unit) -> Page:
    page: Page = []
    for along, title in (("row", "Along the row"), ("group", "Down the group")):
        rows = []
        for line in (line for line in lines if line["along"] == along):
            for point in line["points"]:
                off = (
                    ""
                    if line["slope"] is None
                    else unit(point["value"] - line["intercept"] - line["slope"] * point["position"])
                )
                leaves = (line["breakaway"] or {}).get("molecule") == point["molecule"]
                rows.append(
                    [
                        line["name"],
                        point["molecule"],
                        unit(point["value"], point["stderr"]),
                        off,
                        point["basis"] + ", breaks away" * leaves,
                    ]
                )
        page += table(
            along,
            f"{title} ({unit}, ± standard error)",
            ["integral", "molecule", "value>", "off the line>", "basis"],
            rows,
        )
    return page


def _slopes(record: Record, lines: list[Record], unit: Unit) -> Page:
    tags = {fit["name"]: _tag(i) for i, fit in enumerate(record["fits"])}
    rows = [
        [
            line["name"],
            "" if len(tags) == 1 else tags.get(line["fit"], "across"),
            f"{' '.join(line['atoms'])} down"
            if line["along"] == "group"
            else f"{line['atoms'][0]} to {line['points'][-1]['atom']}",
            unit(line["slope"], line["slope_error"])
            if len({point["value"] for point in line["points"]}) > 1
            else "one value",
            ("electron" if line["along"] == "row" else "period") * (len({p["value"] for p in line["points"]}) > 1),
            f"{leaver['molecule']}, by {unit(leaver['by'])}" if (leaver := line["breakaway"]) else "",
        ]
        for line in sorted(lines, key=lambda line: line["name"])
        if line["slope"] is not None
    ]
    page = table("slopes", f"Slopes ({unit})", ["integral", "fit", "from", "slope>", "per", "breaks away"], rows)
    how = (
        "A slope is that of the line through all atoms. A break is measured from a line or parabola through the others."
    )
    return page + [Text(how)] * any(line["breakaway"] for line in lines)


def _tag(index: int) -> str:
    return f"#{index + 1}"


def _compared(
    name: str,
    title: str,
    rows: list[Record],
    keys: Callable[[Record], list[str]],
    cell: Callable[[Record, Record], str],
) -> Page:
    page: Page = []
    for first in range(0, len(rows[0]["fits"]) if rows else 0, SIDE_BY_SIDE):
        chosen = range(first, min(first + SIDE_BY_SIDE, len(rows[0]["fits"])))
        lines = [[*keys(row), *(cell(row, row["fits"][i]) if row["fits"][i] else "" for i in chosen)] for row in rows]
        page += table(name, title, [*[""] * len(keys(rows[0])), *(f"{_tag(i)}>" for i in chosen)], lines)
    return page


def _overview(record: Record, unit: Unit) -> Page:
    rows = []
    for i, fit in enumerate(record["fits"]):
        rms = "" if fit["summary"]["rms"] is None else unit(fit["summary"]["rms"])
        scores = [
            f"{unit(s['mean_error'], None, k)} ({s['predicted']} {k})"
            for k, s in (fit["held_out"] or {}).items()
            if s["predicted"]
        ]
        rows.append([_tag(i), fit["name"], "; ".join(fit["models"]), rms, ", ".join(scores)])
    return table("fits", f"The fits ({unit})", ["", "fit", "model", "rms>", "mean held-out error"], rows)


def _comparison(record: Record, unit: Unit, everything: bool) -> Page:
    def level(row: Record) -> list[str]:
        return [row["molecule"], state_of(row), kind_of(row)]

    def residual(row: Record, fit: Record) -> str:
        return "-" if fit["residual"] is None else unit(fit["residual"], None, row["kind"])

    def prediction(row: Record, fit: Record) -> str:
        return unit(fit[row["kind"]], fit["prediction_error" if row["kind"] == "energy" else "Te_prediction_error"])

    names = {line["name"] for line in telling(record["trends"])}
    integrals = sorted((row for row in record["integrals"] if row["name"] in names), key=lambda row: row["name"])
    fitted = [
        row | {"fits": [fit if fit and fit["fit"] else None for fit in row["fits"]]} for row in record["observations"]
    ]
    held_out = [row for row in record["held_out"] if any(fit and fit["residual"] is not None for fit in row["fits"])]
    moving = [
        row
        for row in record["states"]
        if row["moves_by"] is not None and any(f and not f["observed"] for f in row["fits"])
    ]
    shown = [row for row in moving if everything or any(f and not set(f["flags"]) - {"vertical"} for f in row["fits"])]
    return [
        *_compared(
            "integrals",
            f"Integrals ({unit}; h: held, x: extrapolated)",
            integrals,
            lambda row: [row["name"], row["molecule"]],
            lambda _, fit: (
                unit(fit["value"], fit["stderr"]) + {"held": " h", "extrapolated": " x"}.get(fit["basis"], "")
            ),
        ),
        *_compared(
            "residuals", f"Observed − calculated ({unit})", [row for row in fitted if any(row["fits"])], level, residual
        ),
        *_compared("held_out", f"Observed − predicted from the other rows ({unit})", held_out, level, residual),
        *_compared(
            "predictions",
            f"How the predictions move ({unit}): the state, its move, and each fit's value",
            shown,
            lambda row: [row["molecule"], f"{state_of(row)} {row['kind']}", unit(row["moves_by"])],
            prediction,
        ),
        *[Text(f"{len(moving) - len(shown)} flagged states not shown; --all lists them.")] * (len(shown) < len(moving)),
    ]


def trends_page(record: Record, unit: Unit, everything: bool = False) -> Page:
    lines, fits = telling(record["trends"]), record["fits"]
    leavers = [f"{line['name']} at {line['breakaway']['molecule']}" for line in lines if line["breakaway"]]
    if leavers:
        verdict = f"Breaking away from a smooth curve through the other atoms: {listed(leavers)}."
    elif any(len(line["points"]) > 3 for line in lines):
        verdict = "No atom breaks away from a smooth curve through the others."
    else:
        verdict = "It takes four atoms in a line to tell whether one breaks away."
    if len(fits) == 1:
        return framed(
            record, fits[0]["title"] or fits[0]["name"], verdict, _slopes(record, lines, unit) + _lines(lines, unit)
        )
    body = _overview(record, unit) + _slopes(record, lines, unit) + _comparison(record, unit, everything)
    return framed(record, f"{len(fits)} fits side by side", verdict, body)
