"""The page of integrals across the periodic table, and of several fits side by side."""

from collections.abc import Callable

from workbench.errors import listed
from workbench.report.fit_page import kind_of
from workbench.report.page import Page, Text, framed, table
from workbench.report.text import Record, Unit, state_of

SIDE_BY_SIDE = 3  # so many fits go into one table of 80 columns


def telling(lines: list[Record]) -> list[Record]:
    """All but the integrals that are simply held at one value."""
    points: dict[str, list[Record]] = {}
    for line in lines:
        points.setdefault(line["name"], []).extend(line["points"])
    dull = {
        name for name, own in points.items() if {(p["basis"], p["value"]) for p in own} == {("held", own[0]["value"])}
    }
    return [line for line in lines if line["name"] not in dull]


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
            f"{line['points'][0]['atom']} to {line['points'][-1]['atom']}",
            unit(line["slope"], line["slope_error"]),
            "electron" if line["along"] == "row" else "period",
            f"{leaver['molecule']}, by {unit(leaver['by'])}" if (leaver := line["breakaway"]) else "",
        ]
        for line in sorted(lines, key=lambda line: line["name"])
        if line["slope"] is not None
    ]
    return table("slopes", f"Slopes ({unit})", ["integral", "fit", "from", "slope>", "per", "breaks away"], rows)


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
                {"held": "h ", "extrapolated": "x "}.get(fit["basis"], "") + unit(fit["value"], fit["stderr"])
            ),
        ),
        *_compared(
            "residuals", f"Observed − calculated ({unit})", [row for row in fitted if any(row["fits"])], level, residual
        ),
        *_compared(
            "held_out", f"Observed − predicted from the other rows ({unit})", record["held_out"], level, residual
        ),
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
