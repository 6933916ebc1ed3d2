"""What was assumed in making a problem, and what it was given but does not use."""

from collections.abc import Iterator

from workbench.core.geometry import flat_angles
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.problem.molecules.species import Species
from workbench.problem.observations import between_lowest_levels
from workbench.problem.problem import Problem


def _heights_without_zpe(problem: Problem) -> Iterator[Note]:
    for o in problem.observations:
        if o.row.kind != "T0" or not (o.quantity and o.level):
            continue
        if not between_lowest_levels(
            o.species, o.level, problem.grounds.get(o.row.molecule), o.row.isotopes, o.row.zpe
        ):
            yield o.row.remark(
                "T0-as-Te",
                f"{o.row}: T0 is taken as Te. To convert it, give the zero-point energies of both states in a column "
                f"zpe.",
            )


def _row_notes(species: Species) -> Iterator[Note]:
    foreign, angle = {id(row) for row in species.foreign}, species.subject.override.angle
    lacking = [row for row in species.foreign if species.system.lacks_by_chance(row.state)]
    if names := listed(map(str, lacking)):
        text = f"{names}: not in the baseline, so no energy is calculated to compare with the data."
        yield Note("not-in-baseline", text, [species.molecule])
    for row, level in species.rows:
        if id(row) in foreign:
            if row not in lacking:
                text = f"{row} is not a state of this model, so nothing is calculated for it."
                yield row.remark("foreign-state", text)
        elif level is None and row.valence and species.system.own_geometry(species.system.own_state(row.state)):
            if row.fitted or row.kind != "angle":  # a baseline's angles are not corrected, and are simply shown
                yield row.remark(
                    "beyond-baseline",
                    f"{row}: its {row.kind} cannot be calculated, as the baseline has no suitable point or well for "
                    f"this state.",
                )
        elif level is None and row.valence:
            holder = species.placement.first_row(species.system.own_state(row.state))
            yield row.remark(
                "needs-root",
                f"{row} has the same symmetry as {holder.label}, so nothing is calculated for it. Number the two in a "
                f"column root.",
            )
        elif angle is not None and row.angle not in (None, angle):
            text = f"{species.name} is taken at the angle under overrides in the recipe, not at the angle in the table."
            yield Note("overridden-angle", text, [species.molecule])


def _unused_integrals(problem: Problem) -> Iterator[Note]:
    for species, name in problem.parameters.unused:
        text = f"{name} is not used: no molecule here has it in its model ({species.system.model})."
        yield Note("unused-integral", text)


def _idle_settings(problem: Problem) -> Iterator[Note]:
    """What the recipe sets for all molecules and none of them feels, and likewise what it sets for one."""
    recipe, every = problem.study.recipe, list(problem.species.values())
    idle = {species: set(species.system.idle(species.subject.integrals)) for species in every}
    tied_to = {name for species in every for name in species.subject.tied_to}
    for name in [*recipe.model.model_dump(exclude_none=True), *recipe.integrals]:
        if name not in tied_to and every and all(name in names for names in idle.values()):
            text = f"{name} is not used: it has no effect on these molecules in their model ({every[0].system.model})."
            yield Note("unused-integral" if name in recipe.integrals else "unused-setting", text)
    if recipe.geometry == "optimize" and not any(flat_angles(species.molecule.layout) for species in every):
        yield Note("unused-setting", "geometry: optimize is not used: no molecule here has an angle to find.")
    for species, names in idle.items():
        override = species.subject.override
        if not flat_angles(species.molecule.layout):
            names = names | {"angle"}
        for name in [*override.model_dump(exclude_none=True), *override.integrals]:
            if name in names - tied_to:
                text = f"{species.name}: {name} is not used, as it has no effect in its model ({species.system.model})."
                yield Note("unused-setting", text, [species.molecule])
        if species.molecule.diatomic and any(row.angle is not None for row in species.subject.rows):
            text = f"{species.name}: the angle in its rows is not used, as a diatomic has none."
            yield Note("unused-angle", text, [species.molecule])


def notes(problem: Problem) -> Iterator[Note]:
    """What was assumed in making the `problem`."""
    yield from problem.study.notes
    yield from _unused_integrals(problem)
    yield from _idle_settings(problem)
    yield from _heights_without_zpe(problem)
    for species in problem.species.values():
        if lender := species.placement.lender():
            text = f"{species.name} has no bond length of its own, and takes that of {lender.name}."
            yield Note("borrowed-length", text, [species.molecule, lender.molecule])
        yield from _row_notes(species)
        if species.lists_few_states:
            text = f"{species.name}: only the lowest state of each symmetry, up to triplets, is listed."
            yield Note("few-states", text, [species.molecule])
        yield from species.system.notes()
