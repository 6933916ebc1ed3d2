"""What must not matter to a fit."""

import numpy as np
import pytest
from helpers import RECIPES, THREE, fit, levels, stehn_recipe
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import workbench
from workbench.readers.text.units import IN_EV

few = settings(max_examples=6)
TABLE = levels("BH", "CH", "NH", "OH", "FH").query("fit == 'yes'").reset_index(drop=True)
TABLE = TABLE.assign(energy=TABLE.energy * TABLE.unit.map(IN_EV), unit="eV")


def numbers(result):
    """Every integral and state with its errors, in one order and under one spelling."""
    formulas = dict(zip(result.molecules.molecule, result.molecules.formula, strict=True))
    integrals = result.integrals.replace({"molecule": formulas}).sort_values(["molecule", "name"])
    states = result.states.replace({"molecule": formulas}).sort_values(["molecule", "state", "root"])
    columns = [
        integrals.value,
        integrals.stderr,
        states.Te,
        states.Te_stderr,
        states.Te_prediction_error,
        states.energy,
    ]
    return np.concatenate(columns)


def same_as(result):
    return approx(numbers(result), abs=2e-5, nan_ok=True)


@pytest.fixture(scope="module")
def reference():
    return same_as(workbench.fit("first-row", data=TABLE))


@few
@given(order=st.permutations(range(len(TABLE))))
def test_the_order_of_rows(reference, order):
    assert numbers(workbench.fit("first-row", data=TABLE.iloc[order])) == reference


@few
@given(units=st.lists(st.sampled_from(list(IN_EV)), min_size=len(TABLE), max_size=len(TABLE)))
def test_their_units(reference, units):
    table = TABLE.assign(energy=TABLE.energy / [IN_EV[unit] for unit in units], unit=units)
    assert numbers(workbench.fit("first-row", data=table)) == reference


@few
@given(chosen=st.lists(st.booleans(), min_size=len(TABLE), max_size=len(TABLE)).map(np.logical_not))
def test_de_and_te_against_energy(reference, chosen):
    depth = TABLE.molecule.map(TABLE.query("kind == 'De'").set_index("molecule").energy)
    energy = TABLE.energy.where(TABLE.kind == "Te", 0) - depth
    table = TABLE.assign(energy=TABLE.energy.where(~chosen, energy), kind=TABLE.kind.where(~chosen, "energy"))
    assert numbers(workbench.fit("first-row", data=table)) == reference


@few
@given(
    spellings=st.lists(st.sampled_from(["{}H", "H{}", "$\\mathrm{{{}H}}$"]), min_size=len(TABLE), max_size=len(TABLE))
)
def test_the_spelling_of_a_molecule(reference, spellings):
    names = [spelling.format(name[0]) for spelling, name in zip(spellings, TABLE.molecule, strict=True)]
    assert numbers(workbench.fit("first-row", data=TABLE.assign(molecule=names))) == reference


@few
@given(
    name=st.sampled_from(list(THREE)), value=st.floats(-9, 9), sigma=st.sampled_from([1e3, 1e6]), n=st.integers(1, 2)
)
def test_an_empty_prior(name, value, sigma, n):
    molecules = ["CH", "NH"][:n]
    integrals = THREE | {name: {"free": True, "prior": {"value": value, "sigma": sigma}}}
    plain, with_prior = (workbench.fit(stehn_recipe(*molecules, integrals=each)) for each in (THREE, integrals))
    assert numbers(with_prior) == same_as(plain)
    assert with_prior.summary == approx(plain.summary, abs=1e-4)


def test_the_number_of_jobs_of_a_profile():
    assert (
        workbench.profile("stehn-1937", "J_pi", jobs=2).to_json() == workbench.profile("stehn-1937", "J_pi").to_json()
    )


RADICALS = {
    "data": "levels",
    "molecules": ["CH", "CH4"],
    "radicals": "predict",
    "integrals": THREE | {"J_s_sigma": -1.7},
}


@pytest.mark.parametrize("recipe", [RADICALS, *(name for name in RECIPES if name != "chloromethanes")], ids=str)
def test_saving_and_refitting(recipe):
    result = fit(recipe) if isinstance(recipe, str) else workbench.fit(recipe)
    again = workbench.fit(result)  # from the files of its folder
    assert numbers(again) == same_as(result)
    assert len(again.observations) == len(result.observations)
