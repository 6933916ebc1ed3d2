"""`thermo`, and the files that Cantera loads."""

import io
import math

import cantera
import numpy as np
import pandas as pd
import pytest
from cantera import ck2yaml
from helpers import one, predict, write
from pytest import approx

import workbench
from workbench.core import thermal
from workbench.core.molecule import State
from workbench.readers.text.units import IN_EV

R = 8.314462618


@pytest.mark.parametrize(
    ("name", "T", "Cp", "S", "within"),
    # From the NIST-JANAF tables, in J/(mol K).
    [
        ("D", 1000, 20.786, 148.504, 0.005),
        ("Al", 500, 20.995, 175.492, 0.005),
        ("HD", 298.15, 29.200, 143.803, 0.1),
        ("D2", 1000, 31.636, 181.014, 0.2),
        ("OD", 298.15, 29.989, 189.651, 0.1),
        ("DF", 2000, 35.534, 238.991, 0.2),
        ("HDO", 298.15, 33.786, 199.511, 0.5),
        ("D2O", 1000, 45.424, 245.048, 0.5),
    ],
)
def test_against_janaf(name, T, Cp, S, within):
    row = one(workbench.thermo(name, T=T).species)
    assert (row["Cp_J_mol_K"], row["S_J_mol_K"]) == approx((Cp, S), abs=within)


def test_the_functions_are_derivatives_of_one_another():
    for _, rows in workbench.thermo("SnH", "CH2", "SiH3D", "I+", "H2", T=[999, 1000, 1001]).species.groupby("molecule"):
        assert np.gradient(rows.H_kJ_mol)[1] * 1000 == approx(rows.Cp_J_mol_K.iloc[1], rel=1e-5)
        assert np.gradient(rows.S_J_mol_K)[1] * 1000 == approx(rows.Cp_J_mol_K.iloc[1], rel=1e-5)


def test_the_levels_of_a_doublet_pi_state_are_hill_and_van_vlecks():
    B, A = 18.5, -139.0
    ladder = thermal.Ladder(np.zeros(1), np.array([B]), 0.0, 1e5)
    energies, J = ladder.levels(State(2, "Pi"), np.array([-A / 2, A / 2]))
    root = math.sqrt(4 * 4**2 + A / B * (A / B - 4)) / 2
    assert energies[J == 3.5] == approx([B * (4**2 - 1 - root), B * (4**2 - 1 + root)])
    assert len(energies[J == 0.5]) == 1


def test_scrambling_tends_to_the_ratio_of_symmetry_numbers():
    rows = workbench.thermo("SiH4 + SiD4 -> 2 SiH2D2", "H2O + D2O = 2 HDO", "NH3 + ND3 = NH2D + NHD2", T=2500).reactions
    assert (10**rows.log10_K).tolist() == approx([12 * 12 / 2**2, 2 * 2, 3 * 3], rel=0.03)


def test_a_reaction_has_the_error_of_the_one_covariance(run):
    row = one(workbench.thermo("AsH3 -> AsH2 + H", T=298.15).reactions)
    bond = one(predict("AsH3").thermochemistry, quantity="BDE298")
    assert (row["dH_kJ_mol"], row["dH_error_kJ_mol"]) == approx(
        np.array([bond["value"], bond["error"]]) / IN_EV["kJ/mol"]
    )
    assert run("heats", "AsH3", "AsH2", "--covariance", "c.csv")[0] == 0
    matrix = pd.read_csv("c.csv", index_col=0).to_numpy()
    assert math.sqrt([1, -1] @ matrix @ [1, -1]) == approx(row["dH_error_kJ_mol"])
    loss = one(predict("SiH4").thermochemistry, quantity="H2_loss298")
    assert loss["value"] / IN_EV["kJ/mol"] == approx(
        one(workbench.thermo("SiH4->SiH2+H2", T=298.15).reactions)["dH_kJ_mol"]
    )


def test_the_error_grows_where_harmonic_vibrations_fail():
    result = workbench.thermo("SiH4", T="1000:3000:2000")
    assert result.species.Cp_error_J_mol_K.iloc[1] > 2 * result.species.Cp_error_J_mol_K.iloc[0]
    assert "far from harmonic" in " ".join(result.to_text().split())


@pytest.mark.parametrize("kind", ["cantera", "chemkin"])
def test_cantera_finds_our_equilibrium(run, kind):
    assert run("thermo", "--elements", "Si,Ge", "SiH3D", f"--{kind}", "species.txt")[0] == 0
    if kind == "chemkin":
        ck2yaml.convert(None, thermo_file="species.txt", out_name="species.yaml", quiet=True)
    else:
        write("species.yaml", open("species.txt").read())  # noqa: SIM115
        assert cantera.Solution("species.yaml").n_species > 30
    species = {each.name: each for each in cantera.Species.list_from_file("species.yaml")}
    for text, start, T in (("GeH4 -> GeH2 + H2", "GeH4", 1100), ("SiH3 -> SiH3+ + e-", "SiH3", 5000)):
        names = ["E" if word == "e-" else word for word in text.split()[::2]]
        gas = cantera.Solution(thermo="ideal-gas", species=[species[name] for name in names])
        gas.TPX = T, 1e5, {start: 1}
        gas.equilibrate("TP")
        expected = one(workbench.thermo(text, T=T).reactions)["log10_K"]
        assert math.log10(gas.X[1] * gas.X[2] / gas.X[0]) == approx(expected, abs=0.005)
    for row in workbench.thermo(*(name for name in species if name != "E"), T="200:6000:290").species.itertuples():
        own = species[row.molecule]
        assert own.thermo.cp(row.T) / 1000 == approx(row.Cp_J_mol_K, rel=0.01)
        assert own.thermo.h(row.T) / 1e6 == approx(row.H_kJ_mol + own.charge * 2.5 * R * 0.29815, abs=0.2)
    for own in species.values():
        below, above = (own.thermo.coeffs[0] + step for step in (-1e-4, 1e-4))
        for function in (own.thermo.cp, own.thermo.h, own.thermo.s):
            assert function(below) == approx(function(above), rel=1e-5, abs=100)


def test_the_table_and_the_figures(run):
    table = pd.read_csv(io.StringIO(workbench.thermo("SiH", T=[298.15, 1000]).to_csv()))
    assert table["H-H(298) (kJ/mol)"].tolist() == approx([0, 22.2], abs=0.1)
    assert run("thermo", "SiH2", "--plot", "a.png")[0] == run("thermo", "2H -> H2", "--plot", "b.png")[0] == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["SiH4 -> SiH2 + H"], "the right side lacks 1 H"),
        (["SiH3 -> SiH3+"], "lacks 1 e-"),
        (["Si2H6"], "no species"),
        (["N-"], "no reliable energy"),
        (["SiH", "--T", "50"], "from 100 to 6000 K"),
        (["SiH", "--T", "300:2000"], "300:2000:100"),
        (["--elements", "Fe"], "no hydride of 'Fe'"),
        ([], "name a species"),
    ],
)
def test_what_is_refused(run, arguments, words):
    status, _, error = run("thermo", *arguments)
    assert (status, words in error) == (2, True), error


def test_predict_has_the_frequencies_of_an_isotopologue():
    light, heavy = (one(predict(name).states, ground=True)["frequencies_cm"] for name in ("SiH4", "SiD4"))
    assert (len(heavy), min(light) / min(heavy)) == (9, approx(1.35, abs=0.03))
    assert "harmonic frequencies" in predict("SiH4").to_text()
