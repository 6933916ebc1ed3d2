"""The tilt of computed wells, and its fit to measured bond lengths."""

import numpy as np
import pytest
from helpers import fit, levels, one, warned
from pytest import approx
from scipy import constants

import workbench
from benchmarks import validation
from workbench.problem.build import load_problem

FREE = {"baseline": "nevpt2", "integrals": {"dK": "free", "tilt": {"free": True, "per": "all"}}}


def ground(molecule, tilt):
    recipe = {"baseline": "nevpt2", "molecules": [molecule], "integrals": {"tilt": tilt}}
    return one(workbench.fit(recipe).states, ground=True)


def test_a_tilt_moves_a_minimum_by_hookes_law_and_leaves_its_energy():
    plain, tilted = ground("OH", 0), ground("OH", 0.1)
    mass = 15.995 * 1.0078 / 17.003 * constants.atomic_mass
    stiffness = mass * (2 * np.pi * constants.c * 100 * plain["omega_e_cm"]) ** 2 / constants.e * 1e-20  # eV/Å²
    assert tilted["r"] - plain["r"] == approx(0.1 / plain["r"] / stiffness, rel=0.05)
    assert tilted["energy"] == approx(plain["energy"], abs=5e-4)
    assert tilted["omega_e_cm"] < plain["omega_e_cm"]


def test_the_fit_finds_the_tilt_that_made_the_lengths():
    table = levels("CH", "NH", "OH", dataset="p-block").query("state.str.startswith('X ')")
    table["r"] = [ground(name, 0.15)["r"] for name in table.molecule]
    result = workbench.fit(FREE, data=table)
    assert result.summary["lengths"] == 3
    assert "and 3 bond lengths" in result.to_text()
    assert one(result.integrals, molecule="NH", name="tilt")["value"] == approx(0.15, abs=0.002)


@pytest.mark.parametrize(("factor", "count"), [(1.0, 3), (1.2, 2)])
def test_a_length_that_is_far_from_the_computed_one_is_not_fitted(factor, count):
    table = levels("CH", "NH", "OH", dataset="p-block").query("state.str.startswith('X ')")
    table.loc[table.molecule == "OH", "r"] *= factor
    assert workbench.fit(FREE, data=table).summary["lengths"] == count


def test_no_length_of_a_held_out_molecule_reaches_its_prediction():
    table = levels("CH", "NH", "OH", dataset="p-block")
    altered = table.assign(r=table.r.where(table.molecule != "NH", table.r * 1.02))
    before, after = (workbench.crossvalidate(FREE, data=each).observations for each in (table, altered))
    own = (before.molecule == "NH") & before.predicted.notna()
    assert own.any()
    assert after.predicted[own].tolist() == approx(before.predicted[own].tolist(), abs=1e-9)
    others = (before.kind == "T0") & (before.molecule != "NH")
    assert after.predicted[others].tolist() != approx(before.predicted[others].tolist(), abs=1e-6)


def test_lengths_and_frequencies_of_an_element_that_is_left_out():
    scores = validation.of_an_element(load_problem("atlas"), "O")
    lengths, frequencies = ([each for each in scores if each.name == name] for name in ("r_e", "omega_e"))
    assert min(len(lengths), len(frequencies)) >= 4
    assert np.mean([abs(each.miss) for each in lengths]) <= 0.005
    assert np.mean([abs(each.miss) for each in frequencies]) <= 0.015
    assert np.mean([abs(each.miss) < 2 * each.error for each in lengths + frequencies]) >= 0.85


def test_many_lengths_narrow_the_error_of_a_length():
    few = workbench.fit(FREE, data=levels("OH", dataset="p-block"))
    of_few, of_many = (one(each.states, molecule="OH", ground=True)["r_error"] for each in (few, fit("atlas")))
    assert of_many < of_few


def test_a_tilt_with_no_length_asks_for_one():
    result = workbench.fit({"baseline": "nevpt2", "molecules": ["OH"], "integrals": {"tilt": "free"}})
    assert warned(result, "tilt is undetermined", "bond length r")
