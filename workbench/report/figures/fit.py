"""Figures of a whole fit: residuals, correlations, the ladder of bond energies and the valence state."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from workbench.core.atom import TERMS
from workbench.errors import InputError
from workbench.records.fit import FitRecord, ObservationRow, StateRow
from workbench.report.figures.style import BLUE, GREEN, GREY, RED, Where, canvas, colour, styled, symbol
from workbench.report.text import Unit, atomic_term, chemical, state_of

MOST_ROWS = 60  # a longer list shows its largest
VISIBLE = 0.005  # a smaller weight would draw no bar


def _residuals(axes: Axes, rows: list[ObservationRow], record: FitRecord, unit: Unit) -> None:
    """One panel of rows that are all fitted or all not, and all energies or all angles."""
    fitted, angle = rows[0].fit, rows[0].kind == "angle"
    scale, scatter = (1.0, record.summary.angle_scatter) if angle else (unit.per_ev, record.summary.scatter)
    misses = [scale * (row.residual or 0) for row in rows]
    if fitted:
        own = [scale * (row.uncertainty or 0) for row in rows]
        axes.errorbar(misses, range(len(rows)), xerr=own, fmt="o", color=BLUE, elinewidth=0.8)
        axes.axvspan(-scale * (scatter or 0), scale * (scatter or 0), color=BLUE, alpha=0.1, linewidth=0)
        axes.set_title(f"Fitted rows{' with their uncertainties' if any(own) else ''}; the band is the model's scatter")
    else:
        errors = [scale * (row.prediction_error or 0) for row in rows]
        axes.errorbar(misses, range(len(rows)), xerr=errors, fmt="o", color=RED, capsize=2)
        axes.set_title("Rows not fitted, with their prediction errors")
    axes.axvline(0, color=GREY, linewidth=0.8)
    axes.set_yticks(range(len(rows)), [f"{chemical(row.molecule)} {state_of(row)}" for row in rows])
    axes.set(xlabel=f"observed − calculated ({'degrees' if angle else unit})", ylim=(len(rows) - 0.4, -0.6))


@styled
def residuals_figure(record: FitRecord, unit: Unit, ax: Where = None) -> Figure:
    """Observed − calculated for the rows of a `record`, in a `unit`."""
    known = [row for row in record.observations if row.residual is not None]
    if not known:
        raise InputError("there are no residuals to draw, as the recipe has no data.")
    largest = {id(row) for row in sorted(known, key=lambda row: (not row.fit, -abs(row.residual or 0)))[:MOST_ROWS]}
    panels: dict[tuple[bool, bool], list[ObservationRow]] = {}
    for row in sorted((row for row in known if id(row) in largest), key=lambda row: not row.fit):
        panels.setdefault((row.fit, row.kind == "angle"), []).append(row)
    sizes = [len(rows) + 0.5 for rows in panels.values()]
    title = f"The largest {MOST_ROWS} residuals" if len(known) > MOST_ROWS else ""
    height = 0.21 * sum(sizes) + 0.95 * len(panels)
    figure, column = canvas(ax, 6.4, height, title, rows=len(panels), height_ratios=sizes)
    for axes, rows in zip(column, panels.values(), strict=True):
        _residuals(axes, rows, record, unit)
    return figure


@styled
def correlations_figure(record: FitRecord, unit: Unit, ax: Where = None) -> Figure:
    """The correlations between the free integrals of a `record`. They have no `unit`."""
    names, matrix = record.correlations.names, np.array(record.correlations.matrix)
    if len(names) < 2:
        raise InputError("there are no correlations to draw, as fewer than two integrals are determined.")
    side = min(10.0, 3.2 + 0.27 * len(names))
    figure, (axes,) = canvas(ax, side + 1.2, side, "Correlations between the free integrals")
    figure.colorbar(axes.imshow(matrix, cmap="RdBu_r", vmin=-1, vmax=1, aspect="auto"), ax=axes, shrink=0.8)
    shown = range(0, len(names), 1 + len(names) // 45)
    labels = [symbol(names[i]) for i in shown]
    axes.set_xticks(shown, labels, rotation=45, ha="right", rotation_mode="anchor", parse_math=True)
    axes.set_yticks(shown, labels, parse_math=True)
    for (i, j), value in np.ndenumerate(matrix if len(names) <= 12 else np.zeros((0, 0))):
        if i != j and abs(value) >= 0.005:
            axes.text(
                j,
                i,
                f"{value:.2f}",
                ha="center",
                va="center",
                fontsize=7,
                color="white" if abs(value) > 0.6 else "black",
            )
    axes.spines[:].set_visible(False)
    return figure


def _families(record: FitRecord) -> dict[str, dict[int, StateRow]]:
    """The ground states of each atom's molecules, by their number of ligands, if any is polyatomic."""
    grounds = {row.molecule: row for row in record.states if row.ground}
    families: dict[str, dict[int, StateRow]] = {}
    for row in sorted(record.molecules, key=lambda row: row.ligands):
        families.setdefault(row.atom, {})[row.ligands] = grounds[row.molecule]
    return {atom: family for atom, family in families.items() if max(family) > 1}


