"""However a curve is written, and whatever is left unsaid, it gives the same numbers or a refusal."""

import numpy as np
import pytest
from ch_curves import BOHR, CM, HARTREE, constants_of
from helpers import ROOT, write
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas import read_csv
from scipy import constants

import workbench

TABLE = read_csv(ROOT / "datasets" / "nevpt2.csv", comment="#").query("root == 1")
KJ = constants.kilo / constants.N_A / constants.e
LENGTHS = {"angstrom": 1.0, "Å": 1.0, "bohr": BOHR, "a0": BOHR, "pm": 0.01}
ENERGIES = {"eV": 1.0, "hartree": HARTREE, "Eh": HARTREE, "cm-1": CM, "kJ/mol": KJ, "kcal/mol": KJ * constants.calorie}
STATES = {"CH": ("2Pi", "2Delta"), "OH": ("2Pi", "2Sigma+"), "SiH": ("2Pi", "4Sigma-"), "AlH": ("1Sigma+", "3Pi")}
GREEK = {"Pi": "Π", "Delta": "Δ", "Sigma": "Σ"}


def curves_of(molecule):
    """In eV from the end of the ground state's, which a table of totals with no atoms also counts from."""
    own = TABLE[TABLE.molecule == molecule].pivot(index="r", columns="state", values="energy (hartree)")
    own = own[list(STATES[molecule])].dropna()
    return (own - own.iloc[-1, 0]) * HARTREE


def label(state, spelling):
    for name, letter in GREEK.items():
        state = state.replace(name, {"Greek": letter, "capitals": name.upper()}.get(spelling, name))
    return state


def with_unit(name, unit, style):
    return {"brackets": f"{name} ({unit})", "suffix": f"{name}_{unit}", "slash": f"{name}/{unit}"}.get(style, name)


def lines_of(curves, layout, spelling, length, energy):
    """`length` and `energy` are each a unit and the style in which it is stated."""
    r, cells = with_unit("R", *length), curves.reset_index().to_numpy().tolist()
    names = [with_unit(label(state, spelling), *energy) for state in curves]
    if layout == "wide":
        return [[r, *names], *cells]
    if layout == "own lengths":
        return [[r, names[0], r, names[1]], *([x, first, x, second] for x, first, second in cells)]
    if layout == "blocks":
        return [line for k in (0, 1) for line in [[r, names[k]], *([row[0], row[k + 1]] for row in cells)]]
    rows = [[label(state, spelling), x, value] for state in curves for x, value in curves[state].items()]
    return [["state", r, with_unit("energy", *energy)], *rows]


def fit(molecule, text):
    return constants_of(workbench.fit({"baseline": write("c.csv", text), "molecules": [molecule]}))


STYLES = st.sampled_from(["brackets", "suffix", "slash", "unsaid"])


@settings(max_examples=60)
@given(
    molecule=st.sampled_from(list(STATES)),
    layout=st.sampled_from(["wide", "own lengths", "blocks", "long"]),
    spelling=st.sampled_from(["plain", "Greek", "capitals"]),
    length=st.tuples(st.sampled_from(list(LENGTHS)), STYLES),
    energy=st.tuples(st.sampled_from(list(ENERGIES)), STYLES),
    zero=st.sampled_from([0.0, 4.0, -1000.0]),
    separator=st.sampled_from(",;\t"),
    order=st.sampled_from([1, -1]),
)
def test_a_respelled_curve_gives_no_other_number(molecule, layout, spelling, length, energy, zero, separator, order):
    curves = curves_of(molecule)
    respelled = (curves[::order] + zero) / ENERGIES[energy[0]]
    respelled.index = respelled.index / LENGTHS[length[0]]
    text = "\n".join(separator.join(map(str, line)) for line in lines_of(respelled, layout, spelling, length, energy))
    try:
        found = fit(molecule, text)
    except workbench.InputError:
        assert "unsaid" in (length[1], energy[1])
        return
    expected = fit(molecule, curves.to_csv())
    assert set(found) == set(expected)
    assert np.array([found[state] for state in expected]) == pytest.approx(np.array([*expected.values()]), rel=1e-5)
