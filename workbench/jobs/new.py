"""`new`: a commented recipe that suits a user's table."""

import json
import re
import textwrap
from collections.abc import Iterator

import yaml

from workbench.analysis.advice.diagnostics import NO_VALUES
from workbench.core.molecule import Molecule
from workbench.errors import InputError, Problems, TableError, listed
from workbench.problem.build import build, load_problem
from workbench.problem.checks import lands_on_the_ground_state
from workbench.problem.observations import is_ground
from workbench.problem.study.loading import load_study
from workbench.readers.given import TablesLike, given_sources
from workbench.readers.recipe.document import RecipeLike, read_recipe
from workbench.readers.sources import Source, bundled
from workbench.readers.tables.levels import open_levels, read_levels, spelling
from workbench.readers.tables.names import named_lines
from workbench.readers.tables.reading import Reading
from workbench.readers.tables.rows import Row
from workbench.readers.tables.terms import read_terms
from workbench.readers.text.formulas import find_molecule
from workbench.reference.minima import has_bundled_zpe

BACKGROUND = {"file": "p-block", "only": "diatomics", "background": True}
_ANGLES_ONLY = """\
# Angles alone fix only ratios of integrals, so one is held as the unit of energy.
model: {method: orbitals}
integrals:
  Q_sigma: 1
"""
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
    start = re.search(r"(?m)^(unmeasured_terms|model):", text)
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


def starter(data: str, data_path: str, atoms: list[str], atom_paths: list[str]) -> str:
    """A recipe for the tables `data` and `atoms`. `data_path` and `atom_paths` are the same, seen from its folder."""
    problems = Problems()
    sources = given_sources(data, problems)
    problems.raise_any()
    usable, others = _molecules(sources[0])
    rows = read_levels(sources[0], problems, [], set(usable) or None, has_zpe=has_bundled_zpe)
    joined = bool(rows) and all(row.molecule.diatomic and row.molecule.is_hydride for row in rows)
    model, names = _model_text(rows, "p-block" if joined else "radicals"), list(usable.values())
    recipe = {"data": [BACKGROUND, data] if joined else data, "molecules": names, **yaml.safe_load(model)}
    foreign = _foreign_rows(recipe, atoms or None) if rows else []
    excluded = list(dict.fromkeys(f"{row.molecule} {row.label}" for row in foreign))
    load_problem(recipe | {"exclude": excluded}, atoms=atoms or None)  # what is still wrong, only the user can mend
    if not any(row.fitted for row in rows):
        raise TableError(f"{data}: there is nothing to fit. {NO_VALUES}")
    lines = [f"title: {_quoted(f'Fit to {sources[0].path.name if sources[0].path else data}')}"]
    lines += [*_table_lines(data_path, atom_paths, joined), *_choice_lines(names, others, excluded)]
    if not joined and all(row.is_height for row in rows if row.fitted):
        lines.append("# The table has only heights above the ground state. These cannot fix K, so the fit")
        lines.append("# gives each Te but no well depths. Add a De for each molecule to get those too.")
    return re.sub(r"(?m)^( *# ).*\n(?:\1.*\n)*", _rewrapped, "\n".join([*lines, model]) + _MORE)
