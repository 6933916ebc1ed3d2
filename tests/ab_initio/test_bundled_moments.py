"""The bundled table of moments: its values, and that no element has a step or a change of sign."""

from math import sqrt

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT
from pytest import approx

TABLE = pd.read_csv(ROOT / "datasets" / "nevpt2-cbs.moments.csv", comment="#")
CURVES = pd.read_csv(ROOT / "datasets" / "nevpt2-cbs.csv", comment="#").dropna(subset="r")
E_A0, E_ANGSTROM = 2.541746, 4.803205  # in debye
# About the largest that each operator has for one p electron, or for the dipole when one electron crosses the bond.
TABLE["dipole"] = TABLE["dipole (D)"] / (E_ANGSTROM * TABLE.r)
SIZES = {"dipole": 1.0, "L+": 2.0, "spin-orbit (zeta)": 1.0}


def elements(table):
    """Each element's curve in units of its size, with its names."""
    for (molecule, bra, ket), own in table.groupby(["molecule", "bra", "ket"]):
        for column, size in SIZES.items():
            if own[column].notna().all():
                yield (molecule, bra, ket, column), own.r.to_numpy(), own[column].to_numpy() / size


def test_every_state_has_its_dipole_along_its_whole_curve():
    names = [f"({root}){state}" if root > 1 else state for state, root in zip(CURVES.state, CURVES.root, strict=True)]
    dipoles = TABLE[TABLE.bra == TABLE.ket].dropna(subset="dipole")[["molecule", "bra", "r"]]
    assert set(zip(CURVES.molecule, names, CURVES.r, strict=True)) <= set(dipoles.itertuples(index=False))
    assert CURVES.molecule.nunique() == 44


def steps(table):
    """The elements that change by over half their size from one length to the next."""
    return [name for name, _, values in elements(table) if np.abs(np.diff(values)).max() > 0.5]


def reversed_states(table):
    """The states whose elements with all others, taken together, turn against those at the length before."""
    agreement = {}
    for (molecule, bra, ket, _), r, values in elements(table[table.bra != table.ket]):
        for state in (bra, ket):
            for length, product in zip(r, values[1:] * values[:-1], strict=False):
                agreement[molecule, state, length] = agreement.get((molecule, state, length), 0.0) + product
    return [key for key, total in agreement.items() if total < -0.001]


def test_no_element_has_a_step_and_no_state_changes_its_sign():
    assert (steps(TABLE), reversed_states(TABLE)) == ([], [])


def test_those_checks_find_a_sign_that_was_changed():
    table = TABLE[TABLE.molecule == "OH"].copy()
    table.loc[((table.bra == "2Sigma+") != (table.ket == "2Sigma+")) & (table.r > 1.05), list(SIZES)] *= -1
    assert ("OH", "2Pi", "2Sigma+", "L+") in steps(table)
    assert ("OH", "2Sigma+", 1.02) in reversed_states(table)


def test_the_low_states_elements_are_smooth_within_the_well():
    lengths = CURVES.loc[CURVES.groupby("molecule")["energy (hartree)"].idxmin()].set_index("molecule").r
    in_the_well = TABLE[(TABLE.method == "CI") & (TABLE.r < 1.25 * TABLE.molecule.map(lengths))]
    for name, r, values in elements(in_the_well):
        between = values[:-2] + (values[2:] - values[:-2]) * (r[1:-1] - r[:-2]) / (r[2:] - r[:-2])
        assert np.abs(values[1:-1] - between).max() < 0.05, name


@pytest.mark.parametrize(
    ("molecule", "r", "bra", "ket", "dipole", "l_plus"),
    # From separate scripts, in atomic units between real components. For Δ–Π, μ₊₁ is √2 times theirs and L+ twice; for
    # Σ–Π, L+ is √2 times. They had half as many orbitals, which moves a dipole by up to 0.01.
    [
        ("OH", 1.02, "2Pi", "2Pi", 0.637, None),
        ("OH", 1.02, "2Pi", "2Sigma+", 0.103, sqrt(2) * 0.956),
        ("CH", 1.09, "2Pi", "2Pi", 0.575, None),
        ("CH", 1.09, "2Delta", "2Pi", sqrt(2) * 0.192, 2 * 0.685),
        ("CH", 1.09, "2Pi", "2Sigma-", 0.260, sqrt(2) * 1.242),
        ("CH", 1.09, "2Pi", "2Sigma+", 0.283, sqrt(2) * 0.574),
        ("BH", 1.21, "1Pi", "1Sigma+", 0.595, sqrt(2) * 1.354),
    ],
)
def test_the_values_of_a_trial(molecule, r, bra, ket, dipole, l_plus):
    own = TABLE[(TABLE.molecule == molecule) & (TABLE.bra == bra) & (TABLE.ket == ket)]
    assert abs(np.interp(r, own.r, own["dipole (D)"])) / E_A0 == approx(dipole, rel=0.03, abs=0.011)
    assert l_plus is None or abs(np.interp(r, own.r, own["L+"])) == approx(l_plus, rel=0.03)


def test_far_out_a_cations_charge_is_where_its_limit_has_it():
    far = TABLE[(TABLE.bra == TABLE.ket) & (TABLE.molecule == "NH+") & (TABLE.r > 5)].set_index("bra").dipole
    assert (far["2Pi"], far["4Sigma-"]) == approx((0, 1), abs=0.02)  # N⁺ ³P + H, and N ⁴S + H⁺
