"""The page of integrals across the periodic table."""

from dataclasses import dataclass

from workbench.errors import listed
from workbench.records.fit import TrendLine
from workbench.records.trends import Dependence, TrendsRecord
from workbench.report.pages.fits.comparison import comparison, overview, tag
from workbench.report.pages.page import Page, Table, Text, framed, table
from workbench.report.periodic_layout import Layout, layouts
from workbench.report.text import Unit

WORTH_A_TERM = 0.1  # of a combination


@dataclass(frozen=True)
class Run:
    """A line, or several groups that run alike."""

    line: TrendLine
    atoms: list[str]  # at its start


def _varies(name: str, lines: list[TrendLine]) -> bool:
    """Whether an integral is fitted, or held at more than one value within a fit."""
    points = [(line.fit, point) for line in lines if line.name == name and line.along == "row" for point in line.points]
    values = {(fit, point.value) for fit, point in points}
    return any(point.basis != "held" for _, point in points) or len(values) > len({fit for fit, _ in values})


def telling(lines: list[TrendLine]) -> list[Run]:
    """The `lines` of all but the integrals that a fit simply holds at one value."""
    names = {name for name in {line.name for line in lines} if _varies(name, lines)}
    found: dict[object, Run] = {}
    for i, line in enumerate(lines):
        if line.name in names:
            course = line.fit, line.name, *((point.position, point.value) for point in line.points)
            found.setdefault(course if line.along == "group" else i, Run(line, [])).atoms.append(line.points[0].atom)
    return list(found.values())


def _point_rows(line: TrendLine, unit: Unit) -> list[list[str]]:
    rows = []
    for point in line.points:
        off, basis = "", point.basis
        if line.slope is not None and line.intercept is not None:
            off = unit(point.value - line.intercept - line.slope * point.position)
        if line.breakaway and line.breakaway.molecule == point.molecule:
            basis += ", breaks away"
        rows.append([line.name, point.molecule, unit(point.value, point.stderr), off, basis])
    return rows


def _points(runs: list[Run], unit: Unit) -> Page:
    page: Page = []
    for along, title in (("row", "Along the row"), ("group", "Down the group")):
        rows = [row for run in runs if run.line.along == along for row in _point_rows(run.line, unit.of(run.line.name))]
        headers = ["integral", "molecule", "value>", "off the line>", "basis"]
        page += table(along, f"{title} ({unit}, ± standard error)", headers, rows)
    return page


def _slope_row(run: Run, fit: str, unit: Unit) -> list[str]:
    line, slope, per = run.line, "one value", ""
    if len({point.value for point in line.points}) > 1:
        slope, per = unit(line.slope, line.slope_error), "electron" if line.along == "row" else "period"
    span = f"{run.atoms[0]} to {line.points[-1].atom}" if line.along == "row" else f"{' '.join(run.atoms)} down"
    leaver = f"{line.breakaway.molecule}, by {unit(line.breakaway.by)}" if line.breakaway else ""
    return [line.name, fit, span, slope, per, leaver]


def _slopes(record: TrendsRecord, runs: list[Run], unit: Unit) -> Page:
    tags = {fit.name: tag(i) if len(record.fits) > 1 else "" for i, fit in enumerate(record.fits)}
    sloped = sorted((run for run in runs if run.line.slope is not None), key=lambda run: run.line.name)
    rows = [_slope_row(run, tags.get(run.line.fit or "", "across"), unit.of(run.line.name)) for run in sloped]
    page = table("slopes", f"Slopes ({unit})", ["integral", "fit", "from", "slope>", "per", "breaks away"], rows)
    if any(run.line.breakaway for run in runs):
        how = "A break is measured from a line or parabola through the others."
        page.append(Text(f"A slope is that of the line through all atoms. {how}"))
    return page


def _verdict(lines: list[TrendLine]) -> str:
    if leavers := [f"{line.name} at {line.breakaway.molecule}" for line in lines if line.breakaway]:
        return f"Breaking away from a smooth curve through the other atoms: {listed(leavers)}."
    if any(len(line.points) > 3 for line in lines):
        return "No atom breaks away from a smooth curve through the others."
    return "It takes four atoms in a row or a group to tell whether one breaks away."


