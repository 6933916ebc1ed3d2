"""What a job returns: its record as tables, text, JSON, LaTeX and figures."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from workbench.api.keys import Keys
from workbench.errors import InputError, nearest
from workbench.records.common import Record
from workbench.records.plain import holds_rows, published, to_plain
from workbench.report import latex, terminal
from workbench.report.exports.data_frames import data_frame
from workbench.report.pages.catalogue import page_of
from workbench.report.pages.footnotes import footnotes
from workbench.report.pages.page import Table
from workbench.report.text import Unit
from workbench.report.usual_names import with_usual_names

# Drawing is slow to import, and most runs draw nothing. So each method imports its own figure.
if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from workbench.report.figures.style import Where


class Result(Keys):
    """What every job returns. Only the jobs make one.

    Each key of the JSON is an attribute, and each list of rows among them is a DataFrame. Energies are in eV.

    Examples
    --------
    >>> result = workbench.known("OH")
    >>> result.molecule == result.to_dict()["molecule"]
    True
    >>> print(result.to_text().splitlines()[0])
    OH
    """

    def __init__(self, record: Record, asked: Sequence[str] = ()) -> None:
        self._record = replace(record, typed=(*record.typed, *asked))

    @cached_property
    def _shown(self) -> Any:
        """The record as pages and figures have it."""
        return with_usual_names(self._record, self._record.typed)

    def _key(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._keys():
            raise AttributeError(f"this result has no {name}. {nearest(name, dir(self))}")
        value = getattr(self._record, name)
        return data_frame(value) if holds_rows(self._keys()[name]) else to_plain(value)

    if not TYPE_CHECKING:  # so that a checker knows only the attributes that each class declares
        __getattr__ = _key

    def _unit(self, name: str = "eV") -> Unit:
        return Unit(name, getattr(self._record, "energy_unit", "eV"))

    def _keys(self) -> dict[str, object]:
        return {each.name: each.type for each in published(self._record)}

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._keys()]

    def to_dict(self) -> dict[str, Any]:
        """The JSON as Python's own dicts and lists."""
        return to_plain(self._record)

    def to_json(self) -> str:
        """What `--json` prints."""
        return json.dumps(self.to_dict(), indent=1, allow_nan=False)

    def to_text(self, unit: str = "eV", everything: bool = False, unicode: bool = True) -> str:
        """What the command prints, in a `unit`. `everything` lists all states; without `unicode` it is ASCII."""
        return terminal.render(page_of(self._shown, self._unit(unit), everything), unicode)

    def to_latex(self, table: str | None = None, unit: str = "eV") -> str:
        """The printed `table` of this name, or all, in a `unit`, for booktabs. Each carries what it assumes."""
        page = page_of(self._shown, self._unit(unit))
        tables = [item for item in page if isinstance(item, Table)]
        chosen = [item for item in tables if table in (None, "", item.name)]
        if table and not chosen:
            raise InputError(f"this result prints no table {table}. {nearest(table, (item.name for item in tables))}")
        return "\n\n".join(latex.tabular(item, footnotes(self._shown, page, item, self._unit(unit))) for item in chosen)

    def plot(self, unit: str = "eV", *, ax: "Where" = None) -> "Figure":
        """The result's figure, in a `unit`; for a fit, the residuals.

        Every plot takes `ax`: one Axes for each of its panels, or a single one, which is divided if need be.
        """
        from workbench.report.figures.catalogue import figure_of

        return figure_of(self._shown, self._unit(unit), ax)

    def __repr__(self) -> str:
        return terminal.for_output(self.to_text(), lambda: self.to_text(unicode=False))

    def _repr_html_(self) -> str:
        from workbench.report.html import fragment

        return fragment(page_of(self._shown, self._unit()))
