"""Spin–orbit components, lowest levels, and the limits of ions. Atomic values are NIST's, as bundled."""

import pandas as pd
import pytest
from helpers import one, warned
from pytest import approx

import workbench
from workbench.core.molecule import Atom
from workbench.readers.tables.atoms.terms import AtomTerms
from workbench.reference.atoms import completed, zeta

CM = 8065.543937
SE_CENTRE = (3 * 1989.497 + 2534.36) / 9 / CM  # of ³P, above its lowest level


def fit(molecule, *rows, **columns):
    table = pd.DataFrame(rows, columns=["state", "kind", "energy"]).assign(molecule=molecule, **columns)
    return workbench.fit("second-row", data=table)


def observed(result):
    return list(result.observations.observed)


@pytest.mark.parametrize(
    "ground",
    [
        [("X 2Pi_3/2", "De", 4.0), ("X 2Pi_1/2", "Te", 2650 / CM)],
        [("X 2Pi_3/2", "De", 4.0), ("X 2Pi_3/2", "Te", 0), ("X 2Pi_1/2", "Te", 2650 / CM)],
        [("X 2Pi_3/2", "De", 4.0), ("X 2Pi_1/2", "De", 4.0 - 2650 / CM)],
    ],
)
def test_a_split_ground_state_moves_its_well_depth_and_every_height(ground):
    # The centre of a ²Π lies halfway, 1325 cm⁻¹ up.
    assert observed(fit("BrH+", *ground, ("A 2Sigma+", "Te", 29000 / CM))) == approx([4.0 - 1325 / CM, 27675 / CM])


def test_a_missing_component_is_put_on_the_line_through_the_others():
    rows = [("X 1Sigma+", "Te", 0), ("a 3Pi_0", "Te", 2.0), ("a 3Pi_1", "Te", 2.1)]
    assert observed(fit("GaH", *rows)) == approx([2.1])
    assert observed(fit("GaH", *rows[:2], A=0.1 * CM)) == approx([2.1])
    assert warned(fit("GaH", *rows[:2]), "not quite the term's centre")


def test_values_between_the_lowest_levels_are_brought_to_the_centres():
    rows = [("X 2Pi", "D0", 3.22), ("A 2Sigma+", "T0", 3.9)]
    half = 1815 / 2 / CM
    assert observed(fit("SeH", *rows, zpe=0.15, A=[-1815, None], counted="lowest")) == approx(
        [3.22 + SE_CENTRE - half, 3.9 - half]
    )
    assert observed(fit("SeH", *rows, zpe=0.15, A=[-1815, None], counted="centres")) == approx([3.22, 3.9])
    first_order = 2534.36 / 3 / CM  # ζ/2
    assert observed(fit("SeH", *rows, zpe=0.15, counted="lowest"))[1] == approx(3.9 - first_order)
    assert observed(fit("SeH", rows[1], counted="lowest")) == approx([3.9 - first_order])


@pytest.mark.parametrize("molecule", ["FH+", "NH+", "OH+"])
def test_an_ion_whose_proton_would_leave_must_say_its_limit(molecule):
    state = {"FH+": "X 2Pi", "NH+": "X 2Pi", "OH+": "X 3Sigma-"}[molecule]
    assert warned(fit(molecule, (state, "De", 3.61)), "lower limit", "products")
    assert not warned(fit(molecule, (state, "De", 3.61), products=f"{molecule[0]}+ + H"), "lower limit")
    assert not warned(fit("CH+", ("X 1Sigma+", "De", 4.2)), "lower limit")


@pytest.mark.parametrize("products", ["F + H+", "F+H+", "H⁺ + F", "F(2P) + H^+"])
def test_a_well_depth_to_the_proton_is_converted(products):
    result = fit("FH+", ("X 2Pi", "D0", 3.4179), zpe=0.19, products=products, counted="lowest", A=0)
    centre = (3 * 341.0 + 489.9) / 9 / CM  # of F⁺ ³P
    assert observed(result) == approx([7.2423 + centre], abs=3e-4)  # ATcT gives both well depths


def test_a_limit_that_cannot_be_converted_is_refused():
    with pytest.raises(workbench.TableError, match="no ionization energy"):
        fit("PbH+", ("X 1Sigma+", "De", 2.0), products="Pb + H+")


def test_an_anion_that_is_not_bound_counts_as_the_atom_and_an_electron():
    result = fit("NH-", ("X 2Pi", "De", 3.2), products="N + H-")
    assert observed(result) == approx([3.2 + 0.754], abs=0.01)  # the electron affinity of H


@pytest.mark.parametrize("molecule", ["BeH", "InH", "HI", "OH-", "TeH+", "NeH+", "PH-"])
def test_the_whole_block_has_its_terms(molecule):
    assert one(workbench.predict("first-row", molecule).states, ground=True)["Te"] == 0


def test_an_anions_terms_are_extrapolated_and_flagged():
    terms = {str(term): energy for term, energy in completed(Atom("Si", -1), AtomTerms()).energies.items()}
    assert terms["s2p3 2D"] == approx(0.863, abs=0.1)  # measured by Scheer et al. 1998
    assert "estimated-term" in one(workbench.predict("first-row", "CH-").states, state="1Delta", root=1)["flags"]


def test_zeta_of_p3_lies_between_its_neighbours():
    assert zeta(Atom("As")) == approx((zeta(Atom("Ge")) * zeta(Atom("Se"))) ** 0.5)
    assert zeta(Atom("Be")) == 0
