"""Which column is which, and what is said of it."""

import json
from functools import cache

import pytest
from ch_tables import CM, TE, heights, read, table
from helpers import PAIRING, write
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import workbench
from workbench import InputError
from workbench.readers.tables.grid import read_grid

T = list(TE.values())
RECIPE = {"model": PAIRING, "integrals": {"K": -1.2, "J_sigma": "free", "J_pi": "free"}}
B, OMEGA = [14.457, 14.934, 12.645, 14.603], [2858.5, 2930.7, 2251, 2840.2]
FOREIGN = [  # each with its spellings and cells of its usual size
    (["ωe", "ω_e", r"$\omega_e$", "we", "omega e", "?e", "ωₑ", "omega"], OMEGA),
    (["ωexe", "ωeχe", "wexe", r"\omega_e x_e", "omega_ex_e", "ωeye"], [63, 96.6, "", "[126]"]),
    (["Be", "B_e", "B0"], B),
    (["αe", "α_e", "alpha_e", "ae", "a e", "γe", "βe"], [0.53, 0.7, 0.49, "(0.72)"]),
    (["De", "D_e", "D0", "De×10^4", "Dv"], [0.00145, "15.4E-4", "[0.00222]", ""]),
    (["ν00", "v00", "nu_00", "ΔG(1/2)", "dE"], ["", "23217.5 Z", 25698.2, 31778.1]),
]
UNITLESS = [
    (["v", "v'"], [0, 0, 0, 0]),
    (["Λ", "Lambda"], [1, 2, 0, 0]),
    (["Σ", r"$\Sigma$"], [0.5, 0.5, 0.5, 0.5]),
    (["#", "No.", "Level", "index", "", "Unnamed: 0", "Value"], [1, 2, 3, 4]),
    (["Name", "System"], ["methylidyne"] * 4),
    (["Trans.", "weight"], ["", "A-X", "B-X", "C-X"]),
]


def column(spellings, cells, units):
    header = st.builds(str.__add__, st.sampled_from(spellings), st.sampled_from(units))
    return st.none() | header.map(lambda text: [text, *cells])


CLEAN = [["Molecule", *["CH"] * 4], ["State", *TE], ["Te (cm-1)", *T], ["Uncertainty", "", 1, 500, 1]]


def fitted_to(columns):
    text = "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))
    result = workbench.fit(RECIPE, data=write("t.csv", text))
    return [*result.integrals.value, *result.observations.observed, *result.observations.uncertainty]


@cache
def fitted_to_the_clean():
    return fitted_to(CLEAN)


@settings(max_examples=60)
@given(
    st.tuples(
        *(column(*each, ["", " (cm-1)", " / cm⁻¹", "_cm1"]) for each in FOREIGN),
        *(column(*each, [""]) for each in UNITLESS),
    ),
    st.randoms(),
)
def test_foreign_columns_change_no_fit(foreign, random):
    mixed = CLEAN + [each for each in foreign if each]
    random.shuffle(mixed)
    assert fitted_to(mixed) == fitted_to_the_clean()


@pytest.mark.parametrize(
    "text",
    [
        table("Formula,Te (cm-1)", ["CH"] * 4, T).replace("\nCH", "\nmethylidyne"),
        table("Te (cm-1)", T).replace("State", "State,Term").replace(" 2", ",2"),
        table("Te (cm-1)", T).replace("State", "Label,Symmetry").replace(" 2", ",2"),
        table("Te (cm-1)", T).replace("State", "Level"),
        table("Level (cm-1),Te (cm-1)", [t + 1413 for t in T], T),
        table("E (hartree),Te_cm1", [-38.4] * 4, T),
        table("Te (meV),Fit", [t / CM * 1000 for t in T], [0, 2.9, 3.2, 3.9]),
        table("Te (cm-1),Be,De", T, B, [14.5, 15.4, 22.2, 15.6]),
        table("Te,Be,re", T, B, [1.1] * 4).replace("\n", "\n,,[cm-1],10-4 cm-1,[AA]\n", 1),
        "# Units: hartree\n" + table("Te", [t / CM / 27.211386246 for t in T]),
        *(f"{title}\n" + table("Te", [t / CM / 27.211386246 for t in T]) for title in ("E/a.u.", "Hartree units")),
        "Levels (kcal/mol)\n" + table("Te", [t / CM * 23.060547830 for t in T]),
        table("Te", T, end="All values are wavenumbers."),
        "# Energies in eV, frequencies in cm-1\n" + table("Te", [t / CM for t in T]),
        "# Converted from hartree; 1 eV = 23.06 kcal/mol. ZPE in kJ/mol\n" + table("Te", [t / CM for t in T]),
        "# Hartree-Fock, Rydberg states left out (see Ha et al.)\n" + table("Te", [t / CM for t in T]),
    ],
)
def test_the_cells_or_the_title_decide(text):
    assert heights(read(text)[0]) == TE


