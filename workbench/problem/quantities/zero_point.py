"""A state's lowest vibrational level: from its curve, its rows, its baseline, or the bundled table of minima."""

from workbench.core.molecule import Isotopes, State
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.quantities.effects import ISOTOPE, Effect
from workbench.problem.quantities.parts import FromAtoms, LowestLevel, Part, Quantity
from workbench.readers.text.units import IN_EV
from workbench.reference.masses import isotope_share, reduced_mass
from workbench.reference.minima import bundled_zero_point, minimum, zero_point_share

NEARLY_LINEAR = 140.0  # degrees: triplet CH₂, at 134°, still has two bending levels below its barrier


def from_atoms(species: Species, level: Level) -> Part:
    """The energy of a `level` of this `species`, less that of its separated atoms."""
    return level if species.system.counts_from_atoms else FromAtoms(level)


def on_its_curve(species: Species, level: Level | None, isotopes: Isotopes, v: int = 0) -> LowestLevel | None:
    """The vibrational level `v` of a `level` with these `isotopes`, if it has a curve that holds one."""
    curve = species.system.potential(level.state) if level else None
    if not (level and curve):
        return None
    return LowestLevel(level, isotopes, v) if curve.level(reduced_mass(species.molecule, isotopes), v) else None


def own_zero_point(species: Species, level: Level | None, isotopes: Isotopes) -> float | None:
    """The zero-point energy that the rows of a `species`, or else its baseline, give to the state of a `level`."""
    if level is None:
        return None
    for row, own in species.rows:
        if own and own.state == level.state and row.isotopes == isotopes and row.zpe is not None:
            return row.zpe
    baseline = species.subject.baseline
    usual, point = baseline.states[level.state].zpe if baseline else None, minimum(species.molecule, level.state)
    if usual is None or isotopes == Isotopes():
        return usual
    if point:
        return usual * zero_point_share(species.molecule, point, isotopes)
    return usual if isotopes.has_light_hydrogen else None


def _bending_frequencies(species: Species, state: State) -> list[float]:
    """Those of a computed minimum of XH₂, which lie below its two stretches."""
    baseline = species.subject.baseline
    if baseline is None or len(species.molecule.ligands) != 2:
        return []
    return sorted(baseline.states[state].frequencies, reverse=True)[2:]


def is_an_open_singlet(species: Species, state: State) -> bool:
    """Whether it is the computed ¹B₁ of XH₂."""
    return state.label == "1B1" and bool(_bending_frequencies(species, state))


def is_quasi_linear(species: Species, level: Level) -> bool:
    """An open shell of XH₂ at or near 180°, where its two states meet, or the barrier is below a few quanta."""
    is_open = level.state.multiplicity > 1 or is_an_open_singlet(species, level.state)
    return is_open and bool(_bending_frequencies(species, level.state)) and level.geometry.angles[0] > NEARLY_LINEAR


def with_zero_point(species: Species, level: Level, part: Part, zero_point: float, isotopes: Isotopes) -> Quantity:
    """A `part` that is the minimum of a `level`, raised by a harmonic `zero_point` energy with its errors."""
    effects = [(Effect("zero_point", level), zero_point)]
    if is_quasi_linear(species, level):
        bends = sum(map(abs, _bending_frequencies(species, level.state))) / 2 * IN_EV["cm-1"]
        effects.append((Effect("quasi_linear", level), bends))
    if not isotopes.has_light_hydrogen:
        hydrogens = str(isotopes.each(len(species.molecule.ligands)))
        effects.append((Effect(ISOTOPE, level, hydrogens), isotope_share(species.molecule, isotopes)))
    return Quantity(part).shifted(zero_point, *effects)


def vibrating_level(species: Species, level: Level, isotopes: Isotopes) -> Quantity | None:
    """v = 0 of a `level` with these `isotopes`, from the separated atoms. None without a zero-point energy."""
    if lowest := on_its_curve(species, level, isotopes):
        return Quantity(lowest)
    zero_point = own_zero_point(species, level, isotopes)
    if zero_point is None:
        zero_point = bundled_zero_point(species.molecule, level.state, isotopes)
    part = from_atoms(species, level)
    return None if zero_point is None else with_zero_point(species, level, part, zero_point, isotopes)
