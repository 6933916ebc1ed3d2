"""A user's own table of moments, beside the curves of OH."""

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, one, write
from pytest import approx

import workbench

HEADER = "bra,ket,r,dipole (D),L+,spin-orbit (cm-1)\n"
# Made up, and the same at every length.
ROWS = [
    ("X 2Pi", "X 2Pi", "1.7", "", "-70"),
    ("X 2Pi", "A 2Sigma+", "0.26", "1.35", "-80"),
    ("A 2Sigma+", "A 2Sigma+", "2.0", "", ""),
]
TABLE = HEADER + "".join(f"{bra},{ket},{r},{','.join(cells)}\n" for bra, ket, *cells in ROWS for r in (0.6, 1.0, 6.0))


@pytest.fixture
def recipe():
    table = pd.read_csv(ROOT / "datasets" / "nevpt2.csv", comment="#", dtype={"root": int})
    table[table.molecule.isin(["H", "O", "OH"])].to_csv("oh.csv", index=False)
    return {"baseline": "oh.csv"}


def ground(recipe, name="OH"):
    return one(workbench.predict(recipe, name).states, ground=True)


def test_without_one_the_valence_model_serves_with_a_note(recipe):
    result = workbench.predict(recipe, "OH")
    assert result.states.dipole_D.isna().all()
    assert any("no table of moments" in note for note in result.notes)
    assert one(result.states, ground=True)["A_cm"] < -140  # the atom's ζ is 151 cm⁻¹


def test_a_baseline_brings_the_table_beside_it(recipe):
    write("oh.moments.csv", TABLE)
    result = workbench.predict(recipe, "OH")
    row = one(result.states, ground=True)
    assert (row["dipole_D"], row["positive_end"]) == (approx(1.7), "H")
    assert row["A_cm"] == approx(-140, abs=1)  # twice the element; second order adds 0.2
    assert not any("no table of moments" in note for note in result.notes)


def test_a_result_folder_keeps_it(recipe, no_figures, tmp_path):
    write("oh.moments.csv", TABLE)
    workbench.fit(recipe).save("saved")
    (tmp_path / "oh.moments.csv").unlink()
    assert ground("saved")["dipole_D"] == approx(1.7)
    assert ground(workbench.load("saved").recipe)["dipole_D"] == approx(1.7)


@pytest.mark.parametrize(
    "text",
    [
        TABLE.replace("X 2Pi,A 2Sigma+", "A 2Sigma+,X 2Pi"),
        TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace(",", "\t").replace("-70", "−70"),
        TABLE.replace("dipole (D)", "Dipole / au").replace("1.7,", f"{1.7 / 2.541746},"),  # CODATA's e a₀, in debye
        TABLE.replace("(cm-1)", "(meV)").replace("-70", "-8.6789").replace("-80", "-9.9187"),
        HEADER + "".join(reversed(TABLE.splitlines(keepends=True)[1:])),
        "molecule," + TABLE.replace("\nX 2Pi,X", "\nOH,X 2Pi,X").replace("\nX", "\nHO,X").replace("\nA", "\nHO,A"),
    ],
    ids=["the other way round", "decimal commas", "tabs", "atomic units", "meV", "from the outside in", "two names"],
)
def test_other_spellings_give_the_same(recipe, text):
    row = ground(recipe | {"moments": write("mine.csv", text)})
    assert (row["dipole_D"], row["A_cm"]) == (approx(1.7, abs=1e-5), approx(-140, abs=1))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("dipole (D)", "dipole", "line 1: the column .dipole. has no unit"),
        ("(cm-1)", "(MHz)", "line 1: .* has no unit that suits it"),
        ("L+", "dipole (au)", "line 1: two columns give dipole"),
        ("1.0,1.7", "1.0,large", "line 3: .large."),
        ("1.0,1.7", "1.0,nan", None),
        ("1.0,1.7", ",1.7", "line 3: the row has no bond length"),
        ("1.0,1.7", "0.6,1.8", "line 3: the dipole of X 2Pi and X 2Pi is given twice"),
        ("A 2Sigma+,1.0,0.26", "4Sigma-,1.0,0.26", "line 6: by symmetry"),
        ("1.0,1.7", "1.0,(1.7)", "line 3: .* Write its sign"),
        ("1.0,1.7,,-70", "1.0,1.7,,-8 meV", "line 3: .* has a unit of its own"),
        (TABLE.removeprefix(HEADER), "", "line 1: there are no rows"),
        ("bra,ket", "upper,lower", "no Bra and Ket column"),
    ],
)
def test_a_fault_names_its_line_and_a_blank_is_passed_over(recipe, old, new, words):
    recipe = recipe | {"moments": write("mine.csv", TABLE.replace(old, new))}
    if words is None:
        assert ground(recipe)["dipole_D"] == approx(1.7)
    else:
        with pytest.raises(workbench.InputError, match=rf"mine\.csv.*{words}"):
            workbench.predict(recipe, "OH")


