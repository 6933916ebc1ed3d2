"""Thermodynamic functions against the temperature, with their errors."""

from itertools import groupby

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from workbench.records.thermo import ThermoRecord
from workbench.report.figures.style import COLOURS, Where, canvas, colour, key_below, styled
from workbench.report.pages.molecule.thermo import equation
from workbench.report.text import Unit, chemical

DASHES = ("-", "--", ":", "-.")  # for when the colours have run out


def _band(axes: Axes, x: list[float], points: list[tuple[float, float | None]], index: int) -> Artist:
    order = np.argsort(x)
    at, (y, error) = np.array(x)[order], np.array([(value, error or 0.0) for value, error in points])[order].T
    axes.fill_between(at, y - 2 * error, y + 2 * error, color=colour(index), alpha=0.25, linewidth=0)
    dash = DASHES[index // len(COLOURS) % len(DASHES)]
    return axes.plot(at, y, color=colour(index), linestyle=dash, marker="." if len(x) < 8 else "")[0]


@styled
def thermo_figure(record: ThermoRecord, unit: Unit, ax: Where = None) -> Figure:
    """log K of the reactions of a `record`, or with none Cp, S and H of its species. The `unit` is not used."""
    key = {}
    if record.reactions:
        figure, panels = canvas(ax, 6.4, 4.2, "Equilibrium constants, with bands of two standard deviations")
        for index, (text, group) in enumerate(groupby(record.reactions, lambda row: row.reaction)):
            own = list(group)
            points = [(row.log10_K, row.log10_K_error) for row in own]
            key[equation(text)] = _band(panels[0], [1000 / row.T for row in own], points, index)
        panels[0].set(xlabel="1000 K / T", ylabel="log₁₀ K, with pressures in bar")
    else:
        figure, panels = canvas(ax, 9.0, 3.8, "Ideal gases at 1 bar, with bands of two standard deviations", columns=3)
        for index, (name, same) in enumerate(groupby(record.species, lambda row: row.molecule)):
            rows = list(same)
            T = [row.T for row in rows]
            _band(panels[0], T, [(row.Cp_J_mol_K, row.Cp_error_J_mol_K) for row in rows], index)
            _band(panels[1], T, [(row.S_J_mol_K, row.S_error_J_mol_K) for row in rows], index)
            key[chemical(name)] = _band(panels[2], T, [(row.H_kJ_mol, row.H_error_kJ_mol) for row in rows], index)
        labels = "Cp (J/(mol K))", "S (J/(mol K))", "ΔfH(298) + H − H(298) (kJ/mol)"
        for axes, label in zip(panels, labels, strict=True):
            axes.set(xlabel="T (K)", ylabel=label)
    key_below(panels[0], key, ax, columns=2 if record.reactions else 8)
    return figure
