"""The bundled levels of the free atoms."""

import pytest

from workbench.core.molecule import PERIODS, Atom
from workbench.errors import Problems
from workbench.readers.sources import open_source
from workbench.readers.tables.atoms.terms import read_terms
from workbench.reference.atoms import fine_structure, measured_terms


def test_reading_a_period_at_a_time_loses_no_atom():
    whole = read_terms(open_source("atomic-levels", None, "datasets"), Problems(), [])
    assert {atom.charge for atom in whole} >= {-1, 0, 1, 2}
    assert {atom: measured_terms(atom) for atom in whole} == {atom: terms.energies for atom, terms in whole.items()}


@pytest.mark.parametrize("element", ["B", "O", "Al", "P", "S", "Ga", "As", "Se", "In", "Sb", "Te"])
def test_an_anion_is_split_somewhat_less_than_the_next_atom(element):
    anion = Atom(element, -1)
    next_atom = Atom(PERIODS[anion.period - 2][anion.electrons - 1])
    assert 0.2 < fine_structure(anion)[0] / fine_structure(next_atom)[0] < 0.7
