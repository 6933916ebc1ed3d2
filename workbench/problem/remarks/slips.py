"""What a problem is allowed to have, but is more likely a slip."""

from collections.abc import Iterator

from workbench.core.integrals import SLATER
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.problem.molecules.species import Species
from workbench.problem.problem import Problem
from workbench.problem.remarks.baseline_gaps import gaps_in_the_baseline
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
    if unnamed := [name for name in subject.tied_to if name not in named and (name, model.atom) != ("F2", "anchored")]:
        yield Note("unnamed-in-tie", f"A tie uses {listed(unnamed)}, which the recipe does not name, and so is 0.")
    has = model.integrals(("H",))
    kinds = {row.kind for row in subject.rows if row.fitted}
    if model.baseline:  # which is an answer even if nothing is named
        return
    if kinds and kinds <= set(ABOVE_GROUND) and "K" in has and "K" not in named:
        text = "K is not named, and heights above the ground state do not test it. Trust Te, but no well depth."
        yield Note("unnamed-K", text)
    if not named:
        text = "The recipe names no integral, so all are 0. For a start, run: workbench new --data TABLE"
        yield Note("no-integrals", text)
    elif model.atom == "slater" and "F2" in has and set(named).isdisjoint(SLATER):
        text = "With atom: slater and none of I_sp, G1 and F2 named, all terms of the atom have the same energy."
        yield Note("flat-atom", text)


def _odd_length(subject: Subject, study: Study) -> Iterator[Note]:
    molecule = subject.molecule
    if molecule.diatomic or not molecule.is_hydride:
        return
    known = (row.r for row in study.geometries if row.molecule.atom.element == molecule.atom.element and row.r)
    usual, longest = next(known, None), max(r or 0 for r in [subject.override.r, *(row.r for row in subject.rows)])
    if usual and longest > FAR_TOO_LONG * usual:
        text = f"{subject.name}: r = {longest:g} angstrom is far too long. If it is in bohr, head it r (bohr)."
        yield Note("long-bond", text, [molecule])


def _fitted_as_if_vertical(species: Species) -> Iterator[Note]:
    for row, level in species.rows:
        adiabatic = row.fitted and row.kind not in ("vertical", "angle") and row is not species.ground_row
        if adiabatic and level and species.placement.is_vertical(level):
            yield row.remark(
                "fitted-as-vertical",
                f"{row} has no angle of its own, so it is fitted at another state's, as if it were vertical. Give "
                f"its angle, or optimize.",
            )


def _unstated_limit(species: Species) -> Iterator[Note]:
    atom = species.molecule.atom
    unstated = [row for row, _ in species.rows if row.value and row.kind in ("De", "D0") and not row.products]
    if unstated and is_lower(atom):
        name, gap = other_limit(atom)
        by = "" if gap is None else f" by {-gap:.2f} eV"
        text = (
            f"{species.name}: its {unstated[0].kind} is taken as to {atom} + H, but {name} is the lower "
            f"limit{by}. Say which you mean in a column products, as {atom} + H or {name}."
        )
        yield Note("unstated-limit", text, [species.molecule])


def _odd_depth(species: Species) -> Iterator[Note]:
    """A heat of formation under a vague header would pass for an energy from the atoms."""
    ground = species.ground_row
    if ground is None or not species.system.counts_from_atoms:
        return
    for row, _ in species.rows:
        if row.fitted and not row.bundled and row.kind in ("energy", "De", "D0") and row.state == ground.state:
            depth, computed = abs(row.value or 0.0), well_depth(species.molecule)
            if computed is not None and abs(depth - computed) > max(FAR_OFF * computed, 1.0):
                yield row.remark(
                    "odd-depth",
                    f"{row}: its {row.kind} puts it {depth:.2f} eV below its atoms, but CCSD(T) gives {computed:.2f}. "
                    f"Check the unit. If it is a heat of formation, head the column dHf0 or dHf298.",
                )


def warnings(problem: Problem) -> Iterator[Note]:
    """A warning for each likely slip in a `problem`."""
    yield from problem.study.warnings
    for o in problem.observations:
        if o.lack and o.row.fitted:
            name = str(o.row) if o.row.band or o.row.reaction else o.row.name
            yield Note("not-fitted", f"The {o.row.kind} of {name} is not fitted, as {o.lack}.", [o.row.molecule])
    for species in problem.species.values():
        yield from _odd_settings(species.subject)
        yield from _odd_length(species.subject, problem.study)
        yield from _fitted_as_if_vertical(species)
        yield from _unstated_limit(species)
        yield from _odd_depth(species)
        yield from gaps_in_the_baseline(species)
