"""A commented recipe that suits a user's table."""

import json
import re
import textwrap

import yaml

from workbench.core.molecule import Molecule
from workbench.errors import InputError, Problems, TableError, listed
from workbench.inputs.given import TablesLike, given_sources
from workbench.inputs.recipe.document import RecipeLike, read_recipe
from workbench.inputs.sources import Source, bundled
from workbench.inputs.study import load_study
from workbench.inputs.tables.levels import open_levels, read_levels, spelling
from workbench.inputs.tables.rows import ABOVE_GROUND, Row
from workbench.inputs.text.formulas import find_molecule
from workbench.jobs.diagnostics import NO_VALUES
from workbench.problem.build import build, load_problem
from workbench.problem.checks import lands_on_the_ground_state
from workbench.problem.observations import is_ground

_ANGLES_ONLY = """\
# Angles alone fix only ratios of integrals, so one is held as the unit of energy.
model: {method: orbitals}
integrals:
  Q_sigma: 1
  Q_s: free
"""
_MORE = """
# An integral is a number in eV, free, or a tie such as {expr: K + 2.64}. A free one may
# have value (its start), min, max, per, trend, scatter and prior.
# After an edit, workbench check lists any problems without fitting.
"""


def _molecules(source: Source) -> tuple[dict[Molecule, str], list[str]]:
    """Those that a valence method has, by the table's own names; and the names of the rest."""
    table, others = open_levels(source), []
    usable: dict[Molecule, str] = {}
    for name in dict.fromkeys(
        table.text(cells, "molecule") for _, cells in table.grid.rows if sum(map(bool, cells)) > 1
    ):
        molecule = find_molecule(name)
        if molecule and 2 <= molecule.atom.electrons <= 7:
            usable.setdefault(molecule, spelling(name))
        else:
            others.append(name)
    return usable, others


def _model_text(rows: list[Row]) -> str:
    """The model and integrals of the bundled recipe that was made for such data."""
    fitted = [row for row in rows if row.fitted]
    if fitted and all(row.kind == "angle" for row in fitted):
        others = {kind for row in fitted for kind in row.molecule.kinds} - {"H"}
        return _ANGLES_ONLY.replace(
            "  Q_s: free\n", "".join(f"  Q_sigma_{k}: free\n" for k in sorted(others)) or "  Q_s: free\n"
        )
    diatomic, heavy = all(row.molecule.diatomic for row in rows), all(row.molecule.atom.period > 2 for row in rows)
    name = "radicals" if not diatomic else "second-row" if heavy else "first-row"
    text = bundled("recipes")[name].read_text(encoding="utf-8")
    return f"# The model and the integrals are those of the bundled recipe {name}.\n{text[text.index('model:') :]}"


def _foreign_rows(recipe: RecipeLike, atoms: TablesLike) -> list[Row]:
    """Rows that are to be fitted, but are no valence state of the model."""
    problems = Problems()
    problem, found = build(load_study(read_recipe(recipe, problems), problems, None, atoms, ()), problems), []
    for molecule, species in problem.species.items():
        ground = problem.grounds.get(molecule)
        found += [row for row in species.foreign if row.fitted and row.label.letter != "X"]
        found += [row for row, level in species.rows if lands_on_the_ground_state(row, is_ground(level, ground))]
    return found


def _rewrapped(comment: re.Match[str]) -> str:
    return (
        textwrap.fill(comment[0].replace(comment[1], ""), 80, initial_indent=comment[1], subsequent_indent=comment[1])
        + "\n"
    )


def starter(data: str, data_path: str, atoms: list[str], atom_paths: list[str]) -> str:
    """`data_path` and `atom_paths` are the same files as seen from the recipe's folder."""
    problems = Problems()
    sources = given_sources(data, problems)
    problems.raise_any()
    try:
        usable, others = _molecules(sources[0])
    except InputError as error:
        raise TableError(*error.problems) from None
    rows = read_levels(sources[0], problems, [], set(usable) or None)
    model = _model_text(rows)
    recipe = {"data": data, "molecules": list(usable.values()), **yaml.safe_load(model)}
    foreign = _foreign_rows(recipe, atoms or None) if rows else []
    excluded = list(dict.fromkeys(f"{row.molecule} {row.label}" for row in foreign))
    load_problem(recipe | {"exclude": excluded}, atoms=atoms or None)  # what is still wrong, only the user can mend
    if not any(row.fitted for row in rows):
        raise TableError(f"{data}: there is nothing to fit. {NO_VALUES}")

    def quote(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    lines = [
        f"title: {quote(f'Fit to {sources[0].path.name if sources[0].path else data}')}",
        f"data: {quote(data_path)}",
    ]
    lines += [f"atoms: {quote(atom_paths)}"] if atom_paths else []
    if others:
        lines += [
            f"# The model does not have {listed(quote(name) for name in others)}.",
            f"molecules: {quote(list(usable.values()))}",
        ]
    if excluded:
        lines += [
            "# Each of these would land on the ground state's root, or beyond the model's roots, as",
            "# Rydberg and ion-pair states do. They are listed in the result, but not fitted.",
            "exclude:",
            *(f"  - {quote(text)}" for text in excluded),
        ]
    if all(row.kind in ABOVE_GROUND for row in rows if row.fitted):
        lines += [
            "# The table has only heights above the ground state. These cannot fix K, so the fit",
            "# gives each Te but no well depths. Add a De for each molecule to get those too.",
        ]
    text = "\n".join([*lines, model]) + _MORE
    return re.sub(r"(?m)^( *# ).*\n(?:\1.*\n)*", _rewrapped, text)