def test_a_state_without_a_curve_is_named(recipe):
    result = workbench.predict(recipe | {"moments": write("mine.csv", TABLE + "(3)2Pi,(3)2Pi,1.0,0.5,,\n")}, "OH")
    assert any("(3)2Pi, but the baseline has no such curve" in note for note in result.notes)


def test_a_pair_that_the_table_lacks_keeps_the_valence_models_coupling(recipe):
    plain = workbench.curves("OH", recipe).couplings
    ours = workbench.curves("OH", recipe | {"moments": write("mine.csv", TABLE)}).couplings
    assert len(ours) == len(plain)
    for table, expected in ((ours, 1.35), (plain, 1.05)):  # that of the model is from a separate script
        row = one(table, operator="L+", states=["2Pi", "2Sigma+"], roots=[1, 1])
        assert abs(np.interp(0.97, row["r"], row["value"])) == approx(expected, abs=0.03)


def test_an_ions_dipole_and_l_plus_move_to_the_centre_of_mass():
    table = "bra,ket,r,dipole (D),L+,L+ slope (1/angstrom)\n3Sigma-,3Sigma-,1,2.5,,\n3Pi,3Sigma-,1,,1.3,0.5\n"
    recipe = {"baseline": "nevpt2", "molecules": ["OH+"], "moments": write("ion.csv", table)}
    for name, share in (("OH+", 1.00783 / 17.00274), ("OD+", 2.01410 / 18.00902)):  # of the way to the hydrogen
        result = workbench.curves(name, recipe)
        assert one(result.dipoles)["value"] == approx([2.5 - 4.80320 * share], abs=1e-4)  # e Å is 4.80320 D
        l_plus = one(result.couplings, operator="L+", states=["3Pi", "3Sigma-"], roots=[1, 1])
        assert l_plus["value"] == approx([1.3 + 0.5 * share], abs=1e-5)


def test_a_measured_dipole_fixes_a_free_scale(recipe):
    write("oh.moments.csv", TABLE)
    data = write("mine.csv", "molecule,state,D0 (eV),dipole (D)\nOH,X 2Pi,4.41,1.53\n")
    recipe = recipe | {"data": data, "integrals": {"dK": "free", "dipole_scale": "free"}}
    assert one(workbench.fit(recipe).integrals, name="dipole_scale")["value"] == approx(1.53 / 1.7, abs=1e-5)
    assert ground(recipe)["dipole_D"] == approx(1.53, abs=1e-5)
    across = one(workbench.curves("OH", recipe).dipoles, Lambda=[1, 0])
    assert across["value"] == approx([0.26 * 1.53 / 1.7] * 3, abs=1e-5)


def test_a_scale_that_nothing_fixes_gives_no_dipole(recipe):
    write("oh.moments.csv", TABLE)
    recipe = recipe | {"data": write("mine.csv", "molecule,state,D0 (eV)\nOH,X 2Pi,4.41\n")}
    free = recipe | {"integrals": {"dK": "free", "dipole_scale": "free"}}
    assert workbench.predict(free, "OH").states.dipole_D.isna().all()
    assert ground(recipe | {"integrals": {"dK": "free", "dipole_scale": 1.1}})["dipole_D"] == approx(1.1 * 1.7)


def test_bundled_moments_do_not_outlast_their_baseline():
    recipe = workbench.fit({"baseline": "nevpt2-cbs", "molecules": ["OH"]}).recipe
    assert ground(recipe)["dipole_D"] == approx(1.6552, abs=0.05)  # Peterson, Fraser and Klemperer
    assert workbench.predict(recipe | {"baseline": "nevpt2"}, "OH").states.dipole_D.isna().all()
