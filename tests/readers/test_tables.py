"""Users' tables, as they come. The levels of CH are Huber & Herzberg's, as in the bundled data."""

import zipfile

import openpyxl
import pandas as pd
import pytest
from helpers import PAIRING, THREE, one, warned, write
from pytest import approx

import workbench

RECIPE = {"model": PAIRING, "integrals": THREE}
HEAD = ["molecule", "state", "kind", "energy", "unit", "note"]
ROWS = [
    ["CH", "X 2Pi", "De", "3.6521", "eV", "Müller"],
    ["CH", "a 4Sigma-", "Te", "5844", "cm-1", ""],
    ["CH", "A 2Delta", "Te", "23189.8", "cm-1", "NA"],
    ["CH", "B 2Sigma-", "Te", "26044", "cm-1", ""],
]
HEIGHTS = [5844 / 8065.543937, 23189.8 / 8065.543937, 26044 / 8065.543937]


def text(separator=",", end="\n", edge=""):
    return "".join(edge + separator.join(row) + edge + end for row in [HEAD, *ROWS])


def fit(content, name="levels.csv"):
    return workbench.fit(RECIPE, data=write(name, content))


FORMS = {
    "tabs": text("\t"),
    "pipes": text(" | ", edge="|").replace("|\n", "|\n|---|:--:|---|---|---|---|\n", 1),
    "semicolons with decimal commas": "sep=;\n" + text(";").replace(".", ","),
    "byte-order mark": text().encode("utf-8-sig"),
    "UTF-16": text("\t", "\r\n").encode("utf-16"),
    "UTF-16 without its mark": text().encode("utf-16-be"),
    "cp1252": text().encode("cp1252"),
    "old line ends": text(end="\r"),
    "title and comments": 'Levels of CH, by state and "molecule\n# molecule, state\n\n'
    + text()
    + "# the end\nSee the paper\n",
    "commented header": "# " + text(),
    "empty rows": text(end="\n,,,,,\n\n"),
    "trailing separators": text(end=",\n").replace("note,", "note"),
    "extra columns": text(end=",7\n").replace("note,7", "note,omega_e (cm-1)"),
    "quoted": text('","', edge='"').replace("Müller", "two\nlines, quoted"),
    "synonyms": text().replace(
        "molecule,state,kind,energy,unit", "Molecule name, Electronic state, KIND, Value, Units"
    ),
    "typeset": text()
    .replace("X 2Pi", "X²Π_r")
    .replace("a 4Sigma-", "a ^4 Sigma^−")
    .replace("A 2Delta", r"$A\;^{2}\Delta$")
    .replace("cm-1", "cm⁻¹"),
    "numbers": text().replace("5844", "(5844)").replace("23189.8", "2.31898×10⁴").replace("26044", "26 044"),
    "grouped": text().replace("23189.8", '"23,189.8"'),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_clean_file(form):
    observations = fit(FORMS[form]).observations
    assert list(observations.observed) == approx([3.6521, *HEIGHTS])
    assert list(observations.state) == ["2Pi", "4Sigma-", "2Delta", "2Sigma-"]
    assert observations.note[2] in ("NA", "")


@pytest.mark.parametrize(
    "header", ["Te (cm-1)", "Te / cm⁻¹", "Te cm^{-1}", "$T_e$ [1/cm]", "TE in wavenumbers", '"Te\n(cm-1)"']
)
def test_a_header_carries_the_kind_and_the_unit(header):
    table = f"species,state,{header}\nCH,X 2Pi,0\n" + "".join(f"CH,{row[1]},{row[3]}\n" for row in ROWS[1:])
    observations = fit(table).observations
    assert set(observations.kind) == {"Te"}
    assert list(observations.observed) == approx(HEIGHTS)


def workbook(rows, *more_sheets):
    book = openpyxl.Workbook()
    for sheet, content in zip(
        [book.active, *(book.create_sheet() for _ in more_sheets)], [rows, *more_sheets], strict=True
    ):
        for row in content:
            sheet.append(row)
    book.save("levels.xlsx")
    return "levels.xlsx"


NUMERIC = [HEAD, *([*row[:3], float(row[3]), *row[4:]] for row in ROWS)]


def test_workbooks_and_data_frames():
    frame = pd.DataFrame(NUMERIC[1:], columns=HEAD)
    for data in (workbook([["Read me"]], [["CH levels"], [], *NUMERIC]), frame, frame.set_index("molecule")):
        assert list(workbench.fit(RECIPE, data=data).observations.observed) == approx([3.6521, *HEIGHTS])


def test_a_workbook_is_not_guessed_at():
    assert "sheet" in workbench.check(RECIPE, data=workbook(NUMERIC, NUMERIC))[0]
    assert not workbench.check(RECIPE | {"data": {"file": "levels.xlsx", "sheet": "Sheet1"}})
    unsaved = workbook([*NUMERIC, ["CH", "2Sigma+", "Te", "=1+2", "eV"]])
    assert "row 6: '=1+2' is not a number" in workbench.check(RECIPE, data=unsaved)[0]
    assert "workbook" in workbench.check(RECIPE, data=write("broken.xlsx", b"PK\x03\x04 and no more"))[0]


def test_spin_orbit_components_are_averaged():
    table = "molecule,state,Te (eV)\nOH,X 2Pi_3/2,0\nOH,X ²Π₁/₂,0.02\nOH,A 2Sigma+,4.05\n"
    table += "NH,X 3Sigma-,0\nNH,A 3Pi2,3.6\nNH,A 3Pi1,3.7\nNH,A 3Pi0+,3.8\nNH,A 3Pi0-,4.0\n"
    result = fit(table)
    assert list(result.observations.observed) == approx([4.05 - 0.01, (3.6 + 3.7 + 3.9) / 3])
    assert warned(result, "OH X 2Pi", "averaged")


CONSTANTS = r"""Molecule name,Electronic state,Te cm^{-1},De 10^{-7}cm^{-1},Re \AA,D0 eV
BH,X $^1\Sigma^+$,0,12420,1.2324,3.42
BH,a $^3\Pi$,,12200,1.2006,
BH,A$^1\Pi$,23135.8,14510,1.2186,
HF,X $^1\Sigma^+$,0,21.51,0.9168,5.869
HF,$B^1\Sigma^+$,84776.65,1.932,2.0909,
CO,X $^1\Sigma^+$,0,,,
"""


def test_from_a_table_of_constants_to_a_fit_in_two_commands(run):
    write("mine.csv", CONSTANTS)
    status, _, error = run("fit", "first-row", "--data", "mine.csv")
    assert status == 2
    assert "mine.csv, line 6: HF B 1Sigma+" in error
    assert "'CO'" not in error  # a molecule without hydrogen is passed over
    assert run("new", "--data", "mine.csv")[0] == run("check", "mine.yaml")[0] == run("fit")[0] == 0
    result = workbench.fit("mine.yaml")
    assert one(result.observations, molecule="BH", state="1Pi", root=1, source="")["fit"]
    assert not one(result.observations, molecule="HF", letter="B", source="")["fit"]
    assert not one(result.states, molecule="BH", letter="a")["observed"]
    assert run("new", "--data", "mine.csv")[0] == 2  # it would overwrite the recipe


@pytest.mark.parametrize("dataset", ["levels", "voge-1936", "van-vleck-1933", "chloromethanes-1933"])
def test_new_suits_each_kind_of_data(run, dataset):
    assert run("new", "r.yaml", "--data", dataset)[0] == 0
    assert workbench.check("r.yaml") == []


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ('CH,C 2Sigma+,Te,"1,234",cm-1', ["1.234 or 1234"]),
        ("CH,C 2Sigma+,Te,31801.5,", ["no unit", "cm-1"]),
        ("CH,C 2Sigma+,Te,3.94,cm-1", ["too low", "unit"]),
        ("CH,C 2Sigma+,Te,[31801.5],cm-1", ["different quantity", "T0"]),
        ("CH,C 2Sigma+,energy,(0.25),eV", ["sign"]),
        ("CH,C 2Sigma+,Te,31,801.5,cm-1,x", ["comma"]),
        ("CH,C 2Sigma+,Te,inf,eV", ["not a number"]),
        ("CH,C 2Sigma+,Te,3.9,furlongs", ["not a unit"]),
        ("CH,C 2Sigma+,Tee,3.9,eV", ["Did you mean Te?"]),
        ("CH,C 2Sigma+,D0,0.2,eV", ["zpe"]),
        ("CH,C 2Sigma,Te,3.9,eV", ["cannot have", "Did you mean 2Sigma"]),
        ("CH,3Pi,Te,3.9,eV", ["multiplicity is even"]),
        ("CH,2B1,Te,3.9,eV", ["cannot have"]),
        ("CH,A 2Delta,Te,2.9,eV", ["two rows for one state", "line 4"]),
        ("CH,D 2Pi,Te,7.5,eV", ["root of the ground state"]),
        ("CH,(3)2Pi,Te,7.5,eV", ["beyond the model", "2 2Pi roots", "Rydberg"]),
        ("CH,X 2Sigma+,De,1,eV", ["cannot be the ground state"]),
        ("NH,X 3Sigma-,energy,3.6,eV", ["not negative", "De"]),
        ("NH,3Sigma-,energy,3.6,eV", ["not negative", "De"]),
        ("NH,X 3Sigma-,De,-3.6,eV", ["positive"]),
        ("FH,B 1Sigma+,Te,10.5,eV", ["ground state", "ion-pair"]),
        ("Ch,X 2Pi,De,3.6,eV", ["Did you mean CH?"]),
        ('CH,C 2Sigma+,Te,3.9,eV,"open\nCH,4Pi,Te,7,eV,', ["quotation mark"]),
        ("CH;C 2Sigma+;Te;3.9;eV", ["not a molecule"]),
    ],
)
def test_a_wrong_row_is_named_with_its_cause(row, words):
    with pytest.raises(workbench.TableError) as error:
        fit(text() + row + "\n")
    (problem,) = error.value.problems
    assert problem.startswith("levels.csv, line 6: ")
    assert all(word in problem for word in words)


