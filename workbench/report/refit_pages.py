"""The pages of a cross-validation, a bootstrap and a profile."""

from workbench.report.fit_page import kind_of
from workbench.report.page import Page, framed, table
from workbench.report.text import Record, Unit, state_of


def _score(name: str, score: Record, unit: Unit) -> str:
    if not score["predicted"]:
        return f"{name}: the others determine none of these {score['rows']} rows."
    mean, median = (
        unit(score[key], None, name) + f" {unit}" * (name != "angle")
        for key in ("mean_error", "median_prediction_error")
    )
    lost = f" The others do not determine {score['rows'] - score['predicted']} more." * (
        score["rows"] > score["predicted"]
    )
    return (
        f"{name}: mean error {mean}. {score['within_two_errors']} of {score['predicted']} lie within twice their "
        f"prediction error, whose median is {median}.{lost}"
    )


def crossvalidation_page(record: Record, unit: Unit, everything: bool = False) -> Page:
    rows = [
        [
            row["molecule"],
            state_of(row),
            kind_of(row),
            unit(row["observed"], None, row["kind"]),
            unit(row["predicted"], row["prediction_error"], row["kind"]),
            "" if row["residual"] is None else unit(row["residual"], None, row["kind"]),
            " ".join(row["flags"][:1]),
        ]
        for row in record["observations"]
    ]
    title = f"Each {record['by']} predicted from the others ({unit}, ± prediction error)"
    body = table("observations", title, ["", "state", "kind", "observed>", "predicted>", "obs − pred>", "flag"], rows)
    verdict = "\n".join(_score(name, score, unit) for name, score in record["summary"].items())
    return framed(record, record["title"] or "Cross-validation", verdict, body)


def _interval(row: Record, low: str, high: str, unit: Unit) -> str:
    if row[low] is None and row[high] is None:
        return "-"
    return " to ".join("no limit" if row[key] is None else unit(row[key]) for key in (low, high))


def _merged(rows: list[list[str]]) -> list[list[str]]:
    """Lines of (integral, molecule, numbers…) that differ in the molecule alone become one."""
    names: dict[tuple[str, ...], list[str]] = {}
    for name, molecule, *numbers in sorted(rows, key=lambda row: row[0]):
        names.setdefault((name, *numbers), []).append(molecule)
    return [[name, " ".join(molecules), *numbers] for (name, *numbers), molecules in names.items()]


def bootstrap_page(record: Record, unit: Unit, everything: bool = False) -> Page:
    def numbers(row: Record) -> list[str]:
        spread = "-" if row["spread"] is None else unit(row["spread"])
        return [unit(row["value"], row["stderr"]), spread, _interval(row, "low", "high", unit)]

    headers = ["fit ± stderr>", "spread>", "95% interval>"]
    integrals = _merged([[row["name"], row["molecule"], *numbers(row)] for row in record["integrals"]])
    states = [[row["molecule"], state_of(row), row["kind"], *numbers(row)] for row in record["states"]]
    body = table("integrals", f"Integrals ({unit})", ["integral", "molecule", *headers], integrals)
    body += table("states", f"States without flags ({unit})", ["", "state", "kind", *headers], states)
    verdict = (
        f"{record['samples']:,} refits with seed {record['seed']}. The intervals leave out the model's own scatter."
    )
    return framed(record, record["title"] or "Bootstrap", verdict, body)


def profile_page(record: Record, unit: Unit, everything: bool = False) -> Page:
    rows = [
        [
            row["name"],
            row["molecule"],
            unit(row["value"], row["stderr"]),
            *(_interval(row, f"low_{p}", f"high_{p}", unit) for p in (68, 95)),
        ]
        for row in record["integrals"]
    ]
    body = table(
        "integrals",
        f"Profile intervals ({unit})",
        ["integral", "molecule", "fit ± stderr>", "68%>", "95%>"],
        _merged(rows),
    )
    return framed(
        record,
        record["title"] or "Profile",
        "Each limit is where chi-square, with all else refitted, has risen by 1 or 4.",
        body,
    )
