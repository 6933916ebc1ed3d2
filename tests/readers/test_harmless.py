"""What must never be fitted, advised or misprinted. The constants of CH are Huber & Herzberg's."""

import pytest
from helpers import PAIRING, THREE, levels, one, warned, write

import workbench
from workbench.report.exports.references import bibtex

RECIPE = {"data": "t.csv", "molecules": ["CH"], "model": PAIRING, "integrals": {"K": -1, "J_sigma": -2, "J_pi": "free"}}


@pytest.mark.parametrize(("column", "lowest"), [("J", "5/2"), ("J", "2.5"), ("N", "2")])
def test_a_rotational_level_is_no_term_energy(column, lowest):
    write("t.csv", f"state,v,{column},Te (cm-1)\nA 2Delta,0,{lowest},23260\nC 2Sigma+,0,0,31778\n")
    result = workbench.fit(RECIPE)
    assert result.observations.state.tolist() == ["2Sigma+"]
    assert warned(result, "t.csv", "rotational levels")


def test_a_table_of_rotational_levels_alone_is_refused():
    write("t.csv", "state,J,energy (cm-1)\nX 2Pi,1.5,17.8\nA 2Delta,2.5,23260\n")
    assert "line 2: this and the other rows are rotational levels" in workbench.check(RECIPE)[0]


def test_a_column_that_numbers_the_rows_is_no_quantum_number():
    write("t.csv", "N,state,Te (cm-1)\n1,A 2Delta,23189.8\n2,C 2Sigma+,31801.5\n")
    assert len(workbench.fit(RECIPE).observations) == 2


@pytest.mark.parametrize(
    ("header", "cells", "advice"),
    [
        ("Manifold,Onset,B", ("Ground,0,14.19", "Excited,23217.5,14.57"), "{'Onset': Te (cm-1)}"),
        ("Manifold,Enthalpy", ("Ground,592.8", "Excited,870.2"), None),
    ],
)
def test_a_column_is_proposed_only_if_its_contents_suit(header, cells, advice):
    write("t.csv", f"State,{header}\nX2Pi,{cells[0]}\nA2Delta,{cells[1]}\n")
    problem = workbench.check(RECIPE)[0]
    assert advice in problem if advice else "columns:" not in problem


def test_an_ion_by_its_spectrum_number():
    write("c.csv", "element,sp_num,Configuration,Term,J,Level (cm-1)\nC,2,2s2.2p,2P*,1/2,0\nC,2,2s2.2p,2P*,3/2,63.42\n")
    recipe = {"molecules": ["CH+"], "atoms": {"C+": "c.csv"}, "integrals": {"K": -1.2, "J_sigma": -3, "J_pi": 0.7}}
    assert one(workbench.fit(recipe).molecules)["term_sources"] == ["c.csv"]


def test_an_accent_of_tex_reaches_the_references_as_its_letter():

    table = levels("CH", dataset="stehn-1937").assign(source=r"A. M{\"u}ster and \'E. Roy, J. Test 5, 100 (1999)")
    text = bibtex(workbench.fit({"data": table, "model": PAIRING, "integrals": THREE})._record)
    assert "author = {A. Müster and É. Roy}" in text


def test_a_recipe_in_a_code_page_gets_a_note():
    write("r.yaml", "title: 碳氢化物的能级拟合\nmolecules: [CH]\nintegrals: {K: -1}\n".encode("gbk"))
    assert warned(workbench.fit("r.yaml"), "r.yaml is not Unicode", "UTF-8")
