"""Figures, each drawn from a record. They do not use pyplot, so they need no screen and leave no global state."""

from workbench.report.figures.fit import bonds_figure, composition_figure, correlations_figure, residuals_figure
from workbench.report.figures.geometry import forces_figure, shape_figure
from workbench.report.figures.levels import level_diagram
from workbench.report.figures.trends import trends_figure
from workbench.report.fit_page import fit_page
from workbench.report.geometry_pages import forces_page, shape_page
from workbench.report.trends_page import trends_page

__all__ = ["OF_PAGE", "bonds_figure", "composition_figure", "correlations_figure", "level_diagram", "trends_figure"]

OF_PAGE = {fit_page: residuals_figure, trends_page: trends_figure, shape_page: shape_figure, forces_page: forces_figure}
