"""Physics that needs no measurement, on every bundled diatomic and its deuteride."""

from functools import cache

import numpy as np
import pytest

import workbench
from workbench.problem.study.default_recipes import diatomics
from workbench.readers.text.formulas import isotopes_of, parse_molecule
from workbench.reference.masses import reduced_mass

NAMES = diatomics(None)
DEEP = 6  # vibrational levels


def deuteride(name):
    return name.replace("H", "D")


@cache
def answer(name):
    return workbench.predict(name)._record


def deep_wells(name):
    return {
        (row.state, row.root): row for row in answer(name).states if row.root == 1 and len(row.levels_cm or []) >= DEEP
    }


SHALLOW = pytest.mark.xfail(strict=True, reason="three levels of so shallow a well do not give its ω_e")


@pytest.mark.parametrize(
    "name", [pytest.param(each, marks=SHALLOW) if each in ("GaH+", "InH+") else each for each in NAMES]
)
def test_a_ground_states_constants_scale_with_the_reduced_mass_and_its_well_softens(name):
    names = name, deuteride(name)
    light, heavy = (reduced_mass(parse_molecule(each), isotopes_of(each)) for each in names)
    first, second = (next(row for row in answer(each).states if row.ground) for each in names)
    # Three levels give ω_e only up to the third-order term, which is a percent of it at most.
    assert (second.omega_e_cm / first.omega_e_cm) ** 2 == pytest.approx(light / heavy, rel=0.02)
    assert second.B_e_cm / first.B_e_cm == pytest.approx(light / heavy, rel=0.002)
    assert min(first.omega_e_x_e_cm, second.omega_e_x_e_cm, first.alpha_e_cm, second.alpha_e_cm) > 0


def test_the_sign_of_A_agrees_with_the_order_of_the_omega_levels():
    wrong = []
    for name in NAMES:
        for row in (row for row in deep_wells(name).values() if abs(row.A_cm or 0) > 2 * (row.A_error_cm or 0)):
            own = [each for each in answer(name).omega_levels if (each.state, each.root) == (row.state, row.root)]
            own.sort(key=lambda each: each.omega)
            if np.sign(own[-1].Te - own[0].Te) != np.sign(row.A_cm):
                wrong.append((name, row.state))
    assert not wrong


def test_every_cycle_of_heats_bond_energies_and_ionization_closes():
    rows = workbench.heats().thermochemistry
    value = {(parse_molecule(row.molecule), row.quantity): row.value for row in rows.itertuples()}
    hydrogen, closed = {}, 0
    for row in rows.itertuples():
        molecule, other = parse_molecule(row.molecule), {"IE": "+", "EA": "-"}.get(row.quantity)
        if other and not molecule.atom.charge and (parse_molecule(row.molecule + other), "dHf0") in value:
            step = value[parse_molecule(row.molecule + other), "dHf0"] - value[molecule, "dHf0"]
            assert (step if other == "+" else -step) == pytest.approx(row.value, abs=1e-6), row.molecule
            closed += 1
        if row.quantity == "BDE0" and not molecule.diatomic and row.products[1] == "H":
            hydrogen[row.molecule] = (
                row.value + value[molecule, "dHf0"] - value[parse_molecule(row.products[0]), "dHf0"]
            )
    assert closed > 60 < len(hydrogen)
    assert np.ptp(list(hydrogen.values())) < 1e-6  # each is the heat of the hydrogen atom
