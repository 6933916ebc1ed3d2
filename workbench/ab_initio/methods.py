"""The two methods behind one call."""

from dataclasses import dataclass

from threadpoolctl import threadpool_limits

from workbench.ab_initio import coupled_cluster, kinks, nevpt2
from workbench.ab_initio.molecules import Basis, Computed, build, hydrogen_energy
from workbench.core.molecule import Atom, Molecule


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    basis: str

    def energies(self, species: Molecule | Atom | None) -> list[Computed]:
        """The lines of a molecule, of a lone atom, or with None of the hydrogen atom."""
        basis = Basis.everywhere(self.basis)
        with threadpool_limits(1):  # the work is shared out by molecule
            if species is None:
                return [Computed("H", "2S", 1, hydrogen_energy(basis))]
            if isinstance(species, Atom):
                return (nevpt2 if self.name == "nevpt2" else coupled_cluster).atom_terms(species, basis)
            if self.name == "nevpt2":
                return kinks.marked(nevpt2.curves(species, basis))
            return coupled_cluster.minima(species, basis)


def choose(name: str, basis: str | None, molecules: list[Molecule]) -> Method:
    """Refuses at once a basis or a molecule that would fail later."""
    module = nevpt2 if name == "nevpt2" else coupled_cluster
    method = Method(name, module.METHOD, basis or module.BASIS)
    for molecule in molecules:
        build(molecule.atom, [], 1 + molecule.atom.electrons % 2, Basis.everywhere(method.basis))
        if name == "ccsd-t":
            coupled_cluster.determinants(molecule)
    return method
