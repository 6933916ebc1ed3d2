"""What the figures share: their colours, their type, and how they are saved."""

import io
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec

from workbench.errors import InputError, counted
from workbench.global_state import in_turn, quietly
from workbench.report.exports.one_file import write_file
from workbench.report.symbols import typeset
from workbench.report.text import printable

# Okabe and Ito's palette, which readers with any kind of colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLUE, RED, GREEN, PURPLE = COLOURS[:4]
GREY = "#8a8a8a"
DOTS_PER_INCH = 150
FORMATS = ("png", "svg", "pdf")
Where = Axes | Sequence[Axes] | None  # what a user may give as ax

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
    """An empty figure. Its size is in inches."""
    figure = Picture(figsize=(width, height), layout="constrained")
    if title:
        figure.suptitle(textwrap.fill(printable(title), int(10 * width), max_lines=2), fontsize=11)
    return figure


def canvas(
    ax: Where, width: float, height: float, title: str = "", rows: int = 1, columns: int = 1, **ratios: Any
) -> tuple[Figure, list[Axes]]:
    """Panels in `rows` and `columns`, with gridspec's `ratios`, on a new figure of this `width`, `height` and `title`.

    The user's `ax` takes its place. That is one Axes for each panel, or a single one to be divided.
    """
    if ax is None:
        figure = new_figure(width, height, title)
        return figure, list(figure.subplots(rows, columns, squeeze=False, gridspec_kw=ratios).flat)
    given = [ax] if isinstance(ax, Axes) else list(np.ravel(np.array(ax, dtype=object)))
    if len(given) not in (1, rows * columns) or not all(isinstance(each, Axes) for each in given):
        raise InputError(f"this figure has {counted(rows * columns, 'panel')}. As ax, give one Axes, or one for each.")
    whole: Any = given[0].figure  # it may be a subfigure
    if len(given) < rows * columns:
        given[0].set_axis_off()
        place = given[0].get_subplotspec() or GridSpec(1, 1, whole, *given[0].get_position().extents)[0]
        grid = place.subgridspec(rows, columns, **ratios)
        given = [whole.add_subplot(grid[index]) for index in range(rows * columns)]
    return whole.figure, given


def key_below(axes: Axes, key: Mapping[str, Artist], ax: Where, columns: int) -> None:
    """A legend of this `key`, in `columns` below our own figure. On the user's `ax`, it stays within the `axes`."""
    if ax is None:
        axes.figure.legend(list(key.values()), list(key), loc="outside lower center", ncols=columns)
    else:
        axes.legend(list(key.values()), list(key), fontsize="small", ncols=1 + len(key) // 8)


def symbol(text: str) -> str:
    """A `text` with its integrals typeset. What shows it needs parse_math."""
    return typeset(text, lambda head, lower: rf"${head}_\mathrm{{{lower}}}$", lambda rest: rest.replace("$", r"\$"))


def colour(index: int) -> str:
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


def image(figure: Figure, kind: str, dots_per_inch: int = DOTS_PER_INCH) -> bytes:
    """A `figure` as a file of this `kind`: png (at so many `dots_per_inch`), svg or pdf. It bears no date."""
    content, undated = io.BytesIO(), {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    # A title may be in any script, for which the font has no glyphs.
    with quietly(), in_turn(mpl.rc_context({"svg.hashsalt": "workbench"})):
        figure.savefig(content, format=kind, dpi=dots_per_inch, metadata=undated)
    return content.getvalue()


def png_and_svg(figure: Figure) -> tuple[bytes, bytes]:
    """Both images of a figure, which is then done with.

    Its layout is found once. As long as a figure has a layout engine, saving draws it twice.
    """
    figure.set_dpi(DOTS_PER_INCH)
    with quietly(), in_turn(mpl.rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False})):
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        figure.set_layout_engine(None)
    return image(figure, "png"), image(figure, "svg")


def save(figure: Figure, path: Path) -> None:
    """Write a `figure` in the format that its `path` ends in."""
    kind = path.suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError(f"{path}: a figure can be saved as .png, .svg or .pdf. Give the file one of these endings.")
    write_file(path, image(figure, kind))
