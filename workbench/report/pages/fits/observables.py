"""The page of one observable across the periodic table."""

from workbench.readers.text.formulas import parse_atom
from workbench.records.observables import ObservableRow, ObservablesRecord
from workbench.report.pages.molecule.quantities import NAMES, unit_of
from workbench.report.pages.page import Page, Table, Text, framed, table
from workbench.report.text import Unit, chemical, term_symbol

OF_THE_STATES = {
    "D0": "D0",
    "De": "De",
    "Te": "Te of the first excited state",
    "singlet-triplet": "Lowest singlet above lowest triplet",
}


def title_and_unit(record: ObservablesRecord, unit: Unit) -> tuple[str, Unit]:
    """The name of the quantity of a `record`, and the `unit` in which chemists quote it."""
    if record.of in NAMES:
        return NAMES[record.of], unit_of(record.of, unit)
    return OF_THE_STATES.get(record.of) or f"Te of {term_symbol(record.values[0].state)}", unit


def families(record: ObservablesRecord) -> dict[str, list[ObservableRow]]:
    """The rows of a `record` by their formula, such as XH₂⁺: the neutral ones first."""
    found: dict[str, list[ObservableRow]] = {}
    for row in sorted(record.values, key=lambda row: (parse_atom(row.atom).charge % 3, row.hydrogens)):
        sign = {0: "", 1: "+", -1: "-"}.get(parse_atom(row.atom).charge, " ions")
        found.setdefault(chemical(f"XH{row.hydrogens if row.hydrogens > 1 else ''}{sign}"), []).append(row)
    return found


def _grid(name: str, rows: list[ObservableRow], unit: Unit) -> Table:
    by_place = {(parse_atom(row.atom).period, parse_atom(row.atom).group): row for row in rows}
    periods, groups = (sorted(set(each)) for each in zip(*by_place, strict=True))

    def cell(row: ObservableRow | None) -> str:
        if row is None:
            return ""
        number = f"{row.value * unit.per_ev:.{max(0, unit.decimals - 1)}f}"
        return f"{parse_atom(row.atom).element}\xa0{number if row.measured else f'({number})'}"

    largest = max(row.error or 0.0 for row in rows)
    title = f"{name} ({unit}{f'; errors up to {unit(largest)}' if largest else ''})"
    cells = [[cell(by_place.get((period, group))) for group in groups] for period in periods]
    return Table(name, title, [f"group {group}" for group in groups], cells)


def _standing(row: ObservableRow, unit: Unit) -> str:
    return row.standing if row.source_value is None else f"{row.standing} from {unit(row.source_value)}"


def observables_page(record: ObservablesRecord, unit: Unit, everything: bool = False) -> Page:
    """A periodic table for each formula, or with `everything` a list with each error."""
    title, unit = title_and_unit(record, unit)
    verdict = f"From the recipe {record.recipe} and its measurements."
    if everything:
        rows = [
            [chemical(row.molecule), term_symbol(row.state), unit(row.value, row.error), _standing(row, unit)]
            for row in record.values
        ]
        return framed(record, title, verdict, table("values", f"{title} ({unit})", ["", "state", "value>", ""], rows))
    body: Page = [_grid(name, rows, unit) for name, rows in families(record).items()]
    body.append(Text("--all lists each value with its error. --plot draws them."))
    return framed(record, title, f"{verdict} A value in brackets is predicted.", body)
