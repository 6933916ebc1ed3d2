"""`new`: a commented recipe that suits a user's table."""

import json
import re
import textwrap
from collections.abc import Iterator

import numpy as np
import yaml

from workbench.analysis.advice.diagnostics import CORRELATED, NO_VALUES
from workbench.analysis.fitted import fit_rows
from workbench.core.molecule import Molecule
from workbench.errors import InputError, Problems, TableError, listed
from workbench.problem.build import build, load_problem
from workbench.problem.molecules.checks import lands_on_the_ground_state
from workbench.problem.observations import is_ground
from workbench.problem.problem import Problem
from workbench.problem.study.loading import load_study
from workbench.readers.given import TablesLike, given_sources
from workbench.readers.recipe.document import RecipeLike, read_recipe
from workbench.readers.sources import Source, bundled
from workbench.readers.tables.atoms.terms import read_terms
from workbench.readers.tables.levels.names import named_lines
from workbench.readers.tables.levels.table import open_levels, read_levels, spelling
from workbench.readers.tables.reading import Reading
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import find_molecule
from workbench.reference.minima import has_bundled_zpe

BACKGROUND = {"file": "p-block", "only": "diatomics", "background": True}
_ANGLES_ONLY = """\
# Angles alone fix only ratios of integrals, so one is held as the unit of energy.
model: {method: orbitals}
integrals:
  Q_sigma: 1
"""
_SMALL = """\
# Your rows determine this small model, with a Coulomb integral K and two exchange
# integrals. To lean on the bundled levels instead, run new with --join.
model: {method: configuration}
integrals:
"""
# The ways to set the exchange integrals, from the freest down, each with its comment.
_EXCHANGE = {
    "free": "",
    "{free: true, trend: linear}": "  # Some molecule has too few levels, so these run straight along the row.\n",
    "{free: true, per: all}": "  # Some molecule has too few levels, so all share these.\n",
}
WORST_RMS = 0.1  # eV: a small model that misses by more does not suit the rows
_MORE = """
# An integral is a number in eV, free, or a tie such as {expr: K + 2.64}. A free one may
# have value (its start), min, max, per, trend, surface, scatter and prior.
# After an edit, workbench check lists any problems without fitting.
"""


def _molecules(source: Source) -> tuple[dict[Molecule, str], list[str]]:
    """The table's molecules that a valence method takes, with its names for them; and the names of the rest."""
    try:
        levels = open_levels(source)
        lines = list(named_lines(levels.table, levels.molecule, []))
    except InputError as error:
        raise TableError(*error.problems) from None
    names = [name for _, name, cells in lines if name != "".join(cells)]
    usable: dict[Molecule, str] = {}
    others = []
    for name in dict.fromkeys(names):
        molecule = find_molecule(name)
        if molecule and molecule.atom.is_treated:
            usable.setdefault(molecule, spelling(name))
        else:
            others.append(name)
    return usable, others


def _only_angles(rows: list[Row]) -> bool:
    return {row.kind for row in rows if row.fitted} == {"angle"}


def _model_text(rows: list[Row], name: str) -> str:
    """The model and integrals of the bundled recipe of this name, or those for angles alone."""
    if _only_angles(rows):
        halogens = sorted({kind for row in rows if row.fitted for kind in row.molecule.kinds} - {"H"})
        free = [f"Q_sigma_{kind}" for kind in halogens] or ["Q_s"]
        return _ANGLES_ONLY + "".join(f"  {integral}: free\n" for integral in free)
    text = bundled("recipes")[name].read_text(encoding="utf-8")
    start = re.search(r"(?m)^(spin_orbit|unmeasured_terms|model):", text)
    assert start
    return f"# The model and the integrals are those of the bundled recipe {name}.\n{text[start.start() :]}"


def _foreign_rows(recipe: RecipeLike, atoms: TablesLike) -> list[Row]:
    """Rows that are to be fitted, but are no valence state of the model."""
    problems = Problems()
    problem, found = build(load_study(read_recipe(recipe, problems), problems, None, atoms, ()), problems), []
    for molecule, species in problem.species.items():
        ground = problem.grounds.get(molecule)
        found += [row for row in species.foreign if row.fitted and row.label.letter != "X"]
        found += [row for row, level in species.rows if lands_on_the_ground_state(row, is_ground(level, ground))]
    return found


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _table_lines(data_path: str, atom_paths: list[str], joined: bool) -> Iterator[str]:
    if joined:
        yield "data:"
        yield "  # Your levels are fitted together with these, and replace them for the same state."
        yield "  - {file: p-block, only: diatomics, background: true}"
        yield f"  - {_quoted(data_path)}"
        yield f"atoms: {_quoted(['atomic-levels', *atom_paths])}"
    else:
        yield f"data: {_quoted(data_path)}"
        if atom_paths:
            yield f"atoms: {_quoted(atom_paths)}"