@pytest.mark.parametrize("header", ["Use in fit", "Included", "fit (y/n)", "Fit?", "In fit", "used"])
def test_a_row_is_left_out_under_any_header(header):
    assert "B 2Sigma-" not in heights(read(table(f"Te (cm-1),{header}", T, ["y", "y", "no", ""]))[0])


@pytest.mark.parametrize(
    "header",
    ["±", "+/- (cm-1)", "std", "sd", "σ", "unc (1σ)", "dTe", "δTe", "u(Te)", "σ(Te)", "Te_err", "Te error (cm-1)"],
)
def test_spellings_of_an_uncertainty(header):
    assert read(table(f"Te (cm-1),{header}", T, ["", 30, 1, 1]))[0][1].uncertainty * CM == approx(30)


def test_an_uncertainty_belongs_to_one_column():
    def errors(header, *columns):
        return [row.uncertainty for row in read(table(header, *columns))[0] if row.value][:2]

    depth, small = [3.65, "", "", ""], [0.01, "", "", ""]
    assert errors("Te (cm-1),unc,De (eV)", T, [2, 8, 1, 1], depth) == approx([0, 8 / CM])
    assert errors("Te (cm-1),unc,De (eV),unc", T, [2, 8, 1, 1], depth, small) == approx([0.01, 8 / CM])
    assert errors("De (eV),Te (cm-1),u(De)", depth, T, small) == approx([0.01, 0])
    assert errors("Te (cm-1),ωe,±", T, OMEGA, [5] * 4) == errors("Te (cm-1),σ(ωe)", T, [5] * 4) == [0, 0]
    assert errors("Te (cm-1),Uncertainty (%)", T, [1] * 4) == approx([231.898 / CM, 260.44 / CM])


