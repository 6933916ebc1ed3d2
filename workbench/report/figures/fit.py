"""Figures of a whole fit: residuals, correlations, the ladder of bond energies and the valence state."""

import numpy as np
from matplotlib.figure import Figure

from workbench.errors import InputError
from workbench.report.figures.style import BLUE, GREEN, GREY, RED, colour, new_figure, styled
from workbench.report.text import Record, Unit, atomic_term, chemical, state_of

MOST_ROWS = 60  # a longer list shows its largest


@styled
def residuals_figure(record: Record, unit: Unit) -> Figure:
    known = [row for row in record["observations"] if row["residual"] is not None]
    largest = {id(row) for row in sorted(known, key=lambda row: (not row["fit"], -abs(row["residual"])))[:MOST_ROWS]}
    panels: dict[tuple[bool, bool], list[Record]] = {}
    for row in sorted((row for row in known if id(row) in largest), key=lambda row: not row["fit"]):
        panels.setdefault((row["fit"], row["kind"] == "angle"), []).append(row)
    if not panels:
        raise InputError("there are no residuals to draw, as the recipe has no data.")
    sizes = [len(rows) + 0.5 for rows in panels.values()]
    figure = new_figure(
        6.4, 0.21 * sum(sizes) + 0.95 * len(panels), f"The largest {MOST_ROWS} residuals" * (len(known) > MOST_ROWS)
    )
    for axes, ((fitted, angle), rows) in zip(
        figure.subplots(len(panels), squeeze=False, height_ratios=sizes)[:, 0], panels.items(), strict=True
    ):
        scale, scatter = 1 if angle else unit.per_ev, record["summary"]["angle_scatter" if angle else "scatter"]
        errors = None if fitted else [scale * (row["prediction_error"] or 0) for row in rows]
        axes.errorbar(
            [scale * row["residual"] for row in rows],
            range(len(rows)),
            xerr=errors,
            fmt="o",
            color=BLUE if fitted else RED,
            capsize=2,
        )
        if fitted:
            axes.axvspan(-scale * scatter, scale * scatter, color=BLUE, alpha=0.1, linewidth=0)
        axes.axvline(0, color=GREY, linewidth=0.8)
        axes.set_yticks(range(len(rows)), [f"{chemical(row['molecule'])} {state_of(row)}" for row in rows])
        title = (
            "Fitted rows; the band is the model's scatter"
            if fitted
            else "Rows not fitted, with their prediction errors"
        )
        axes.set(
            title=title, xlabel=f"observed − calculated ({'degrees' if angle else unit})", ylim=(len(rows) - 0.4, -0.6)
        )
    return figure


@styled
def correlations_figure(record: Record, unit: Unit) -> Figure:
    names, matrix = record["correlations"]["names"], np.array(record["correlations"]["matrix"])
    if len(names) < 2:
        raise InputError("there are no correlations to draw, as fewer than two integrals are determined.")
    side = min(10.0, 3.2 + 0.27 * len(names))
    figure = new_figure(side + 1.2, side, "Correlations between the free integrals")
    axes = figure.subplots()
    figure.colorbar(axes.imshow(matrix, cmap="RdBu_r", vmin=-1, vmax=1, aspect="auto"), shrink=0.8)
    shown = range(0, len(names), 1 + len(names) // 45)
    axes.set_xticks(shown, [names[i] for i in shown], rotation=45, ha="right", rotation_mode="anchor")
    axes.set_yticks(shown, [names[i] for i in shown])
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


def _families(record: Record) -> dict[str, list[Record]]:
    """For each atom that has a polyatomic hydride, the ground states of its molecules, from the smallest up."""
    grounds = {row["molecule"]: row for row in record["states"] if row["ground"]}
    families: dict[str, list[Record]] = {}
    for row in sorted(record["molecules"], key=lambda row: row["ligands"]):
        families.setdefault(row["atom"], []).append(grounds[row["molecule"]] | {"ligands": row["ligands"]})
    return {atom: rows for atom, rows in families.items() if rows[-1]["ligands"] > 1}


@styled
def bonds_figure(record: Record, unit: Unit) -> Figure:
    bonds = {row["molecule"]: row for row in record["bonds"] if row["energy"] is not None}
    # Only the valence methods count their energies from the separated atoms.
    families = {
        a: [r for r in rows if r["parent"] and r["energy"] is not None] for a, rows in _families(record).items()
    }
    families = {
        atom: rows for atom, rows in families.items() if any(r["molecule"] in bonds and r["ligands"] > 1 for r in rows)
    }
    if not families:
        raise InputError(
            "there is no ladder to draw: it takes two successive hydrides of one atom, with their energies."
        )
    figure = new_figure(6.4, 3.8 * len(families), "The ladder of bond energies")
    for axes, (atom, rows) in zip(figure.subplots(len(families), squeeze=False)[:, 0], families.items(), strict=True):
        axes.plot([-0.35, 0.65], [0, 0], color="black", linewidth=2)
        key = {}
        for row in rows:
            x, y, kind = row["ligands"], row["energy"] * unit.per_ev, "fitted" if row["observed"] else "predicted"
            key[kind] = axes.plot(
                [x - 0.5, x + 0.65],
                [y, y],
                color=BLUE if row["observed"] else GREEN,
                linewidth=2,
                linestyle="-" if row["observed"] else "--",
            )[0]
            if bond := bonds.get(row["molecule"]):
                top = y + bond["energy"] * unit.per_ev
                axes.annotate("", (x - 0.42, y), (x - 0.42, top), arrowprops={"arrowstyle": "->", "color": GREY})
                axes.text(x - 0.36, (y + top) / 2, unit(bond["energy"], bond["prediction_error"]), va="center")
        axes.set_xticks(
            [0, *(r["ligands"] for r in rows)],
            [chemical(atom), *(f"{chemical(r['molecule'])}\n{state_of(r)}" for r in rows)],
        )
        axes.set_ylabel(f"Energy from the separated atoms ({unit})")
        axes.legend(list(key.values()), list(key), loc="upper right")
    return figure


@styled
def composition_figure(record: Record, unit: Unit) -> Figure:
    families = {atom: own for atom, rows in _families(record).items() if (own := [r for r in rows if r["composition"]])}
    if not families:
        raise InputError("there is no valence state to draw: it takes XH2, XH3 or XH4 under a valence-bond method.")
    figure = new_figure(7.2, 3.4 * len(families), "The atom's valence state in each ground state")
    for axes, rows in zip(figure.subplots(len(families), squeeze=False)[:, 0], families.values(), strict=True):
        terms = sorted(
            {t for row in rows for t, w in row["composition"].items() if w >= 0.005},
            key=lambda t: (t[:2], t[5]),
            reverse=True,
        )
        for i, row in enumerate(rows):
            places = np.arange(len(terms)) + 0.8 * ((i + 0.5) / len(rows) - 0.5)
            label = f"{chemical(row['molecule'])}: {unit(row['valence_energy'])} {unit}"
            axes.bar(
                places,
                [row["composition"].get(term, 0) for term in terms],
                0.8 / len(rows),
                color=colour(i),
                label=label,
            )
        axes.set_xticks(range(len(terms)), [atomic_term(term) for term in terms])
        axes.set_ylabel("Weight")
        axes.legend(title="valence-state energy", loc="upper right")
        axes.margins(y=0.12)
    return figure