def test_a_semicolon_file_settles_its_own_decimal_mark():
    assert fit("molecule;state;energy\nCH;X 2Pi;-4,185\n").observations.observed[0] == -4.185
    for doubtful in ("CH;A 2Delta;23,190\n", "CH;A 2Delta;23.190\nCH;B 2Sigma-;26044,5\n"):
        assert "ambiguous" in workbench.check(RECIPE, data=write("t.csv", "molecule;state;Te (cm-1)\n" + doubtful))[0]


def test_a_row_beyond_the_model_may_stay_if_it_is_not_fitted():
    result = fit("molecule,state,energy,fit\nBH,X 1Sigma+,-3.59,\nBH,C' 1Delta,2.1,no\n")
    assert pd.isna(one(result.observations, state="1Delta")["calculated"])
    assert warned(result, "not a state of this model")


def test_an_angle_says_which_one_it_is():
    table = pd.DataFrame([{"molecule": "CH2Cl2", "state": "1A1", "kind": "angle", "value": 112}])
    assert "Cl-C-Cl" in workbench.check("chloromethanes", data=table)[0]
    assert not workbench.check("chloromethanes", data=table.assign(between="Cl–C–H"))


def test_limits():
    assert (
        "100,000 rows"
        in workbench.check(RECIPE, data=write("t.csv", "molecule,state,energy\n" + "CH,2Pi,\n" * 100_001))[0]
    )
    assert "20 MB" in workbench.check(RECIPE, data=write("t.csv", b"\n" * (20 * 2**20 + 1)))[0]
    with zipfile.ZipFile(workbook(NUMERIC), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", b" " * 21 * 2**20)
    assert "unpacks" in workbench.check(RECIPE, data="levels.xlsx")[0]


@pytest.mark.parametrize(
    "table",
    [
        "molecule,state,Te\n,,cm-1\nCH,A 2Delta,23189.8\n",
        "molecule,state,Te calc (eV),Te exp (cm-1)\nCH,A 2Delta,3,23189.8\n",
        "molecule,state,T0 (cm-1),De (eV),Te (cm-1)\nCH,A 2Delta,23217,2,23189.8\n",
        "molecule,state,Te (cm-1),Exclude\nCH,A 2Delta,23189.8,\nCH,C 2Sigma+,1000,yes\n",
    ],
)
def test_the_right_column_is_fitted(table):
    assert list(fit(table).observations.query("fit").observed) == approx([HEIGHTS[1]])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("molecule,state,Energy (eV)\nCH,A 2Delta,2.875\nCH,B 2Sigma-,3.229\n", "head the column Te"),
        ("In kcal/mol or in eV\nmolecule,state,Te\nCH,a 4Sigma-,16.7\n", "speaks of kcal/mol and eV"),
        ("molecule,state,Te\n,X 2Pi,0\nCH,A 2Delta,2.875\n", "line 2: the molecule is missing"),
        ("molecule,state,Te (eV),Te (cm-1)\nCH,A 2Delta,2.5,23189.8\n", "two columns"),
        ("molecule,state,De\nTlH,X 1Sigma+,4\n", "t.csv, line 2: no atomic terms"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(table, words):
    assert words in workbench.check(RECIPE, data=write("t.csv", table))[0]


def test_a_column_of_geometries_is_not_taken_for_data(run):
    write("t.csv", "molecule,state,angle\nH2O,X 1A1,104.5\n")
    assert warned(workbench.fit("van-vleck-1933", data="t.csv"), "Nothing was fitted", "kind")
    assert "nothing to fit" in run("new", "--data", "t.csv")[2]