def _ladder(axes: Axes, atom: str, family: dict[int, StateRow], record: FitRecord, unit: Unit) -> None:
    bonds, key = {row.molecule: row for row in record.bonds}, {}
    axes.plot([-0.35, 0.65], [0, 0], color="black", linewidth=2)
    for x, row in family.items():
        y = (row.energy or 0) * unit.per_ev
        kind, tint, style = ("fitted", BLUE, "-") if row.observed else ("predicted", GREEN, "--")
        key[kind] = axes.plot([x - 0.5, x + 0.65], [y, y], color=tint, linewidth=2, linestyle=style)[0]
        if (bond := bonds.get(row.molecule)) and bond.energy is not None:
            top = y + bond.energy * unit.per_ev
            axes.annotate("", (x - 0.42, y), (x - 0.42, top), arrowprops={"arrowstyle": "->", "color": GREY})
            axes.text(x - 0.36, (y + top) / 2, unit(bond.energy, bond.prediction_error), va="center")
    names = [f"{chemical(row.molecule)}\n{state_of(row)}" for row in family.values()]
    axes.set_xticks([0, *family], [chemical(atom), *names])
    axes.set_ylabel(f"Energy from the separated atoms ({unit})")
    axes.legend(list(key.values()), list(key), loc="upper right")


@styled
def bonds_figure(record: FitRecord, unit: Unit, ax: Where = None) -> Figure:
    """The ladder of bond energies of each atom in a `record`, in a `unit`."""
    bonded, ladders = {row.molecule for row in record.bonds if row.energy is not None}, {}
    for atom, family in _families(record).items():
        # Only the models with atomic terms count their energies from the separated atoms.
        placed = {count: row for count, row in family.items() if row.parent and row.energy is not None}
        if any(row.molecule in bonded and count > 1 for count, row in placed.items()):
            ladders[atom] = placed
    if not ladders:
        raise InputError(
            "there is no ladder to draw: it takes two successive hydrides of one atom, with their energies."
        )
    figure, column = canvas(ax, 6.4, 3.8 * len(ladders), "The ladder of bond energies", rows=len(ladders))
    for axes, (atom, family) in zip(column, ladders.items(), strict=True):
        _ladder(axes, atom, family, record, unit)
    return figure


def _composition(axes: Axes, rows: list[StateRow], unit: Unit) -> None:
    weights = [row.composition or {} for row in rows]
    seen = {term for each in weights for term, weight in each.items() if weight >= VISIBLE}
    terms = sorted(seen, key=lambda name: (TERMS[name].n_s, TERMS[name].multiplicity, TERMS[name].L), reverse=True)
    for i, (row, each) in enumerate(zip(rows, weights, strict=True)):
        places = np.arange(len(terms)) + 0.8 * ((i + 0.5) / len(rows) - 0.5)
        label = f"{chemical(row.molecule)}: {unit.named(row.valence_energy)}"
        axes.bar(places, [each.get(term, 0) for term in terms], 0.8 / len(rows), color=colour(i), label=label)
    axes.set_xticks(range(len(terms)), [atomic_term(term) for term in terms])
    axes.set_ylabel("Weight")
    axes.legend(title="valence-state energy", loc="upper right")
    axes.margins(y=0.12)


@styled
def composition_figure(record: FitRecord, unit: Unit, ax: Where = None) -> Figure:
    """The weights of the atomic terms in the ground states of a `record`, with their energies in a `unit`."""
    known = ([row for row in family.values() if row.composition] for family in _families(record).values())
    families = [rows for rows in known if rows]
    if not families:
        raise InputError("there is no valence state to draw: it takes XH2, XH3 or XH4 under a valence-bond method.")
    title = "The atom's valence state in each ground state"
    figure, column = canvas(ax, 7.2, 3.4 * len(families), title, rows=len(families))
    for axes, rows in zip(column, families, strict=True):
        _composition(axes, rows, unit)
    return figure
