"""The bundled table ccsd-t-cbs as a work of reference: ground states, geometries and vibrations, for any recipe."""

from functools import cache

from workbench.core.molecule import Atom, Isotopes, Molecule, State
from workbench.core.normal_modes import quanta
from workbench.core.valence.symmetry import same_when_bent
from workbench.readers.sources import open_source
from workbench.readers.tables.curves.points import Point, bundled_points
from workbench.readers.tables.rows import Row
from workbench.readers.text.units import IN_EV
from workbench.reference.levels import known_ionization
from workbench.reference.masses import nuclei

TABLE = "ccsd-t-cbs"


def lowest_level(point: Point) -> float:
    """The total energy of a computed `point`, with its zero-point energy."""
    return point.energy + (point.zpe or 0.0)


@cache
def _by_species() -> dict[object, list[Point]]:
    found: dict[object, list[Point]] = {}
    for point in sorted(bundled_points(open_source(TABLE, None, "datasets")), key=lowest_level):
        found.setdefault(point.species, []).append(point)
    return found


def minima(species: object) -> list[Point]:
    """The computed states of a molecule or an atom, the lowest first. None is the hydrogen atom."""
    return _by_species().get(species, [])


def hydrides_of(element: str) -> list[Molecule]:
    """The computed hydrides of an `element`, and their ions."""
    found = [each for each in _by_species() if isinstance(each, Molecule) and each.atom.element == element]
    return sorted(found, key=lambda molecule: molecule.periodic_order)


def minimum(molecule: Molecule, state: State | None = None) -> Point | None:
    """The computed minimum of one `state`, or else of the ground state.

    A planar or linear state may go by either of its labels.
    """
    for point in minima(molecule):
        if state is None or (isinstance(point.state, State) and same_when_bent(molecule.layout, point.state, state)):
            return point
    return None


def ground_state(molecule: Molecule) -> State | None:
    """The computed ground state of a `molecule`; None for a molecule that the table lacks."""
    point = minimum(molecule)
    return point.state if point and isinstance(point.state, State) else None


def well_depth(molecule: Molecule) -> float | None:
    """The computed De of its ground state, to its own atom or ion and neutral hydrogens."""
    if not minima(molecule):
        return None
    return minima(molecule.atom)[0].energy + len(molecule.ligands) * minima(None)[0].energy - minima(molecule)[0].energy


def frequencies(molecule: Molecule, point: Point, isotopes: Isotopes) -> list[float]:
    """The harmonic frequencies of a `point` of a `molecule` with these `isotopes`, in cm⁻¹, from the largest."""
    if isotopes == Isotopes():
        return list(point.frequencies)
    constants = [float(each) * IN_EV["hartree"] for each in point.force_constants.split()]
    masses = nuclei(molecule.atom.element, isotopes.atom, isotopes.each(len(molecule.ligands)))
    return (quanta(constants, masses)[: len(point.frequencies)] / IN_EV["cm-1"]).tolist()


def zero_point_share(molecule: Molecule, point: Point, isotopes: Isotopes) -> float:
    """The zero-point energy of a `point` with these `isotopes`, as a share of that with the commonest."""
    return sum(map(abs, frequencies(molecule, point, isotopes))) / sum(map(abs, point.frequencies))


def zero_point(molecule: Molecule, point: Point, isotopes: Isotopes) -> float:
    return (point.zpe or 0.0) * zero_point_share(molecule, point, isotopes)


def bundled_zero_point(molecule: Molecule, state: State, isotopes: Isotopes) -> float | None:
    """The computed zero-point energy of a `state`, with these `isotopes`."""
    point = minimum(molecule, state)
    return zero_point(molecule, point, isotopes) if point else None


def has_bundled_zpe(row: Row) -> bool:
    """Whether the D0 of a `row` can do without a zero-point energy of its own."""
    return bundled_zero_point(row.molecule, row.state, row.isotopes) is not None


def detachment_energy(anion: Molecule) -> float | None:
    """What it takes to remove its electron: as measured, or else as computed. None for what is no anion."""
    if anion.atom.charge != -1:
        return None
    if measured := known_ionization(anion):
        return measured[0]
    ours, neutral = minimum(anion), minimum(Molecule(Atom(anion.atom.element), anion.ligands))
    return lowest_level(neutral) - lowest_level(ours) if ours and neutral else None
