"""What the figures share: their colours, their type, and how they are saved."""

import io
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from workbench.errors import InputError
from workbench.global_state import in_turn, quietly
from workbench.report.text import printable

# Okabe and Ito's palette, which readers with any kind of colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLUE, RED, GREEN, PURPLE = COLOURS[:4]
GREY = "#8a8a8a"
FORMATS = ("png", "svg", "pdf")

STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a user's $ stays a dollar sign
    "text.usetex": False,
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
}


@contextmanager
def _style() -> Iterator[None]:
    with in_turn(mpl.rc_context(STYLE)):
        yield


styled = _style()  # a decorator for each function that draws


class Picture(Figure):
    """A figure that shows itself in a notebook even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        return image(self, "png")


def new_figure(width: float, height: float, title: str = "") -> Figure:
    """Of this `width` and `height` in inches, under a `title`."""
    figure = Picture(figsize=(width, height), layout="constrained")
    if title:
        figure.suptitle(textwrap.fill(printable(title), int(10 * width), max_lines=2), fontsize=11)
    return figure


def colour(index: int) -> str:
    """For the series with this `index`."""
    return COLOURS[index % len(COLOURS)]


def spread(heights: list[float], gap: float) -> list[float]:
    """The places nearest to `heights` that keep `gap` between neighbours: crowded labels move apart as a group."""
    order = np.argsort(heights, kind="stable")
    groups: list[list[float]] = []
    for rank, index in enumerate(order):
        groups.append([heights[index] - rank * gap])
        while len(groups) > 1 and np.mean(groups[-2]) > np.mean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    places = np.empty(len(heights))
    places[order] = [np.mean(group) for group in groups for _ in group] + gap * np.arange(len(heights))
    return places.tolist()


def image(figure: Figure, kind: str) -> bytes:
    """A `figure` as a file of this `kind`: png, svg or pdf."""
    content = io.BytesIO()
    with quietly():  # a title may be in any script, for which the font has no glyphs
        figure.savefig(content, format=kind, dpi=150)
    return content.getvalue()


def save(figure: Figure, path: Path) -> None:
    """Write a `figure` in the format that its `path` ends in."""
    kind = path.suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError(f"{path}: a figure can be saved as .png, .svg or .pdf. Give the file one of these endings.")
    try:
        path.write_bytes(image(figure, kind))
    except OSError as error:
        raise InputError(f"{path} cannot be written ({error.strerror}). Choose another place.") from None