def _choice_lines(usable: list[str], others: list[str], excluded: list[str]) -> Iterator[str]:
    if others:
        yield f"# The model does not have {listed(map(_quoted, others))}."
        yield f"molecules: {_quoted(usable)}"
    if excluded:
        yield "# Each of these would land on the ground state's root, or beyond the model's roots, as"
        yield "# Rydberg and ion-pair states do. They are listed in the result, but not fitted."
        yield "exclude:"
        yield from (f"  - {_quoted(text)}" for text in excluded)


def _rewrapped(comment: re.Match[str]) -> str:
    indent = comment[1]
    return textwrap.fill(comment[0].replace(indent, ""), 80, initial_indent=indent, subsequent_indent=indent) + "\n"


def readings(data: str, atoms: list[str]) -> list[Reading]:
    """How the columns of these tables are read. Their faults are left for `starter` to name."""
    problems = Problems()
    for read, tables in ((read_levels, data), (read_terms, atoms)):
        for source in given_sources(tables, problems):
            with problems.at():
                read(source, problems, [])
    return problems.readings


def _small_models(rows: list[Row]) -> Iterator[str]:
    """Heights above the ground state say nothing of K."""
    coulomb = "" if all(row.is_height for row in rows if row.fitted) else "  K: free\n"
    for setting, comment in _EXCHANGE.items():
        yield f"{_SMALL}{coulomb}{comment}  J_sigma: {setting}\n  J_pi: {setting}\n"


def _with_its_exclusions(recipe: dict[str, object], atoms: TablesLike) -> tuple[Problem, list[str]]:
    """The problem of a `recipe` without the rows that its model lacks. What is still wrong, only the user can mend."""
    excluded = list(dict.fromkeys(f"{row.molecule} {row.label}" for row in _foreign_rows(recipe, atoms)))
    return load_problem(recipe | {"exclude": excluded}, atoms=atoms), excluded


def _suits(recipe: dict[str, object], atoms: TablesLike) -> bool:
    """Whether the rows fix each integral of a `recipe`, with one to spare as a test, and pass that test."""
    try:
        fitted = fit_rows(_with_its_exclusions(recipe, atoms)[0])
    except InputError:
        return False
    count, residuals = len(fitted.solution.x), fitted.solution.residuals
    is_determined = len(residuals) > count and all(map(fitted.determined, np.eye(count)))
    correlations = abs(fitted.covariance.correlations()[1]) - np.eye(count) if is_determined else np.ones(1)
    return correlations.max() < CORRELATED and float(np.sqrt(np.mean(residuals**2))) < WORST_RMS


def _choose(rows: list[Row], own: dict[str, object], atoms: TablesLike, join: bool) -> tuple[str, bool]:
    """The text of the model for the user's `own` rows, and whether they `join` the bundled ones."""
    if not (rows and all(row.molecule.diatomic and row.molecule.is_hydride for row in rows)):
        if join:
            raise InputError("only diatomic hydrides can join the bundled levels. Leave out --join.")
        return _model_text(rows, "radicals"), False
    for text in _small_models(rows):
        if not join and _suits(own | yaml.safe_load(text), atoms):
            return text, False
    reason = "As you asked, your rows" if join else "Your rows alone determine no small model that fits them, so they"
    return f"# {reason} join the bundled levels.\n{_model_text(rows, 'p-block')}", True


def starter(data: str, data_path: str, atoms: list[str], atom_paths: list[str], join: bool = False) -> str:
    """A recipe for the tables `data` and `atoms`. `data_path` and `atom_paths` are the same, seen from its folder.

    The rows `join` the bundled ones on request, or if they determine no recipe of their own.
    """
    problems = Problems()
    sources = given_sources(data, problems)
    problems.raise_any()
    usable, others = _molecules(sources[0])
    rows = read_levels(sources[0], problems, [], set(usable) or None, has_zpe=has_bundled_zpe)
    names = list(usable.values())
    model, joined = _choose(rows, {"data": data, "molecules": names}, atoms or None, join)
    recipe = {"data": [BACKGROUND, data] if joined else data, "molecules": names, **yaml.safe_load(model)}
    if not rows:
        load_problem(recipe, atoms=atoms or None)  # it names the table's faults
    excluded = _with_its_exclusions(recipe, atoms or None)[1]
    if not any(row.fitted for row in rows):
        raise TableError(f"{data}: there is nothing to fit. {NO_VALUES}")
    lines = [f"title: {_quoted(f'Fit to {sources[0].path.name if sources[0].path else data}')}"]
    lines += [*_table_lines(data_path, atom_paths, joined), *_choice_lines(names, others, excluded)]
    if not joined and all(row.is_height for row in rows if row.fitted):
        lines.append("# The table has only heights above the ground state. These cannot fix K, so the fit")
        lines.append("# gives each Te but no well depths. Add a De for each molecule to get those too.")
    return re.sub(r"(?m)^( *# ).*\n(?:\1.*\n)*", _rewrapped, "\n".join([*lines, model]) + _MORE)
