"""The commands that answer for one molecule."""

import sys
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import workbench
from workbench.cli.app import All, Jobs, Json, Latex, Molecule, Plot, Unit, app, progress_bar, show
from workbench.cli.what_if import WhatIf, with_what_if
from workbench.report.exports.one_file import write_file

ModelOnly = Annotated[bool, Option("--model-only", help="The fit's own values, even where there are measurements.")]
CurvesRecipe = Annotated[
    str | None, Option("--recipe", metavar="RECIPE", help="One with a baseline, or a result folder. Default: atlas.")
]
NoCache = Annotated[
    bool,
    Option("--no-cache", envvar="WORKBENCH_NO_CACHE", help="Fit afresh, and keep nothing in the cache folder."),
]


def _cache_off(no_cache: bool) -> AbstractContextManager[None]:
    from workbench.api import cache  # late, since --help needs none of the library

    return cache.switched_off(no_cache)


@app.command()
@with_what_if
def predict(
    first: Annotated[
        str, Argument(metavar="[RECIPE]", help="A path, a bundled name or a result folder. Default: the best bundled.")
    ],
    molecules: Annotated[
        list[str] | None, Argument(metavar="[MOLECULE]...", help="Such as SiH, OD or CH2. Default: all in the recipe.")
    ] = None,
    recipe: Annotated[str | None, Option("--recipe", metavar="RECIPE", help="The recipe, as an option.")] = None,
    *,
    what_if: WhatIf,
    unit: Unit = "eV",
    model_only: ModelOnly = False,
    no_cache: NoCache = False,
    everything: All = False,
    json: Json = False,
) -> None:
    """A molecule's heats, states and constants.

    With no recipe, as in workbench predict SiH, the rows of --data join the bundled ones.
    """
    names = [*([recipe] if recipe else []), first, *(molecules or [])]
    with _cache_off(no_cache):
        result = workbench.predict(*names, model_only=model_only, **what_if)
    show(result, json, unit, everything)


@app.command()
@with_what_if
def heats(
    molecules: Annotated[
        list[str] | None, Argument(metavar="[MOLECULE]...", help="Such as CH3 or NH4+. Default: all.")
    ] = None,
    recipe: Annotated[
        str | None, Option("--recipe", metavar="RECIPE", help="Or a result folder. Default: atlas.")
    ] = None,
    plot: Plot = None,
    csv: Annotated[Path | None, Option(metavar="FILE", help="Write one row for each quantity.")] = None,
    covariance: Annotated[
        Path | None, Option(metavar="FILE", help="Write the covariance of the heats at 298 K.")
    ] = None,
    latex: Latex = False,
    *,
    what_if: WhatIf,
    unit: Unit = "eV",
    model_only: ModelOnly = False,
    no_cache: NoCache = False,
    json: Json = False,
) -> None:
    """Heats of formation, bond energies and affinities.

    They are in kJ/mol, or with --unit in kcal/mol. Ionization energies and electron affinities are in eV.
    """
    with _cache_off(no_cache):
        result = workbench.heats(*molecules or [], recipe=recipe, model_only=model_only, **what_if)
    if csv:
        write_file(csv, result.to_csv(unit).encode())
    if covariance:
        write_file(covariance, result.covariance_csv().encode())
    show(result, json, unit, plot=plot, latex=latex)


@app.command()
@with_what_if
def thermo(
    items: Annotated[
        list[str] | None, Argument(metavar="[ITEM]...", help='A species such as SiH4, or "SiH4 -> SiH2 + H2".')
    ] = None,
    T: Annotated[str | None, Option("--T", metavar="K", help="As in 298.15,1000 or 300:2000:100.")] = None,
    elements: Annotated[str | None, Option(metavar="LIST", help="Take every species of these, as in Si,Ge.")] = None,
    cantera: Annotated[Path | None, Option(metavar="FILE", help="Write NASA polynomials for Cantera.")] = None,
    chemkin: Annotated[Path | None, Option(metavar="FILE", help="Write them for Chemkin.")] = None,
    csv: Annotated[Path | None, Option(metavar="FILE", help="Write a table in JANAF's manner.")] = None,
    recipe: CurvesRecipe = None,
    plot: Plot = None,
    latex: Latex = False,
    *,
    what_if: WhatIf,
    unit: Unit = "eV",
    model_only: ModelOnly = False,
    no_cache: NoCache = False,
    everything: All = False,
    json: Json = False,
) -> None:
    """Cp, S, H and G at any temperature, and reactions.

    They are in J, or with --unit kcal/mol in calories.
    """
    kelvins = T or ("300:3000:100" if plot else None)
    with _cache_off(no_cache):
        result = workbench.thermo(
            *items or [], T=kelvins, elements=elements, recipe=recipe, model_only=model_only, **what_if
        )
    for path, content in ((cantera, result.to_cantera), (chemkin, result.to_chemkin), (csv, result.to_csv)):
        if path:
            write_file(path, content().encode())
    show(result, json, unit, everything, plot, latex)


