"""Each method of `compute`: which atoms a molecule needs, its pieces of work, and the lines that they add up to."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial

from workbench.ab_initio.curves import curve_lines, larger_ci, nevpt2, nevpt2_cbs, spin_other_orbit
from workbench.ab_initio.curves.fragments import atoms_of
from workbench.ab_initio.curves.moment_lines import moment_lines
from workbench.ab_initio.minima import ccsd_t_cbs, coupled_cluster
from workbench.ab_initio.minima.configurations import determinants
from workbench.ab_initio.molecules import (
    H2,
    TOTAL,
    Basis,
    Computed,
    Parts,
    build,
    has_pseudopotential,
    hydrogen_energy,
    lacks_its_core,
)
from workbench.ab_initio.pieces import Piece
from workbench.core.molecule import Atom, Molecule
from workbench.errors import InputError, nearest

Species = Molecule | Atom | None  # None is the hydrogen atom
PartsOf = Callable[[Species], list[Parts]]


def name_of(species: Species) -> str:
    """The name of a `species` in the table."""
    return str(species or "H")


def _cost(species: Species, seconds: float) -> float:
    """A rough time for a piece that takes so many `seconds` for a diatomic of period 2."""
    if species is None:
        return 1.0
    atom, hydrogens = (species, 0) if isinstance(species, Atom) else (species.atom, len(species.ligands))
    return seconds * min(max(atom.period - 1, 1), 3) * (1 + hydrogens) / 2


def _hydrogen(basis: Basis) -> list[Parts]:
    return [Parts("2S", 1, {TOTAL: hydrogen_energy(basis)}, converged=True)]


class Method(ABC):
    title: str
    basis: str  # the default, for a method that lets the user choose
    has_its_own_bases = False
    gives_curves = False
    gives_frequencies = False
    gives_moments = False

    def __init__(self, basis: str | None = None) -> None:
        self.basis = basis or self.basis

    def atoms(self, atom: Atom) -> list[Atom]:
        """The lone atoms that go into the table with a hydride of this `atom`."""
        return [atom]

    def needs(self, species: Molecule | Atom) -> list[Species]:
        """All that must be computed for a `species`, itself last."""
        if isinstance(species, Molecule) and species != H2:
            return [None, *self.atoms(species.atom), species]
        return [None, species]

    def check(self, species: Molecule | Atom) -> None:
        """Refuse at once what would fail later."""
        atom = species.atom if isinstance(species, Molecule) else species
        if not self.has_its_own_bases:
            build(atom, [], 1 + atom.electrons % 2, Basis.everywhere(self.basis))
            if lacks_its_core(atom, Basis.everywhere(self.basis)):
                raise InputError(
                    f"the basis {self.basis} has no functions for the core of {atom.element}, as it is made for a "
                    f"pseudopotential. Periods 2 and 3 take all electrons: name a basis such as cc-pVDZ."
                )
        if species == H2 and self.gives_curves:
            raise InputError("curves need an s/p atom. For H2, use --method ccsd-t or ccsd-t-cbs.")
        if isinstance(species, Molecule) and not self.gives_curves:
            determinants(species)

    @abstractmethod
    def pieces(self, species: Species) -> list[Piece]:
        """The work for one `species`, without that for its atoms."""

    def total(self, parts: Parts) -> float:
        """The energy that these `parts` add up to, in hartree."""
        return parts.hartree[TOTAL]

    def lines(self, species: Species, parts_of: PartsOf) -> list[Computed]:
        """The lines of the table, once the pieces of a `species` and of all that it needs are done."""
        name, lines = name_of(species), []
        for parts in parts_of(species):
            place, vibrations = (parts.r, parts.angle), (parts.frequencies, parts.force_constants)
            lines.append(
                Computed(name, parts.state, parts.root, self.total(parts), *place, parts.converged, *vibrations)
            )
        return lines

    def moments(self, molecule: Molecule, parts_of: PartsOf) -> list[dict[str, str]]:
        """The lines of a `molecule` in the table of moments, if the method `gives_moments`."""
        return []


class Nevpt2(Method):
    title, basis, gives_curves = "CASSCF + SC-NEVPT2", "aug-cc-pVTZ", True

    def atoms(self, atom: Atom) -> list[Atom]:
        return atoms_of(atom)

    def pieces(self, species: Species) -> list[Piece]:
        basis, name = Basis.everywhere(self.basis), f"nevpt2/{self.basis.lower()}"
        if isinstance(species, Molecule):
            return [Piece(str(species), name, partial(nevpt2.curves, species.atom, basis), _cost(species, 70))]
        work = partial(nevpt2.atom_terms, species, basis) if species else partial(_hydrogen, basis)
        return [Piece(name_of(species), name, work, _cost(species, 4))]

    def lines(self, species: Species, parts_of: PartsOf) -> list[Computed]:
        if not isinstance(species, Molecule):
            return super().lines(species, parts_of)
        plain = curve_lines.totals(species.atom, parts_of, self.total)
        return curve_lines.plain_curves(species, parts_of(species), plain)


class Nevpt2Cbs(Method):
    title, basis = "NEVPT2 + core + relativity + CI", "CBS"
    has_its_own_bases = gives_curves = gives_moments = True

    def atoms(self, atom: Atom) -> list[Atom]:
        return atoms_of(atom)

    def pieces(self, species: Species) -> list[Piece]:
        pieces, name = Nevpt2().pieces(species), name_of(species)
        if not isinstance(species, Molecule):
            work = partial(nevpt2_cbs.atom_parts, species) if species else nevpt2_cbs.hydrogen_parts
            pieces.append(Piece(name, "nevpt2-cbs", work, _cost(species, 25)))
            if species:
                pieces.append(Piece(name, "larger CI", partial(larger_ci.atom_parts, species), _cost(species, 10)))
            return pieces
        for length in nevpt2_cbs.LENGTHS:
            work = partial(nevpt2_cbs.parts_at, species.atom, length)
            pieces.append(Piece(name, f"nevpt2-cbs at {length}", work, _cost(species, 25)))
        work = partial(larger_ci.molecule_parts, species.atom, nevpt2_cbs.LENGTHS)
        pieces.append(Piece(name, "larger CI", work, _cost(species, 100)))
        if not has_pseudopotential(species.atom):
            work = partial(spin_other_orbit.molecule_parts, species.atom, nevpt2_cbs.LENGTHS, larger_ci.BASIS)
            pieces.append(Piece(name, "spin-other-orbit", work, _cost(species, 15)))
        return pieces

    def total(self, parts: Parts) -> float:
        return nevpt2_cbs.composite(parts)

    def lines(self, species: Species, parts_of: PartsOf) -> list[Computed]:
        def plain_parts(each: Species) -> list[Parts]:
            return [parts for parts in parts_of(each) if TOTAL in parts.hartree]

        def composite_parts(each: Species) -> list[Parts]:
            return nevpt2_cbs.with_higher_orders(parts_of(each))

        if not isinstance(species, Molecule):
            return super().lines(species, composite_parts)
        plain = curve_lines.totals(species.atom, plain_parts, Nevpt2().total)
        better = curve_lines.totals(species.atom, composite_parts, self.total)
        corrections = nevpt2_cbs.with_higher_orders(larger_ci.until_lost(species.atom, parts_of(species)))
        return curve_lines.composite_curves(species, plain_parts(species), corrections, plain, better)

    def moments(self, molecule: Molecule, parts_of: PartsOf) -> list[dict[str, str]]:
        of_the_atom = next(parts for parts in parts_of(molecule.atom) if larger_ci.ZETA in parts.hartree)
        points = larger_ci.until_lost(molecule.atom, parts_of(molecule))
        return list(moment_lines(molecule, points, of_the_atom, self.lines(molecule, parts_of)))


class CcsdT(Method):
    title, basis = "frozen-core CCSD(T)", "cc-pVTZ"

    def pieces(self, species: Species) -> list[Piece]:
        basis, name = Basis.everywhere(self.basis), f"ccsd-t/{self.basis.lower()}"
        if not isinstance(species, Molecule):
            work = partial(coupled_cluster.ground_term, species, basis) if species else partial(_hydrogen, basis)
            return [Piece(name_of(species), name, work, _cost(species, 2))]
        pieces = []
        for state in determinants(species):
            work = partial(coupled_cluster.minimum, species, state, basis)
            pieces.append(Piece(str(species), f"{name} {state.label}", work, _cost(species, 30)))
        return pieces


class CcsdTCbs(Method):
    title, basis = "CCSD(T) with core and relativity", "CBS"
    has_its_own_bases = gives_frequencies = True

    def atoms(self, atom: Atom) -> list[Atom]:
        return list(dict.fromkeys([Atom(atom.element), atom]))  # heats count from the neutral atom

    def pieces(self, species: Species) -> list[Piece]:
        if not isinstance(species, Molecule):
            work = partial(ccsd_t_cbs.atom_parts, species) if species else ccsd_t_cbs.hydrogen_parts
            return [Piece(name_of(species), "ccsd-t-cbs", work, _cost(species, 15))]
        pieces = []
        for state in ccsd_t_cbs.states(species):
            name, work = f"ccsd-t-cbs {state.label}", partial(ccsd_t_cbs.state_parts, species, state)
            pieces.append(Piece(str(species), name, work, _cost(species, 16)))
            work = partial(ccsd_t_cbs.with_vibrations, species, state)
            pieces.append(Piece(str(species), f"{name} force constants", work, _cost(species, 4), after=name))
        return pieces

    def total(self, parts: Parts) -> float:
        return ccsd_t_cbs.composite(parts)

    def lines(self, species: Species, parts_of: PartsOf) -> list[Computed]:
        lines = super().lines(species, parts_of)
        return [line for line in lines if line.force_constants] if isinstance(species, Molecule) else lines


METHODS: dict[str, type[Method]] = {"nevpt2": Nevpt2, "nevpt2-cbs": Nevpt2Cbs, "ccsd-t": CcsdT, "ccsd-t-cbs": CcsdTCbs}


def choose(name: str, basis: str | None) -> Method:
    """The method of this `name`. A `basis` may be written with or without its -PP."""
    if name not in METHODS:
        raise InputError(f"compute has no method {name}. {nearest(name, METHODS)}")
    if basis and METHODS[name].has_its_own_bases:
        plain = name.removesuffix("-cbs")
        raise InputError(f"{name} has its own bases. Leave out --basis, or use --method {plain}.")
    if basis and basis.lower().endswith("-pp"):
        basis = basis[: -len("-pp")]
    return METHODS[name](basis)