@pytest.mark.parametrize("zpe", [0.175, 0.175 * CM])
def test_a_zero_point_energy_has_one_unit(zpe):
    rows, _ = read(table("T0 (cm-1),D0 (eV),ZPE", T, [3.465, "", "", ""], [zpe] * 4))
    assert [row.zpe for row in rows] == approx([0.175] * 5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (table("T0 (cm-1),ZPE", T, [0.175] * 4), "its own unit"),
        (table("Te (cm-1),Be,De", T, B, [1.45, 1.54, 2.22, 1.56]), "could be a well depth or the centrifugal"),
        (table("Te (cm-1),ωe,Be,De (cm-1)", T, OMEGA, B, [14500, 15400, "", 15600]), "could be a well depth"),
        (table("ωe (cm-1)", OMEGA), "no column holds energies"),
        ("State,Te\nX 2Pi,0\n", "--data CH=t.csv"),
        ("# remark\n" * 200 + table("Te (cm-1)", T), "200 lines"),
    ],
)
def test_what_stays_in_doubt_is_asked(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_a_well_depth_among_the_constants_is_kept():
    rows, _ = read(table("Te (cm-1),ωe,Be,De", T, OMEGA, B, [3.65, "", "", ""]))
    assert (rows[1].kind, rows[1].value) == ("De", 3.65)


def test_a_vibrationally_excited_level_is_no_state():
    rows, notes = read("Molecule,State,v,Term value (cm-1)\nCH,A 2Delta,0,23217.5\n,,1,26000\n")
    assert [row.kind for row in rows] == ["T0"]
    assert "line 3: the row has v = 1" in notes


@pytest.mark.usefixtures("no_figures")
def test_a_recipe_says_which_column_is_which_and_its_folder_remembers(run):
    write("t.csv", "Zustand,Te,TBE/AVTZ,αe\n" + "".join(f"{state},1,{t},14\n" for state, t in TE.items()))
    entry = {"file": "t.csv", "molecule": "CH", "columns": {1: "state", "TBE/AVTZ": "T0 (cm-1)", "Te": "ignore"}}
    result = workbench.fit(RECIPE | {"data": entry})
    assert list(result.observations.observed * CM) == approx(T[1:])
    assert sum("the column 'αe' is not used" in note for note in result.notes) == 1
    result.save("out")
    assert workbench.fit("out").to_dict() == result.to_dict()
    assert "T0, in cm-1" in run("check", "out")[1]
    for columns, words in [({"TBE": "Te"}, "no column is headed"), ({"state": "Zustand"}, "header first")]:
        assert words in workbench.check(RECIPE | {"data": entry | {"columns": entry["columns"] | columns}})[0]
    assert "not understood" in workbench.check(RECIPE | {"data": entry | {"columns": {1: "state", 2: "height"}}})[0]


def test_the_molecule_may_stand_outside_the_table(run):
    write("t.csv", table("Te (cm-1)", T).replace("Molecule,", "").replace("CH,", ""))
    for recipe, data in [({"data": "t.csv", "molecules": "CH"}, None), ({}, "CH=t.csv"), ({}, {"CH": "t.csv"})]:
        result = workbench.fit(RECIPE | recipe, data=data)
        assert workbench.fit(result).observations.molecule.tolist() == ["CH"] * 3
    status, _, said = run("new", "--data", "CH=t.csv")
    assert status == 0
    assert "for CH" in said
    assert "Te, in cm-1" in said
    assert workbench.check("t.yaml") == []
    assert "not a molecule" in workbench.check(RECIPE, data="Water=t.csv")[0]


def test_check_shows_each_column(run):
    write("t.csv", table("Te (cm-1),±,αe,De", T, [1] * 4, [0.5] * 4, [0.0015] * 4))
    status, said, _ = run("check", "first-row", "--data", "t.csv", encoding="cp1252")
    assert status == 0
    assert "uncertainty of Te (cm-1), in cm-1" in said
    assert "passed over: the centrifugal" in said
    (shown,) = json.loads(run("check", "first-row", "--data", "t.csv", "--json")[1])["tables"]
    assert [each["read_as"] for each in shown["columns"]] == ["molecule", "state", "Te", "uncertainty", None, None]


@pytest.mark.parametrize(("name", "state"), [("H2S", "X 1A1"), ("H2P", "X 2B1"), ("H3P", "X 1A1"), ("H3S+", "X 1A1")])
def test_a_formula_that_looks_like_a_label_is_a_molecule(name, state):
    result = workbench.fit("radicals", data=write("t.csv", f"molecule,state,De\n{name},{state},7.9\n"))
    assert result.observations.molecule.tolist() == [name]


@pytest.mark.parametrize(
    ("headers", "cells", "marks"),
    [
        ("source,note", '"LIF, not computed",no longer doubtful', (False, False)),
        ("source,note", "Karton 2017 (computed),doubtful: its zero is not defined", (True, True)),  # as in 0.2.0
        ("source,note,computed,doubtful", "computed from band heads,doubtful once,no,", (False, False)),
        ("source,note,computed,doubtful", "MRCI,,yes,yes", (True, True)),
        ("computed,doubtful", "2.91,x", (False, False)),  # someone's own columns, which are passed over
    ],
)
def test_columns_decide_whether_a_row_is_computed_or_doubtful(headers, cells, marks):
    (row,), _ = read(f"molecule,state,Te,{headers}\nCH,A 2Delta,2.88,{cells}\n")
    assert (row.computed, row.doubtful) == marks


def test_check_opens_a_table_once(run, monkeypatch):
    opened = []
    monkeypatch.setattr(
        "workbench.readers.tables.levels.table.read_grid", lambda *given: opened.append(1) or read_grid(*given)
    )
    status, printed, _ = run("check", "stehn-1937", "--data", write("t.csv", "molecule,state,Te\nCH,A 2Delta,2.88\n"))
    assert (status, len(opened)) == (0, 1)
    assert "t.csv is read as follows" in printed
