"""The commands that fit a recipe, test the fit, and explain shapes."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import workbench
from workbench.cli.app import (
    All,
    Atoms,
    Jobs,
    Json,
    Latex,
    Molecule,
    Plot,
    Recipe,
    State,
    Unit,
    app,
    only_recipe,
    progress_bar,
    show,
)
from workbench.cli.what_if import WhatIf, with_what_if

Angle = Annotated[float | None, Option(metavar="DEGREES", help="The H-X-H angle. Default: the bundled geometry.")]


@app.command()
@with_what_if
def fit(
    recipe: Annotated[
        str | None, Argument(metavar="RECIPE", help="A path, a bundled name, or a result folder to rerun.")
    ] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write the result, its figures and a report there.")] = None,
    plot: Plot = None,
    latex: Latex = False,
    *,
    what_if: WhatIf,
    unit: Unit = "eV",
    everything: All = False,
    json: Json = False,
) -> None:
    """Fit a recipe, and predict the other states."""
    with progress_bar("Fitting") as progress:
        result = workbench.fit(only_recipe(recipe), progress=progress, **what_if)
    if out:
        with progress_bar("Drawing") as progress:
            result.save(out, unit, progress=progress)
    show(result, json, unit, everything, plot, latex)
    if out:
        print(f"\nSaved. The report is {out / 'report.html'}", file=sys.stderr)


@app.command()
@with_what_if
def crossvalidate(
    recipe: Recipe,
    by: Annotated[str, Option(metavar="WHAT", help="Leave out each row, or each molecule.")] = "row",
    *,
    what_if: WhatIf,
    unit: Unit = "eV",
    jobs: Jobs = 1,
    json: Json = False,
) -> None:
    """Predict each fitted row from the others."""
    with progress_bar() as progress:
        result = workbench.crossvalidate(recipe, by=by, jobs=jobs, progress=progress, **what_if)
    show(result, json, unit)


@app.command()
@with_what_if
def bootstrap(
    recipe: Recipe,
    samples: Annotated[int | None, Option(metavar="N", help="Default: 1000, or 50 with angles to optimize.")] = None,
    seed: Annotated[int | None, Option(metavar="N", help="Default: the recipe's.")] = None,
    *,
    what_if: WhatIf,
    unit: Unit = "eV",
    jobs: Jobs = 1,
    json: Json = False,
) -> None:
    """Intervals from refits to noisy copies of the data."""
    with progress_bar() as progress:
        result = workbench.bootstrap(recipe, samples=samples, seed=seed, jobs=jobs, progress=progress, **what_if)
    show(result, json, unit)


@app.command()
@with_what_if
def profile(
    recipe: Recipe,
    integral: Annotated[str, Argument(metavar="INTEGRAL", help="Such as J_pi.")],
    molecule: Annotated[str | None, Option(metavar="NAME", help="Default: all.")] = None,
    plot: Plot = None,
    *,
    what_if: WhatIf,
    unit: Unit = "eV",
    jobs: Jobs = 1,
    everything: All = False,
    json: Json = False,
) -> None:
    """Scan one integral, free or held: intervals and predictions."""
    with progress_bar() as progress:
        result = workbench.profile(recipe, integral, molecule=molecule, jobs=jobs, progress=progress, **what_if)
    show(result, json, unit, everything, plot)


@app.command()
@with_what_if
def trends(
    recipes: Annotated[list[str], Argument(metavar="RECIPE...", help="Recipes or result folders.")],
    of: Annotated[
        str | None,
        Option(metavar="QUANTITY", help="An observable instead: D0, singlet-triplet, a state as 3Pi, dHf0, BDE0, IE."),
    ] = None,
    plot: Plot = None,
    *,
    what_if: WhatIf,
    unit: Unit = "eV",
    everything: All = False,
    json: Json = False,
) -> None:
    """Integrals across the periodic table; fits side by side."""
    show(workbench.trends(*recipes, of=of, **what_if), json, unit, everything, plot)


@app.command()
def expressions(
    molecule: Molecule,
    method: Annotated[str, Option(metavar="NAME", help="pairing, configuration or resonance.")] = "resonance",
    atom: Annotated[str, Option(metavar="NAME", help="slater, observed or anchored.")] = "observed",
    promotion: Annotated[
        bool | None, Option("--promotion/--no-promotion", help="Whether resonance promotes s electrons.")
    ] = None,
    angle: Angle = None,
    state: State = None,
    atoms: Atoms = None,
    latex: Latex = False,
    everything: All = False,
    json: Json = False,
) -> None:
    """Each state's energy formula, or its matrix."""
    result = workbench.expressions(
        molecule, method=method, atom=atom, promotion=promotion, angle=angle, state=state, atoms=atoms or None
    )
    show(result, json, everything=everything, latex=latex)


@app.command()
@with_what_if
def shape(
    molecule: Molecule,
    recipe: Annotated[
        str | None, Option("--recipe", metavar="RECIPE", help="Or a result folder. Default: radicals, on this atom.")
    ] = None,
    state: State = None,
    plot: Plot = None,
    *,
    what_if: WhatIf,
    unit: Unit = "eV",
    json: Json = False,
) -> None:
    """Equilibrium bond angles, barriers and rival shapes."""
    result = workbench.shape(molecule, recipe, state=state, **what_if)
    show(result, json, unit, plot=plot)


@app.command()
def forces(
    molecule: Molecule,
    r: Annotated[
        float | None, Option("--r", metavar="ANGSTROM", help="The X-H length. Default: the bundled geometry.")
    ] = None,
    angle: Angle = None,
    state: State = None,
    on: Annotated[str | None, Option(metavar="NUCLEUS", help="The central atom (the default), or H.")] = None,
    plot: Plot = None,
    json: Json = False,
) -> None:
    """The electrostatic forces that bend or flatten a molecule."""
    show(workbench.forces(molecule, r=r, angle=angle, state=state, on=on), json, plot=plot)
