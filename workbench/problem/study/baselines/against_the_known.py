"""A user's baseline against what is known of its molecule: which state is lowest, and where each curve must end."""

from collections.abc import Iterator, Mapping

from workbench.core.diatomic.wells import Computed
from workbench.core.molecule import Molecule, State
from workbench.core.notes import Note
from workbench.reference.atoms import measured_terms

BELOW = 0.25  # eV: a cheap method may put a close rival so far below the true ground state
ARRIVED = 3.0  # bond lengths: so far out, a neutral's curve is within a tenth of an eV of its limit
OFF_THE_LIMIT = 0.4  # of a limit's height above the ground-state atoms, or of 1 eV. CASSCF misses terms by less


def _below_the_ground(
    molecule: Molecule, states: Mapping[State, Computed], ground: State, place: str
) -> Iterator[Note]:
    lowest = min(states, key=lambda state: states[state].energies.min())
    if (gap := states[ground].energies.min() - states[lowest].energies.min()) > BELOW:
        text = (
            f"{place}: the baseline has {lowest} {gap:.2f} eV below {ground}, which is the ground state of {molecule}. "
            f"Check that their labels are not swapped."
        )
        yield Note("wrong-ground-state", text, [molecule])


def _off_its_limit(molecule: Molecule, state: State, curve: Computed, r0: float, place: str) -> Iterator[Note]:
    limits = sorted(
        (energy, str(term))
        for term, energy in measured_terms(molecule.atom).items()
        if abs(term.multiplicity - state.multiplicity) == 1 and term.gives(State(term.multiplicity, state.symmetry))
    )
    if curve.r is None or curve.r[-1] < ARRIVED * r0 or state.root > 1 or not limits:
        return
    (height, term), end = limits[0], float(curve.energies[-1])
    if abs(end - height) > OFF_THE_LIMIT * max(1.0, height):
        text = (
            f"{place}: the curve of {molecule} {state} ends {end:.2f} eV above the ground-state atoms, but must "
            f"dissociate to {molecule.atom} {term}, at {height:.2f}. Check its label, and what it counts from."
        )
        yield Note("wrong-limit", text, [molecule], state)


def contradictions(
    molecule: Molecule, states: Mapping[State, Computed], ground: State, r0: float, place: str
) -> Iterator[Note]:
    """A warning on each in the `states` of a `molecule`. `r0` is the bond length of its known `ground` state."""
    yield from _below_the_ground(molecule, states, ground, place)
    if not molecule.atom.charge:  # an ion has the limits with H⁺ too
        for state, curve in states.items():
            yield from _off_its_limit(molecule, state, curve, r0, place)
