"""The ladder of bond energies, down each group."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from workbench.core.molecule import Molecule
from workbench.errors import InputError
from workbench.readers.text.formulas import parse_molecule
from workbench.records.heats import HeatRow, HeatsRecord
from workbench.report.figures.style import Where, canvas, colour, key_below, spread, styled
from workbench.report.pages.molecule.quantities import unit_of
from workbench.report.text import Unit, chemical

LABEL_GAP = 0.045  # of the axis

Bonds = dict[Molecule, HeatRow]


def _group_panel(axes: Axes, bonds: Bonds, unit: Unit, span: float) -> None:
    """One line for each atom, from XH to its last hydride, with the atom's name at its end."""
    ends = {}
    for atom in dict.fromkeys(molecule.atom for molecule in bonds):
        ladder = sorted(((len(m.ligands), row) for m, row in bonds.items() if m.atom == atom), key=lambda rung: rung[0])
        tint, heights = colour(atom.period - 2), [row.value * unit.per_ev for _, row in ladder]
        axes.plot([count for count, _ in ladder], heights, color=tint, linestyle="--" if atom.charge else "-", lw=1)
        for (count, row), height in zip(ladder, heights, strict=True):
            face, error = tint if row.measured else "white", (row.error or 0.0) * unit.per_ev
            axes.errorbar(count, height, error, fmt="o", color=tint, markerfacecolor=face, markersize=5, linewidth=0.8)
        ends[atom] = ladder[-1][0], heights[-1]
    places = spread([height for _, height in ends.values()], LABEL_GAP * span)
    for (atom, (count, _)), place in zip(ends.items(), places, strict=True):
        axes.text(count + 0.15, place, chemical(str(atom)), color=colour(atom.period - 2), va="center")
    counts = sorted({len(molecule.ligands) for molecule in bonds})
    axes.set_xticks(counts, [chemical(f"XH{count if count > 1 else ''}") for count in counts])
    axes.set_xlim(counts[0] - 0.35, counts[-1] + 0.65)


@styled
def ladder_figure(rows: Sequence[HeatRow], unit: Unit, ax: Where = None) -> Figure:
    """The bond energies at 0 K among the `rows`, by group. Ions are drawn only if there is no neutral."""
    every = {parse_molecule(row.molecule): row for row in rows if row.quantity == "BDE0"}
    bonds = {molecule: row for molecule, row in every.items() if not molecule.atom.charge} or every
    if not bonds:
        raise InputError("there is no bond energy to draw.")
    unit, groups = unit_of("BDE0", unit), sorted({molecule.atom.group for molecule in bonds})
    by_group = [{m: row for m, row in bonds.items() if m.atom.group == group} for group in groups]
    widths = [1 + len({len(molecule.ligands) for molecule in own}) for own in by_group]
    size = max(5.5, 1 + 0.48 * sum(widths))
    figure, panels = canvas(ax, size, 4.2, "What it takes to remove one hydrogen", 1, len(groups), width_ratios=widths)
    top = 1.08 * max(row.value for row in bonds.values()) * unit.per_ev
    for axes, group, own in zip(panels, groups, by_group, strict=True):
        _group_panel(axes, own, unit, top)
        axes.set(title=f"Group {group}", ylim=(0, top))
        axes.tick_params(labelleft=axes is panels[0])
        axes.grid(axis="y", linewidth=0.3)
    panels[0].set_ylabel(f"Bond energy at 0 K ({unit})")
    faces = {"measured or adjusted": "black", "predicted": "white"}
    key = {name: Line2D([], [], marker="o", color="black", mfc=face, linestyle="") for name, face in faces.items()}
    key_below(panels[0], key, ax, len(key))
    return figure


def heats_figure(record: HeatsRecord, unit: Unit, ax: Where = None) -> Figure:
    """The ladder of the bond energies in a `record`."""
    return ladder_figure(record.thermochemistry, unit, ax)