@app.command()
@with_what_if
def bands(
    molecules: Annotated[
        list[str] | None, Argument(metavar="[MOLECULE]...", help="Such as NH or CH+. Default: all.")
    ] = None,
    recipe: CurvesRecipe = None,
    near: Annotated[float | None, Option(metavar="NM", help="Rank the bands that may be one seen here.")] = None,
    elements: Annotated[str | None, Option(metavar="LIST", help="Take the hydrides of these, as in Si,P.")] = None,
    min_nm: Annotated[float | None, Option(metavar="NM", help="Leave out the bands at shorter wavelengths.")] = None,
    max_nm: Annotated[float | None, Option(metavar="NM", help="Leave out those at longer wavelengths.")] = None,
    vmax: Annotated[int, Option(metavar="V", help="Give the bands of all vibrational levels up to this.")] = 0,
    air: Annotated[bool, Option("--air", help="Wavelengths in air, from 200 nm up.")] = False,
    omega: Annotated[bool, Option("--omega", help="Give the sub-bands, between spin-orbit components.")] = False,
    plot: Plot = None,
    *,
    what_if: WhatIf,
    model_only: ModelOnly = False,
    no_cache: NoCache = False,
    everything: All = False,
    json: Json = False,
) -> None:
    """Where bands lie and how strong they are, or which one was seen."""
    options: dict[str, Any] = {"min_nm": min_nm, "max_nm": max_nm, "vmax": vmax, "air": air, "omega": omega}
    with _cache_off(no_cache):
        result = workbench.bands(
            molecules or [], recipe, near=near, elements=elements, model_only=model_only, **options, **what_if
        )
    show(result, json, everything=everything, plot=plot)


@app.command()
@with_what_if
def lines(
    molecule: Molecule,
    recipe: CurvesRecipe = None,
    vmax: Annotated[int, Option(metavar="V", help="The highest vibrational level.")] = 2,
    jmax: Annotated[float, Option(metavar="J", help="The highest J.")] = 30,
    min_nm: Annotated[float | None, Option(metavar="NM", help="Leave out the lines at shorter wavelengths.")] = None,
    max_nm: Annotated[float | None, Option(metavar="NM", help="Leave out those at longer wavelengths.")] = None,
    air: Annotated[bool, Option("--air", help="Wavelengths in air, from 200 nm up.")] = False,
    T: Annotated[float, Option("--T", metavar="K", help="The temperature of the intensities.")] = 1000,
    fwhm: Annotated[float | None, Option(metavar="CM", help="The width of a line in the figure, in cm-1.")] = None,
    absorption: Annotated[bool, Option("--absorption/--emission", help="Which spectrum is meant.")] = False,
    plot: Plot = None,
    csv: Annotated[Path | None, Option(metavar="FILE", help="Write every line.")] = None,
    exomol: Annotated[Path | None, Option(metavar="DIR", help="Write a line list in ExoMol's format.")] = None,
    *,
    what_if: WhatIf,
    model_only: ModelOnly = False,
    no_cache: NoCache = False,
    everything: All = False,
    json: Json = False,
) -> None:
    """A diatomic's rotational levels, lines and spectrum."""
    options: dict[str, Any] = {"vmax": vmax, "jmax": jmax, "min_nm": min_nm, "max_nm": max_nm, "air": air}
    options |= {"T": T, "fwhm": fwhm, "absorption": absorption, "model_only": model_only}
    with _cache_off(no_cache):
        result = workbench.lines(molecule, recipe, **options, **what_if)
    if csv:
        write_file(csv, result.to_csv().encode())
    if exomol:
        result.save_exomol(exomol)
    show(result, json, everything=everything, plot=plot)


@app.command()
@with_what_if
def curves(
    molecule: Molecule,
    recipe: CurvesRecipe = None,
    plot: Plot = None,
    csv: Annotated[Path | None, Option(metavar="FILE", help="Write every point, in eV and angstrom.")] = None,
    duo: Annotated[Path | None, Option(metavar="FILE", help="Write an input file for Duo.")] = None,
    omega: Annotated[bool, Option("--omega", help="Draw the curves of the spin-orbit components.")] = False,
    *,
    what_if: WhatIf,
    unit: Unit = "eV",
    model_only: ModelOnly = False,
    no_cache: NoCache = False,
    everything: All = False,
    json: Json = False,
) -> None:
    """A diatomic's potential curves, with their errors."""
    with _cache_off(no_cache):
        result = workbench.curves(molecule, recipe, omega=omega, model_only=model_only, **what_if)
    if csv:
        write_file(csv, result.to_csv().encode())
    if duo:
        write_file(duo, result.to_duo().encode())
    show(result, json, unit, everything, plot)


@app.command()
def compute(
    molecules: Annotated[list[str], Argument(metavar="MOLECULE...", help="Such as CH, OH+ or NH2.")],
    out: Annotated[Path, Option(metavar="FILE", help="The table to write, or to add to.")],
    method: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="For curves, nevpt2 (the default for diatomics) or nevpt2-cbs. For minima, ccsd-t or ccsd-t-cbs.",
        ),
    ] = None,
    basis: Annotated[
        str | None,
        Option(metavar="NAME", help="Default: aug-cc-pVTZ, or cc-pVTZ for ccsd-t. The -cbs methods have their own."),
    ] = None,
    jobs: Jobs = 1,
    json: Json = False,
) -> None:
    """Compute a baseline with PySCF: minutes for each molecule."""
    try:
        with progress_bar("Computing") as progress:
            result = workbench.compute(*molecules, out=out, method=method, basis=basis, jobs=jobs, progress=progress)
    except KeyboardInterrupt:
        print(f"Stopped. What is finished is kept in and beside {out}, and the same command goes on.", file=sys.stderr)
        raise
    show(result, json)