def _grid(layout: Layout, unit: Unit) -> Page:
    """The grid of the values that rest on their own atom's data."""
    own = Layout(layout.name, {atom: point for atom, point in layout.points.items() if point.basis == "fitted"})
    rows, errors = [], [point.stderr for point in own.points.values() if point.stderr]
    for charge, period in own.rows:
        found = [own.at(charge, period, group) for group in own.groups]
        decimals = max(0, unit.decimals - 1)
        rows.append([f"{each[0]} {each[1].value * unit.per_ev:.{decimals}f}" if each else "" for each in found])
    spread = f"; standard errors from {unit(min(errors))} to {unit(max(errors))}" if errors else ""
    headers, title = [f"group {group}" for group in own.groups], f"{layout.name} ({unit}{spread})"
    page: Page = [Table(layout.name, title, headers, rows)] if rows else []
    if others := [str(atom) for atom in layout.points if atom not in own.points]:
        whose = "every atom" if not rows else listed(others, most=6)
        page.append(Text(f"{layout.name} of {whose} only follows the trend that the recipe imposes."))
    return page


def _shared(laid_out: list[Layout], unit: Unit) -> Page:
    firsts = {layout.name: next(iter(layout.points.values())) for layout in laid_out if layout.is_shared}
    rows = [[name, unit.of(name)(point.value, point.stderr)] for name, point in firsts.items()]
    return table("shared", f"One value for all atoms ({unit}, ± standard error)", ["integral", "value>"], rows)


def _combination(name: str, dependences: list[Dependence]) -> str:
    terms = [
        f" {'-' if each.typical > 0 else '+'} {f'{abs(each.typical):.1f} '.removeprefix('1.0 ')}{each.held_name}"
        for each in dependences
        if each.name == name and abs(each.typical) >= WORTH_A_TERM
    ]
    return name + "".join(terms) if terms else ""


def _held(record: TrendsRecord, unit: Unit) -> Page:
    """What the one fit of a `record` holds, and what hangs on that."""
    values = []
    for held in record.held:
        whose = f" for {listed(held.molecules, most=3)}" if held.molecules else ""
        values.append(f"{held.name} = {held.value * unit.of(held.name).per_ev:.4g}{whose}")
    page: Page = [Text(f"Held ({unit}): {listed(values)}.", "line")] if values else []
    rows = []
    for each in record.dependences:
        span = f"{each.least:.2f} to {each.most:.2f}"
        rows.append([each.name, each.held_name, f"{each.typical:.2f}", span, listed(each.molecules, most=3)])
    headers = ["integral", "held", "moves by>", "range", "in"]
    page += table("dependences", "How far each integral moves if a held one rises by 1", headers, rows)
    everywhere = {each.name for each in record.held if not each.molecules}
    general = [each for each in record.dependences if each.held_name in everywhere]
    combinations = [_combination(name, general) for name in dict.fromkeys(each.name for each in general)]
    if fixed := list(filter(None, combinations)):
        page.append(Text(f"So the data fix about {'; '.join(fixed)}. The standard errors leave the held values out."))
    return page


def _periodic_page(record: TrendsRecord, laid_out: list[Layout], unit: Unit) -> Page:
    body = [item for layout in laid_out if not layout.is_shared for item in _grid(layout, unit.of(layout.name))]
    body += _shared(laid_out, unit) + _held(record, unit)
    body.append(Text("--all lists every value with its error, and the slopes. --plot draws them.", "line"))
    verdict = "A table shows an atom's value only if data on its own hydrides fix it."
    return framed(record, record.fits[0].title or record.fits[0].name, verdict, body)


def trends_page(record: TrendsRecord, unit: Unit, everything: bool = False) -> Page:
    """The slopes, or for many atoms a periodic table. `everything` adds flagged states, and always gives slopes."""
    if not everything and (laid_out := layouts(record)):
        return _periodic_page(record, laid_out, unit)
    runs, fits = telling(record.trends), record.fits
    verdict, slopes = _verdict([run.line for run in runs]), _slopes(record, runs, unit)
    if len(fits) == 1:
        return framed(
            record, fits[0].title or fits[0].name, verdict, slopes + _points(runs, unit) + _held(record, unit)
        )
    body = overview(record, unit) + slopes + comparison(record, {run.line.name for run in runs}, unit, everything)
    return framed(record, f"{len(fits)} fits side by side", verdict, body)
