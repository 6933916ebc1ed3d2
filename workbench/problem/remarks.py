"""What can be said of a problem before it is solved: likely slips, and what was assumed."""

from collections.abc import Iterator

from workbench.core.geometry import flat_angles
from workbench.core.integrals import SLATER
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.problem.baseline_gaps import gaps_in_the_baseline
from workbench.problem.molecules.species import Species
from workbench.problem.observations import zero_point_change
from workbench.problem.problem import Problem
from workbench.problem.quantities.parts import LowestLevel
from workbench.problem.study.loading import Study
from workbench.problem.study.subject import Subject
from workbench.readers.tables.rows import ABOVE_GROUND
from workbench.reference.ion_limits import is_lower, other_limit
from workbench.reference.minima import well_depth

HUGE = 100.0  # eV: several times the largest integral of any atom here
FAR_OFF = 0.3  # of a well depth. Those of the 1930s were closer
FAR_TOO_LONG = 1.5  # times the usual bond length. A length in bohr is 1.89 times that in Å


def _odd_settings(subject: Subject) -> Iterator[Note]:
    named, model = subject.integrals, subject.model
    if huge := [name for name, setting in named.items() if abs(setting.spec.value or 0) > HUGE]:
        yield Note("huge-integral", f"{listed(huge)}: more than {HUGE:g} eV. Integrals in a recipe are always in eV.")
    tied_to = [other for setting in named.values() if setting.tie for other in setting.tie.names]
    if unnamed := [name for name in tied_to if name not in named and (name, model.atom) != ("F2", "anchored")]:
        yield Note("unnamed-in-tie", f"A tie uses {listed(unnamed)}, which the recipe does not name, and so is 0.")
    has = model.integrals(("H",))
    kinds = {row.kind for row in subject.rows if row.fitted}
    if model.baseline:  # which is an answer even if nothing is named
        return
    if kinds and kinds <= set(ABOVE_GROUND) and "K" in has and "K" not in named:
        yield Note(
            "unnamed-K",
            "K is not named, and heights above the ground state do not test it. Trust Te, but no well depth.",
        )
    if not named:
        yield Note(
            "no-integrals", "The recipe names no integral, so all are 0. For a start, run: workbench new --data TABLE"
        )
    elif model.atom == "slater" and "F2" in has and set(named).isdisjoint(SLATER):
        yield Note(
            "flat-atom",
            "With atom: slater and none of I_sp, G1 and F2 named, all terms of the atom have the same energy.",
        )


def _odd_length(subject: Subject, study: Study) -> Iterator[Note]:
    molecule = subject.molecule
    if molecule.diatomic or not molecule.is_hydride:
        return
    known = (row.r for row in study.geometries if row.molecule.atom.element == molecule.atom.element and row.r)
    usual, longest = next(known, None), max(r or 0 for r in [subject.override.r, *(row.r for row in subject.rows)])
    if usual and longest > FAR_TOO_LONG * usual:
        yield Note(
            "long-bond",
            f"{subject.name}: r = {longest:g} angstrom is far too long. If it is in bohr, head it r (bohr).",
            [molecule],
        )


def _fitted_as_if_vertical(species: Species) -> Iterator[Note]:
    for row, level in species.rows:
        adiabatic = row.fitted and row.kind not in ("vertical", "angle") and row is not species.ground_row
        if adiabatic and level and species.placement.is_vertical(level):
            yield (
                Note(
                    "fitted-as-vertical",
                    f"{row} has no angle of its own, so it is fitted at another state's, as if it were vertical. Give "
                    f"its angle, or optimize.",
                    [row.molecule],
                    row.state,
                )
            )


def _unstated_limit(species: Species) -> Iterator[Note]:
    atom = species.molecule.atom
    unstated = [row for row, _ in species.rows if row.value and row.kind in ("De", "D0") and not row.products]
    if unstated and is_lower(atom):
        name, gap = other_limit(atom)
        by = "" if gap is None else f" by {-gap:.2f} eV"
        yield (
            Note(
                "unstated-limit",
                f"{species.name}: its {unstated[0].kind} is taken as to {atom} + H, but {name} is the lower "
                f"limit{by}. Say which you mean in a column products, as {atom} + H or {name}.",
                [species.molecule],
            )
        )


def _odd_depth(species: Species) -> Iterator[Note]:
    """A heat of formation under a vague header would pass for an energy from the atoms."""
    ground = species.ground_row
    if ground is None or not species.system.counts_from_atoms:
        return
    for row, _ in species.rows:
        if row.fitted and not row.bundled and row.kind in ("energy", "De", "D0") and row.state == ground.state:
            depth, computed = abs(row.value or 0.0), well_depth(species.molecule)
            if computed is not None and abs(depth - computed) > max(FAR_OFF * computed, 1.0):
                yield Note(
                    "odd-depth",
                    f"{row}: its {row.kind} puts it {depth:.2f} eV below its atoms, but CCSD(T) gives {computed:.2f}. "
                    f"Check the unit. If it is a heat of formation, head the column dHf0 or dHf298.",
                    [row.molecule],
                    row.state,
                )


