"""The table that says what each error of a molecule is made of."""

from workbench.records.fit import StateRow
from workbench.records.heats import HeatRow
from workbench.report.pages.molecule.quantities import NAMES, unit_of
from workbench.report.pages.page import Page, Text, table, unbroken
from workbench.report.text import Unit, state_of

SMALLEST_SHARE = 0.02  # of a variance


def _cells(name: str, parts: dict[str, float], unit: Unit) -> list[str]:
    variance = sum(part**2 for part in parts.values())
    shares = {kind: part**2 / variance for kind, part in parts.items()}
    named = [unbroken(f"{kind} {share:.0%}") for kind, share in shares.items() if share >= SMALLEST_SHARE]
    return [name, f"{variance**0.5 * unit.per_ev:.2g}", str(unit), ", ".join(named)]


def error_budget(states: list[StateRow], heats: list[HeatRow], unit: Unit) -> Page:
    """One line for each of the `states` and the `heats`. That of the ground state is on its De."""
    rows = [
        _cells(f"{'De' if row.ground else 'Te'} of {state_of(row)}", row.error_budget, unit)
        for row in states
        if row.error_budget
    ]
    rows += [
        _cells(NAMES[row.quantity], row.error_budget, unit_of(row.quantity, unit)) for row in heats if row.error_budget
    ]
    key = Text(
        "integrals: the fit's parameters. measurements: their own uncertainties. scatter: how far the model usually "
        "misses a state. The others are keys under a recipe's errors."
    )
    title = "What each error is made of, as shares of its square"
    return [*table("error_budget", title, ["", "error>", "unit", "parts"], rows), key] if rows else []
