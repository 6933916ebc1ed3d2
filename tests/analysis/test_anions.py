"""An anion has neither states nor limits above the loss of its electron."""

from functools import cache

import pytest
from helpers import one

import workbench


@cache
def states():
    return workbench.predict("CH-", "NH-", "SiH-", "BeH-", "MgH-").states


@pytest.mark.parametrize(("name", "atom"), [("NH-", "N"), ("BeH-", "Be"), ("MgH-", "Mg"), ("SiH-", "Si-")])
def test_no_limit_is_an_ion_that_is_not_bound(name, atom):
    limits = states().query("molecule == @name").limit.dropna()
    assert limits.iloc[0]["atom"] == atom
    assert not {limit["atom"] for limit in limits} & {"N-", "Be-", "Mg-"}


@pytest.mark.parametrize(("name", "affinity"), [("CH-", 1.2309), ("NH-", 0.3744), ("SiH-", 1.277)])  # as bundled
def test_no_state_above_the_electron_affinity_is_bound(name, affinity):
    above = states().query("molecule == @name and Te > @affinity")
    assert len(above) > 2
    assert not above.bound.any()
    assert all("autodetaching" in flags for flags in above["flags"])


def test_the_singlet_of_ch_minus_lies_below_it():
    assert one(states(), molecule="CH-", state="1Delta", root=1)["bound"]


def test_a_hydride_of_an_unbound_anion_counts_from_the_neutral_atom():
    # ATcT 1.112 has D0 = 7.4093 eV to N + H- + H.
    recipe = {"baseline": "ccsd-t-cbs", "data": "p-block", "molecules": ["NH2-"]}
    assert abs(one(workbench.fit(recipe).observations, kind="D0")["residual"]) < 0.06
