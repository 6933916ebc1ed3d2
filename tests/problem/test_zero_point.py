"""A D0 or a T0 that comes without a zero-point energy."""

import pytest
from helpers import one, write

import workbench

ONLY_K = {"data": "t.csv", "integrals": {"K": "free", "J_sigma": -2.3, "J_pi": 0.7}}


def test_a_d0_takes_the_bundled_zero_point_energy():
    write("t.csv", "molecule,state,D0\nCH4,X 1A1,17.019\n")  # ATcT 1.112
    # Staroverov et al., J. Chem. Phys. 119, 12129 (2003), compute 1.200 eV.
    assert one(workbench.fit(ONLY_K).states, ground=True)["energy"] == pytest.approx(-17.019 - 1.200, abs=0.003)


def test_a_row_keeps_its_own_zero_point_energy():
    write("t.csv", "molecule,state,D0,zpe\nCH4,X 1A1,17.019,1.1\n")
    assert one(workbench.fit(ONLY_K).states, ground=True)["energy"] == pytest.approx(-18.119)


def test_a_deuteride_does_not_borrow_that_of_the_hydride():
    write("t.csv", "molecule,state,D0\nCD4,X 1A1,17.3\n")
    heavy = -workbench.fit(ONLY_K).states.energy.min() - 17.3
    write("t.csv", "molecule,state,D0\nCH4,X 1A1,17.3\n")
    light = -workbench.fit(ONLY_K).states.energy.min() - 17.3
    assert 2**-0.5 < heavy / light < 0.76  # a hydrogen that vibrated against a wall would give the first


def test_a_t0_takes_those_of_its_baseline():
    write("t.csv", "molecule,state,T0 (cm-1),fit\nCH2,a 1A1,3165,no\n")
    result = workbench.fit({"data": "t.csv", "baseline": "ccsd-t-cbs", "molecules": ["CH2"]})
    T0, Te = one(result.observations, kind="T0")["calculated"], one(result.states, state="1A1")["Te"]
    assert T0 - Te == pytest.approx(0.444 - 0.464, abs=0.005)  # Staroverov et al.
