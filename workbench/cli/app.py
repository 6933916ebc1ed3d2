"""What the commands share: the app, their options, and the way they print."""

import math
import os
import sys
import textwrap
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from workbench.errors import InputError
from workbench.version import __version__

if TYPE_CHECKING:
    from workbench.api.result import Result

MOST_PROBLEMS = 100
QUIET_SECONDS = 8  # between lines of progress, so that an ordinary run prints none

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _unit(name: str) -> str:
    if name != "eV":
        from workbench.readers.text.units import energy_unit

        energy_unit(name)
    return name


def _jobs(count: int) -> int:
    if count == 0:
        raise InputError("--jobs cannot be 0. Give the number of processes, or -1 for one on each core.")
    return count


Recipe = Annotated[str, typer.Argument(metavar="RECIPE", help="A recipe's path, a bundled name, or a result folder.")]
Molecule = Annotated[str, typer.Argument(metavar="MOLECULE", help="Such as NH, CH2 or CH3+.")]
Atoms = Annotated[
    list[str] | None,
    typer.Option("--atoms", metavar="FILE", help="Atomic terms. For a NIST export: C=FILE or C=FILE:cm-1."),
]
Unit = Annotated[
    str, typer.Option("--unit", metavar="UNIT", callback=_unit, help="Shown in: eV, cm-1, hartree, kJ/mol or kcal/mol.")
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON alone, in eV.")]
Latex = Annotated[bool, typer.Option("--latex", help="Print LaTeX.")]
All = Annotated[bool, typer.Option("--all", help="List every state, however many.")]
State = Annotated[
    str | None, typer.Option("--state", metavar="LABEL", help="Such as 1A1, or (2)1A1 for its second root.")
]
Plot = Annotated[Path | None, typer.Option("--plot", metavar="FILE", help="Draw a figure: .png, .svg or .pdf.")]
Jobs = Annotated[
    int, typer.Option("--jobs", metavar="N", callback=_jobs, help="Processes to use; -1 is one on each core.")
]


def _version(asked: bool) -> None:
    if asked:
        say(f"valence-workbench {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Fit valence-bond theory to measured energies, and predict what was not observed.

    Try: workbench predict SiH
    """


def say(text: str) -> None:
    """Print a `text`, whatever the encoding of the output."""
    encoding = sys.stdout.encoding or "ascii"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def complain(problems: list[str]) -> None:
    """A place and its path are never broken, so that they can be searched for and clicked."""
    for problem in problems[:MOST_PROBLEMS]:
        text = "".join(c if c.isprintable() else " " for c in f"error: {problem}")
        wrapped = textwrap.fill(text, 80, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
        print(wrapped if sys.stderr.isatty() else text, file=sys.stderr)
    if len(problems) > MOST_PROBLEMS:
        print(f"... and {len(problems) - MOST_PROBLEMS:,} more. workbench check --json lists all.", file=sys.stderr)


def has_unicode() -> bool:
    """Python writes UTF-8 even under LC_ALL=C, where the terminal has said that it cannot read it."""
    plain_locale = os.environ.get("LC_ALL") in ("C", "POSIX") and "PYTHONIOENCODING" not in os.environ
    return (sys.stdout.encoding or "").lower().startswith("utf") and not plain_locale


def draw(result: "Result", plot: Path | None, unit: str) -> None:
    """Save the figure of a `result` to `plot`, if that is given."""
    if plot:
        from workbench.report.figures.style import save

        save(result.plot(unit), plot)


def show(
    result: "Result",
    json: bool,
    unit: str = "eV",
    everything: bool = False,
    plot: Path | None = None,
    latex: bool = False,
) -> None:
    """Print a `result` as `json`, `latex` or text, in a `unit` and perhaps with `everything`. Save its `plot`."""
    draw(result, plot, unit)
    if json:
        say(result.to_json())
    else:
        say(result.to_latex(unit=unit) if latex else result.to_text(unit, everything, has_unicode()))


@contextmanager
def progress_bar(doing: str = "Refitting") -> Iterator[Callable[[int, int], None]]:
    """Shows what a job is `doing` on standard error: as a bar on a terminal, and elsewhere as a line now and then."""
    if not sys.stderr.isatty():
        yield _progress_lines(doing)
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, speed_estimate_period=math.inf) as bar:
        task = bar.add_task(doing, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 100 * 60 else f"{seconds / 3600:.1f} h"


def _progress_lines(doing: str) -> Callable[[int, int], None]:
    started = last = time.monotonic()

    def report(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > QUIET_SECONDS:
            last = time.monotonic()
            left = _duration((last - started) * (total - done) / max(done, 1))
            print(f"{doing}: {done / total:.0%} done, about {left} left", file=sys.stderr, flush=True)

    return report


def only_recipe(recipe: str | None) -> str:
    """The recipe that was named, or else the only one in this folder."""
    if recipe is not None:
        return recipe
    here = [path.name for pattern in ("*.yaml", "*.yml") for path in Path().glob(pattern)]
    if len(here) != 1:
        raise InputError(
            f"name a recipe: this folder has {len(here) or 'no'} .yaml files. workbench list shows the bundled ones."
        )
    return here[0]
