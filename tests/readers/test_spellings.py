"""Units, labels, marks and code pages, and advice that must not harm."""

import io
import sys

import pandas as pd
import pytest
from helpers import PAIRING, THREE, levels, stehn_recipe, write
from pytest import approx

import workbench
from workbench.readers.sources import Source, decode
from workbench.readers.text.labels import parse_label
from workbench.readers.text.numbers import without_marks
from workbench.readers.text.units import IN_EV, find_unit


def test_further_units():
    assert IN_EV[find_unit("Ry")] == approx(IN_EV["hartree"] / 2)
    assert IN_EV[find_unit("meV")] == 0.001
    assert find_unit("cm1") == "cm-1"
    assert find_unit("kcalmol") == "kcal/mol"


@pytest.mark.parametrize(
    ("short", "long"), [("X2P", "X 2Pi"), ("A2S+", "A 2Sigma+"), ("a1D", "a 1Delta"), ("X2P3/2", "X 2Pi_3/2")]
)
def test_short_labels(short, long):
    assert parse_label(short) == parse_label(long)


@pytest.mark.parametrize("mark", [" 7", " Z", " 12 H", "a", " b)", "*", "†", "⁹", "$^{a,b}$", " [12]"])
def test_marks_are_no_digits(mark):
    assert without_marks(f"123.4{mark}") == "123.4"


@pytest.mark.parametrize("text", ["2.3×10⁴", "26 04", "23k", "100+x", "430 nm"])
def test_what_changes_a_number_is_no_mark(text):
    assert without_marks(text) == text


@pytest.mark.parametrize(
    ("encoding", "note"),
    [
        ("cp1253", "Π"),
        ("cp932", "Π,分光定数"),
        ("gbk", "Π"),
        ("mac_roman", "∏"),
        ("cp1252", "Pi,Müller 2·10 Å"),
        ("cp1251", "Pi,основное состояние молекулы по данным справочника"),
    ],
)
def test_code_pages(encoding, note):
    text = f"molecule,state,note\nCH,X 2{note}\n"
    assert decode(Source("t.csv", text.encode(encoding))) == text


@pytest.mark.parametrize(
    ("row", "advice"),
    [
        ("OH,A 2Σ,Te,4,eV", "Did you mean 2Sigma+ or 2Sigma-?"),
        ("Water,1B1,Te,7,eV", "Write its formula"),
        ("CH,X 2Pi,energy,-38.4,hartree", "total energy"),
    ],
)
def test_advice_does_no_harm(row, advice):
    assert advice in workbench.check("first-row", data=write("t.csv", f"molecule,state,kind,value,unit\n{row}\n"))[0]


@pytest.mark.parametrize("path", [r"C:\Users\me\levels.csv", r"C:\data\levels.csv", r"C:\table.csv"])
def test_a_windows_path_in_double_quotes(path):
    assert "single quotes" in workbench.check(write("r.yaml", f'data: "{path}"\n'))[0]


def test_an_infinite_bound_is_none():
    recipe = "data: stehn-1937\nmolecules: CH\nintegrals: {K: {free: true, min: %s, max: .inf}}\n"
    assert workbench.check(write("r.yaml", recipe % "-.inf")) == []
    assert "min" in workbench.check(write("r.yaml", recipe % ".inf"))[0]


def test_molecules_may_be_an_array():
    for molecules in (levels("CH").molecule.unique(), pd.Series(["CH"])):
        assert not workbench.check({"data": "levels", "molecules": molecules, "model": PAIRING, "integrals": THREE})


def test_a_result_prints_on_a_cp1252_stream(monkeypatch):
    result, stream = workbench.fit(stehn_recipe("CH")), io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    assert "Π" in str(result)
    monkeypatch.setattr(sys, "stdout", stream)
    print(result)
    assert b"2Pi" in stream.buffer.getvalue()
    assert "Π" not in result.to_text("meV", unicode=False)
