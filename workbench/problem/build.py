"""From a recipe to a problem, gathering every fault on the way."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from workbench.core.molecule import Molecule
from workbench.errors import Problems, RecipeError
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species, make_species
from workbench.problem.observations import Observation, ground_level, lowest_state, observe, on_both_baselines
from workbench.problem.parameters.slots import Parameters
from workbench.problem.problem import Problem
from workbench.problem.quantities.heats import Placed
from workbench.problem.quantities.parts import Quantity
from workbench.problem.study.loading import Study, load_study
from workbench.readers.given import TablesLike
from workbench.readers.recipe.document import Bundled, Document, RecipeLike, read_recipe
from workbench.readers.tables.rows import Row


def _try_the_start(problem: Problem, species: Species) -> None:
    """Evaluate a `species` at the start, so that an impossible geometry or overlap is found while loading."""
    levels = species.levels if species.sound and not species.subject.baseline else []  # a baseline has its own
    if not species.system.sorts_by_symmetry:  # with one state this costs little, and only it can fail by its values
        rows = [o.quantity for o in problem.observations if o.species is species and o.quantity]
        problem.quantities([*map(Quantity, levels), *rows])(problem.parameters.start)


def build(study: Study, problems: Problems) -> Problem:
    """The problem of a `study`. Its faults go into `problems`, and it can be solved only if there are none."""
    species: dict[Molecule, Species] = {}
    for subject in study.subjects:
        no_terms = subject.model.uses_measured_terms and not (subject.terms.energies or subject.baseline)
        with problems.at(subject.place if no_terms else subject.model_place, RecipeError):
            species[subject.molecule] = make_species(subject, study, problems)
    parameters = Parameters(list(species.values()), problems)
    grounds: dict[Molecule, Level] = {}
    for molecule, each in species.items():
        with problems.at():
            if ground := ground_level(each, parameters):
                grounds[molecule] = ground

    def placed(molecule: Molecule) -> Placed | None:
        if molecule not in species or not species[molecule].sound:
            return None
        return species[molecule], grounds.get(molecule) or lowest_state(species[molecule], parameters, parameters.usual)

    observations: list[Observation] = []
    for molecule, each in species.items():
        with problems.at():
            observations += observe(each, grounds.get(molecule), placed, parameters, problems)
            observations += on_both_baselines(each)
    problem = Problem(study, species, parameters, grounds, observations)
    with problems.at():
        parameters(parameters.start)
        for each in species.values():
            with problems.at(each.subject.model_place, RecipeError):
                _try_the_start(problem, each)
    return problem


def without(problem: Problem, rows: list[Row]) -> Problem:
    """The `problem` made again, with these `rows` withheld: they are then only predicted."""
    held, subjects, problems = {id(row) for row in rows}, [], Problems()
    for subject in problem.study.subjects:
        own = [replace(row, fit=False, withheld=True) if id(row) in held else row for row in subject.rows]
        subjects.append(replace(subject, rows=own))
    smaller = build(replace(problem.study, subjects=subjects), problems)
    problems.raise_any()
    return smaller


def load_problem(
    recipe: RecipeLike | Bundled,
    data: TablesLike = None,
    atoms: TablesLike = None,
    also: Iterable[str] = (),
    edit: Callable[[Document], Document] = lambda document: document,
    problems: Problems | None = None,
) -> Problem:
    """The problem of a `recipe`. Raises one InputError with every fault of it and its tables.

    `data` and `atoms` replace its tables, `also` names further molecules, and `edit` changes it once it is read.
    Pass `problems` to keep what was gathered on the way.
    """
    problems = problems or Problems()
    with problems.at():
        problem = build(load_study(edit(read_recipe(recipe, problems)), problems, data, atoms, also), problems)
    problems.raise_any()
    return problem
