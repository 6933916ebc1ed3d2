"""A user's own curves, in each form, give what the bundled ones give."""

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, one, warned, write
from scipy import constants

import workbench
from workbench.errors import Problems
from workbench.readers.sources import Source
from workbench.readers.tables.curves.points import UNCONVERGED, read_points

HARTREE = constants.value("Hartree energy in eV")
BOHR = constants.value("Bohr radius") / constants.angstrom
TABLE = pd.read_csv(ROOT / "datasets" / "nevpt2.csv", comment="#").drop(columns=["angle", "note"])
TOTALS = TABLE[TABLE.molecule.isin(["H", "O", "OH"])]
ATOMS = TOTALS["energy (hartree)"].iloc[:2].sum()
LOW = TOTALS[TOTALS.state.isin(["2Pi", "2Sigma+", "4Sigma-"]) & (TOTALS.root == 1)]
RELATIVE = LOW.assign(energy=(LOW["energy (hartree)"] - ATOMS) * HARTREE).drop(columns="energy (hartree)")
UNCORRECTED = {"molecules": ["OH"], "integrals": {"term_scale": 0}}


def energies(baseline):
    states = workbench.fit(UNCORRECTED | {"baseline": baseline}).states.query("root == 1")
    return states.set_index("state").energy[["2Pi", "2Sigma+", "4Sigma-"]].to_numpy()


def wide():
    return RELATIVE.pivot(index="r", columns="state", values="energy").reset_index()


def workbook():
    RELATIVE.to_excel("oh.xlsx", index=False)
    return "oh.xlsx"


FORMS = {
    "totals": lambda: TOTALS,
    "relative": lambda: RELATIVE,
    "shuffled": lambda: RELATIVE.sample(frac=1, random_state=0),
    "bohr": lambda: RELATIVE.assign(r=RELATIVE.r / BOHR).rename(columns={"r": "R (bohr)"}),
    "a column for each state": wide,
    "tabs": lambda: write("oh.txt", wide().to_csv(sep="\t", index=False)),
    "a workbook": workbook,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_curves(form):
    assert energies(FORMS[form]()) == pytest.approx(energies("nevpt2"), abs=1e-6)


def test_totals_without_atoms_count_from_the_last_point_and_say_so():
    result = workbench.fit(UNCORRECTED | {"baseline": LOW})
    assert warned(result, "no lone atoms")
    assert one(result.states, state="2Sigma+")["Te"] == pytest.approx(np.diff(energies("nevpt2"))[0], abs=1e-6)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (RELATIVE[RELATIVE.r > 1.05], "too short to hold its minimum"),
        (pd.concat([RELATIVE, RELATIVE.iloc[[3]].assign(energy=-1.0)]), "given twice"),
        (RELATIVE[RELATIVE.r.between(0.9, 1.1)], "too short for a curve"),
        (RELATIVE.assign(r=RELATIVE.r * 1000), "no bond length"),
    ],
)
def test_a_faulty_curve_is_named_with_its_line(table, words):
    problem = workbench.check({"baseline": write("oh.csv", table.to_csv(index=False)), "molecules": ["OH"]})[0]
    assert words in problem
    assert problem.startswith("oh.csv, line ")


def test_a_state_that_the_baseline_lacks_is_left_out_with_a_warning():
    recipe = {"baseline": RELATIVE[RELATIVE.state != "2Sigma+"], "data": "levels", "molecules": ["OH"]}
    result = workbench.fit(recipe | {"integrals": {"dK": "free"}})
    assert "2Sigma+" not in set(result.states.state)
    assert warned(result, "2Sigma+", "baseline lacks")


def test_a_molecule_that_the_baseline_lacks_is_refused():
    assert "workbench compute NH" in workbench.check({"baseline": RELATIVE, "molecules": ["OH", "NH"]})[0]


def test_no_curve_is_drawn_beyond_its_points():
    short = RELATIVE[RELATIVE.r < 1.5]
    for r in workbench.curves("OH", {"baseline": short}).curves.r:
        assert short.r.min() <= r[0]
        assert r[-1] <= short.r.max()


@pytest.mark.usefixtures("no_figures")
def test_a_folder_keeps_its_baseline():
    recipe = {"baseline": write("oh.csv", wide().to_csv(index=False)), "data": "levels", "molecules": ["OH"]}
    first = workbench.fit(recipe | {"integrals": {"dK": "free"}})
    first.save("result")
    write("oh.csv", "")
    assert workbench.fit("result").to_dict()["states"] == first.to_dict()["states"]


def test_a_term_below_the_ground_term_is_refused():
    table = TOTALS.copy()
    table.loc[table.state == "s2p4 1D", "energy (hartree)"] -= 1
    assert "O s2p4 1D below its ground term" in workbench.check({"baseline": table})[0]


def test_columns_give_a_points_kink_and_vibrations():
    text = (
        "molecule,state,r,angle,energy,note,kink (eV),doubtful,zpe (eV),frequencies (cm-1)\n"
        "CH2,3B1,1.08,134,-8.2,kink of 0.3 eV,,no,0.46,3360 3120 500i\n"
        "CH2,1A1,1.11,102,-7.8,,0.2,,,\n"
        "CH2,1B1,1.08,142,-6.8,,,yes,,\n"
        "CH2,3A2,1.08,42,-2.8,kink of 0.3 eV,,,,\n"  # as version 0.2.0 wrote it
    )
    points = read_points(Source("t.csv", text.encode()), "", None, Problems())
    assert [point.kink for point in points] == [0, 0.2, UNCONVERGED, 0.3]
    assert (points[0].zpe, points[0].frequencies) == (0.46, (3360, 3120, -500))


def test_an_energy_in_brackets_is_not_taken_as_positive():
    table = write("b.csv", "molecule,state,r,energy (hartree)\nCH,2Pi,1.1,(38.41)\n")
    with pytest.raises(workbench.InputError, match=r"line 2.*accountant's negative"):
        workbench.fit({"baseline": table})


def test_a_baseline_that_is_edited_under_its_name_is_corrected_afresh():
    before = energies(write("oh.csv", RELATIVE.to_csv(index=False)))
    raised = RELATIVE.assign(energy=RELATIVE.energy + 0.01 * (RELATIVE.state == "2Sigma+"))
    after = energies(write("oh.csv", raised.to_csv(index=False)))
    assert after - before == pytest.approx([0, 0.01, 0], abs=1e-9)
