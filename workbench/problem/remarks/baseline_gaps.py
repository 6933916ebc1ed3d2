"""What a molecule's baseline lacks, and what it has that cannot be used."""

from collections.abc import Iterator

from workbench.core.molecule import State
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.problem.molecules.species import Species


def _on_one_state(species: Species, state: State) -> Note | None:
    system, name, about = species.system, f"{species.name} {state}", [species.molecule]
    if not system.lacks_by_chance(state):
        text = f"{name} of the baseline is no valence state, so it is left out. Check its label and its root."
        return Note("foreign-state", text, about, state)
    if (curve := system.potential(state)) is None:
        return None
    span = f"{name}: its curve, from {curve.shortest:.3g} to {curve.longest:.3g} angstrom,"
    if not curve.is_placed:
        text = f"{span} has no minimum and does not reach the ground state's, so it is left out. Extend it."
        return Note("unplaced-curve", text, about, state)
    if curve.may_hide_a_well:
        text = f"{span} is too short to hold a minimum, if it has one. It is taken as repulsive. Extend it."
        return Note("short-curve", text, about, state)
    return None


def gaps_in_the_baseline(species: Species) -> Iterator[Note]:
    """A warning for each row and each computed state that is left out, and for each curve that stops too soon."""
    if missing := [str(row) for row in species.foreign if row.fitted]:
        text = f"{listed(missing)}: not fitted, as the baseline lacks the state. Add it there, or exclude it."
        yield Note("not-fitted", text, [species.molecule])
    if baseline := species.subject.baseline:
        yield from filter(None, (_on_one_state(species, state) for state in baseline.states))
