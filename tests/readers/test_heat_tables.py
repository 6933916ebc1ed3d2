"""Tables of heats and affinities. The values are those of ATcT 1.112, in kJ/mol unless they say otherwise."""

import pytest
from helpers import one, warned, write
from pytest import approx

import workbench
from workbench.errors import Problems
from workbench.readers.sources import Source
from workbench.readers.tables.levels.table import read_levels

KJ = 96.485332
ONLY_K = {"data": "t.csv", "integrals": {"K": "free", "J_sigma": -2.3, "J_pi": 0.7}}


def rows(text):
    problems = Problems()
    with problems.at():
        found = read_levels(Source("t.csv", text.encode()), problems, [])
    problems.raise_any()
    return found


@pytest.mark.parametrize(
    ("header", "kind"),
    [
        ("dHf0 (kJ/mol)", "dHf0"),
        ("ΔfH°(0 K) (kJ/mol)", "dHf0"),
        ("Δ_fH°(298.15 K) / kJ mol-1", "dHf298"),
        ("ΔH°f,298 [kJ/mol]", "dHf298"),
        ("ΔHf,0 (kJ/mol)", "dHf0"),
        ("ΔfH⁰(298 K), kJ/mol", "dHf298"),
        ("ΔfH0(298 K) kJ/mol", "dHf298"),
        ("ΔfH°₂₉₈ (kJ/mol)", "dHf298"),
        ("delta-f H (0 K) kJ/mol", "dHf0"),
        (r"$\Delta_f H^\circ_{298}$ (kJ/mol)", "dHf298"),
        ("Hf(0K) kJ/mol", "dHf0"),
        ("Enthalpy of formation at 298 K (kJ/mol)", "dHf298"),
        ("Proton affinity (kJ/mol)", "PA"),
        ("Adiabatic ionization energy (kJ/mol)", "IE"),
        ("EA / kJ/mol", "EA"),
    ],
)
def test_headers(header, kind):
    (row,) = rows(f"Formula\t{header}\nCH3\t149.88\n")
    assert (row.kind, row.value) == (kind, approx(149.88 / KJ))


def test_a_heat_in_brackets_is_not_taken_as_positive():
    with pytest.raises(workbench.InputError, match="Write its sign"):
        rows("molecule,dHf0 (kJ/mol)\nCH4,(66.6)\n")


def test_a_page_of_atct():
    found = rows(
        "Species Name\tFormula\tΔfH°(0 K)\tΔfH°(298.15 K)\tUncertainty\tUnits\n"
        "Methyl\tCH3 (g)\t149.88\t146.494\t± 0.081\tkJ/mol\n"
        "Carbon atom\tC (g)\t711.388\t716.873\t± 0.057\tkJ/mol\n"
        "Methylium\t[CH3]+ (g)\t1099.286\t1095.517\t± 0.078\tkJ/mol\n"
    )
    assert [(row.name, row.kind) for row in found] == [("CH3", "dHf0"), ("CH3+", "dHf0")]
    assert [row.uncertainty * KJ for row in found] == approx([0.081, 0.078])


def test_one_line_may_give_several_quantities():
    found = rows("molecule,dHf298 (kJ/mol),IE (eV),EA (eV)\nCH3,146.494,9.8399,0.094\n")
    assert [row.kind for row in found] == ["dHf298", "IE", "EA"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Formula,ΔfH° (kJ/mol)\nOH,37.262\n", "needs its temperature"),
        ("Formula,ΔfH⁰ (kJ/mol)\nOH,37.262\n", "needs its temperature"),
        ("# Heats of formation\nFormula,State,Value (kJ/mol)\nH2O,X 1A1,-238.9\n", "needs its temperature"),
        ("Formula,dHf0\nOH,37.262\n", "has no unit"),
        ("Formula,dHf0 (kJ/mol),Te (cm-1)\nOH,,32684\n", "needs its state"),
    ],
)
def test_an_unclear_heat_is_refused(text, words):
    with pytest.raises(workbench.InputError, match=words):
        rows(text)


@pytest.mark.parametrize(
    ("title", "kind"), [("Enthalpies of formation at 0 K", "dHf0"), ("From heats of formation", "energy")]
)
def test_the_title_tells_a_heat_from_an_energy(title, kind):
    (row,) = rows(f"# {title}\nFormula,State,Value (kJ/mol)\nH2O,X 1A1,-238.9\n")
    assert row.kind == kind


def test_a_heat_that_nothing_announces_gets_a_warning():
    write("t.csv", "Formula,State,Value (kJ/mol)\nCH4,X 1A1,-66.564\n")
    assert warned(workbench.fit(ONLY_K), "CH4", "If it is a heat of formation")


@pytest.mark.parametrize(("kind", "value"), [("dHf0", -66.564), ("dHf298", -74.534)])
def test_a_heat_gives_the_well_depth(kind, value):
    write("t.csv", f"molecule,{kind} (kJ/mol)\nCH4,{value}\n")
    # W4-17 has De = 18.232 eV, which leaves out 0.008 eV of relativity.
    assert one(workbench.fit(ONLY_K).states, ground=True)["energy"] == approx(-18.224, abs=0.004)


def test_radicals_are_fitted_to_the_heats_as_they_are_printed():
    table = write("t.csv", "Formula,ΔfH°(0 K),Units\nCH,592.83,kJ/mol\nCH3,149.88,kJ/mol\nCH4,-66.564,kJ/mol\n")
    rows = workbench.fit("radicals", data=table).observations.set_index("molecule")
    assert rows.fit.tolist() == [True, False, True]
    assert abs(rows.residual["CH3"]) < 2 * rows.prediction_error["CH3"]


def test_an_ionization_energy_brings_its_ion_into_the_fit():
    write("t.csv", "molecule,dHf0 (kJ/mol),IE (eV)\nCH3,149.88,9.8399\n")
    ion = one(workbench.fit(ONLY_K).states, molecule="CH3+", ground=True)
    # ATcT's D0 of CH3+ to C+ and 3 H. Its zero-point energy lies between those of CH3 and NH3, 0.795 and 0.921.
    assert -ion["energy"] == approx(13.9571 + 0.86, abs=0.03)