def warnings(problem: Problem) -> Iterator[Note]:
    """What the `problem` is allowed to have, but is more likely a slip."""
    yield from problem.study.warnings
    for o in problem.observations:
        if o.lack and o.row.fitted:
            yield Note("not-fitted", f"The {o.row.kind} of {o.row.name} is not fitted, as {o.lack}.", [o.row.molecule])
    for species in problem.species.values():
        yield from _odd_settings(species.subject)
        yield from _odd_length(species.subject, problem.study)
        yield from _fitted_as_if_vertical(species)
        yield from _unstated_limit(species)
        yield from _odd_depth(species)
        yield from gaps_in_the_baseline(species)


def _heights_without_zpe(problem: Problem) -> Iterator[Note]:
    for o in problem.observations:
        if o.row.kind != "T0" or not o.quantity or isinstance(o.quantity.plus, LowestLevel):
            continue
        if zero_point_change(o.row, o.level, o.species, problem.grounds.get(o.row.molecule)) is None:
            yield Note(
                "T0-as-Te",
                f"{o.row}: T0 is taken as Te. To convert it, give the zero-point energies of both states in a column "
                f"zpe.",
                [o.row.molecule],
                o.row.state,
            )


def _row_notes(species: Species) -> Iterator[Note]:
    foreign, angle = {id(row) for row in species.foreign}, species.subject.override.angle
    lacking = [row for row in species.foreign if species.system.lacks_by_chance(row.state)]
    if names := listed(map(str, lacking)):
        yield Note(
            "not-in-baseline",
            f"{names}: not in the baseline, so no energy is calculated to compare with the data.",
            [species.molecule],
        )
    for row, level in species.rows:
        if id(row) in foreign:
            if row not in lacking:
                yield Note(
                    "foreign-state",
                    f"{row} is not a state of this model, so nothing is calculated for it.",
                    [row.molecule],
                    row.state,
                )
        elif level is None and row.valence and species.system.own_geometry(species.system.own_state(row.state)):
            if row.fitted or row.kind != "angle":  # a baseline's angles are not corrected, and are simply shown
                yield Note(
                    "beyond-baseline",
                    f"{row}: its {row.kind} cannot be calculated, as the baseline has no suitable point or well for "
                    f"this state.",
                    [row.molecule],
                    row.state,
                )
        elif level is None and row.valence:
            holder = species.placement.first_row(species.system.own_state(row.state))
            yield Note(
                "needs-root",
                f"{row} has the same symmetry as {holder.label}, so nothing is calculated for it. Number the two in a "
                f"column root.",
                [row.molecule],
                row.state,
            )
        elif angle is not None and row.angle not in (None, angle):
            yield Note(
                "overridden-angle",
                f"{species.name} is taken at the angle under overrides in the recipe, not at the angle in the table.",
                [species.molecule],
            )


def _unused_integrals(problem: Problem) -> Iterator[Note]:
    for species, name in problem.parameters.unused:
        yield Note(
            "unused-integral", f"{name} is not used: no molecule here has it in its model ({species.system.model})."
        )


def _idle_settings(problem: Problem) -> Iterator[Note]:
    """What the recipe sets for all molecules and none of them feels, and likewise what it sets for one."""
    recipe, every = problem.study.recipe, list(problem.species.values())
    idle = {species: set(species.system.idle(species.subject.integrals)) for species in every}
    tied_to = {name for s in every for each in s.subject.integrals.values() if each.tie for name in each.tie.names}
    for name in [*recipe.model.model_dump(exclude_none=True), *recipe.integrals]:
        if name not in tied_to and every and all(name in names for names in idle.values()):
            yield Note(
                "unused-integral" if name in recipe.integrals else "unused-setting",
                f"{name} is not used: it has no effect on these molecules in their model ({every[0].system.model}).",
            )
    if recipe.geometry == "optimize" and not any(flat_angles(species.molecule.layout) for species in every):
        yield Note("unused-setting", "geometry: optimize is not used: no molecule here has an angle to find.")
    for species, names in idle.items():
        override = species.subject.override
        if not flat_angles(species.molecule.layout):
            names = names | {"angle"}
        for name in [*override.model_dump(exclude_none=True), *override.integrals]:
            if name in names - tied_to:
                yield Note(
                    "unused-setting",
                    f"{species.name}: {name} is not used, as it has no effect in its model ({species.system.model}).",
                    [species.molecule],
                )
        if species.molecule.diatomic and any(row.angle is not None for row in species.subject.rows):
            yield Note(
                "unused-angle",
                f"{species.name}: the angle in its rows is not used, as a diatomic has none.",
                [species.molecule],
            )


def notes(problem: Problem) -> Iterator[Note]:
    """What was assumed in making the `problem`."""
    yield from problem.study.notes
    yield from _unused_integrals(problem)
    yield from _idle_settings(problem)
    yield from _heights_without_zpe(problem)
    for species in problem.species.values():
        if lender := species.placement.lender():
            yield Note(
                "borrowed-length",
                f"{species.name} has no bond length of its own, and takes that of {lender.name}.",
                [species.molecule, lender.molecule],
            )
        yield from _row_notes(species)
        if species.lists_few_states:
            yield Note(
                "few-states",
                f"{species.name}: only the lowest state of each symmetry, up to triplets, is listed.",
                [species.molecule],
            )
        yield from species.system.notes()
