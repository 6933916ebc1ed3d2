"""The bundled levels of the free atoms."""

from workbench.errors import Problems
from workbench.readers.sources import open_source
from workbench.readers.tables.atoms.terms import read_terms
from workbench.reference.atoms import measured_terms


def test_reading_a_period_at_a_time_loses_no_atom():
    whole = read_terms(open_source("atomic-levels", None, "datasets"), Problems(), [])
    assert {atom.charge for atom in whole} >= {-1, 0, 1, 2}
    assert {atom: measured_terms(atom) for atom in whole} == {atom: terms.energies for atom, terms in whole.items()}
