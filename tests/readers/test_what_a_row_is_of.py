"""Bands, reactions, limits, and the columns that say which species a row is of. The numbers are made up."""

import pytest
from helpers import write
from pytest import approx

import workbench
from workbench.errors import InputError, Problems
from workbench.problem.build import load_problem
from workbench.readers.given import given_sources
from workbench.readers.tables.levels.table import read_levels
from workbench.readers.text.reactions import parse_reaction
from workbench.readers.text.units import IN_EV

CM, KJ = IN_EV["cm-1"], IN_EV["kJ/mol"]


def rows(text, molecule=None):
    problems, name = Problems(), write("t.csv", text)
    (source,) = given_sources({molecule: name} if molecule else name, problems)
    found = read_levels(source, problems, [])
    problems.raise_any()
    return [row for row in found if row.value is not None]


@pytest.mark.parametrize(
    "text",
    [
        "Molecule,State,Lower state,T0 (cm-1),uncertainty\nBH,b 3Sigma-,a 3Pi,27060.8,0.1",
        "molecule;upper;lower;v';v'';origin (cm-1);unc\nBH;b 3Sigma-;a 3Pi;0;0;27060,8;0,1",
        "molecule\tupper\tlower\twavelength (nm, vacuum)\nBH\tb 3Sigma-\ta 3Pi\t369.5382(14)",
        # Ciddor's formula, which is another than ours, has n = 1.00028466 there.
        "molecule,upper,lower,λ air (Å),uncertainty\nBH,b 3Sigma-,a 3Pi,3694.330,0.014",
    ],
)
def test_a_band(text):
    (row,) = rows(text)
    assert (row.kind, row.band.lower.letter) == ("band", "a")
    assert (row.value / CM, row.uncertainty / CM) == approx((27060.8, 0.1), abs=0.02)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("molecule,upper,lower,wavelength (nm)\nBH,b 3Sigma-,a 3Pi,369.5", "whether it is in air"),
        ("molecule,state,lower,Te (cm-1)\nBH,b 3Sigma-,a 3Pi,27060", "head the column origin"),
        ("reaction,dH298 (kJ/mol)\nSiH4 -> SiH2 + H,238", "the right side lacks 1 H"),
        ("reaction,IE (eV)\nSiH4 -> SiH2 + H2,2.4", "dH0 or dH298"),
        ("formula,charge,dHf0 (kJ/mol)\nCH3+,-1,140", "cannot have the charge"),
    ],
)
def test_a_refusal_names_the_cause(text, words):
    with pytest.raises(InputError, match=words):
        rows(text)


@pytest.mark.parametrize(
    ("text", "molecule", "expected"),
    [
        ("formula,charge,dHf0 (kJ/mol)\nCH3,1,1099.3", None, ("CH3+", "dHf0", 1099.3)),
        ("formula,phase,dHf298 (kJ/mol)\nH2O,l,-285.8\nH2O,g,-241.8", None, ("H2O", "dHf298", -241.8)),
        ("Bond,BDE298 (kJ/mol)\nH−Si,293.3 ± 1.9", None, ("SiH", "BDE298", 293.3)),
        ("Molecule,BDE298 (kJ/mol)\nCH3-H,439.3", None, ("CH4", "BDE298", 439.3)),
        ("Molecule,D0 (kJ/mol)\nH2O,917.7", None, ("H2O", "D0", 917.7)),
        ("Formula,Hfg_0K (J/mol),Hfg (J/mol)\nCH3 (g),149880,146494", None, ("CH3", "dHf0", 149.88)),
        ("# From the JANAF tables\nFormula,dHf298 (kJ/mol)\nHO+,1317.123", None, ("HO+", "dHf298", 1317.123 - 6.197)),
        (
            "Property\tValue\tunits\nHfg(0K)\t358.74\tkJ mol-1\nEntropy (298.15K)\t181\tJ K-1 mol-1",
            "NH",
            ("NH", "dHf0", 358.74),
        ),
        (
            "Silylidyne (SiH)\nT(K)\tCp\tdelta-f H\tlog Kf\n0\t0.\t374.886\tINFINITE\n100\t32.6\t376.2\t-190",
            None,
            ("SiH", "dHf0", 374.886),
        ),
        ("reaction,dH0 (kJ/mol)\nSiH4 = SiH2 + H2,232", None, ("SiH4", "dH0", 232)),
    ],
)
def test_a_heat(text, molecule, expected):
    (row,) = rows(text, molecule)
    assert (row.name, row.kind, row.value / KJ) == (*expected[:2], approx(expected[2], abs=1e-3))


@pytest.mark.parametrize(
    "text",
    ["formula,mult,dHf0 (kJ/mol)\nCH2,3,391.0\nCH2,1,428.6", "species,dHf0 (kJ/mol)\nCH2(T),391.0\nCH2(S),428.6"],
)
def test_a_multiplicity_chooses_the_state(text):
    problem = load_problem({"baseline": "ccsd-t-cbs"}, data=write("t.csv", text))
    assert [o.row.state.label for o in problem.fitted] == ["3B1", "1A1"]


def test_molecules_without_hydrogen_are_passed_over_before_their_labels_are_read():
    table = write("t.csv", "Molecule,State,Te (cm-1)\nNH,X 3Sigma-,0\nNH,b 1Sigma+,21202\nAlI,X,0\nBiBr,X 0+,0\n")
    assert workbench.check({"baseline": "nevpt2"}, data=table) == []


def test_many_values_of_one_quantity_are_one_row():
    lines = [f"CH,A 2Delta,{23189 + i % 2},10\n" for i in range(400)]
    table = write("t.csv", "molecule,state,Te (cm-1),uncertainty\nCH,X 2Pi,0,\n" + "".join(lines))
    (observation,) = load_problem({"baseline": "nevpt2"}, data=table).fitted
    assert (observation.row.value / CM, observation.row.uncertainty / CM) == approx((23189.5, 10 / 400**0.5))


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("SiH4->SiH2+H2", [("SiH4", -1), ("SiH2", 1), ("H2", 1)]),
        ("2OH <=> H2O + O", [("OH", -2), ("H2O", 1), ("O", 1)]),
        ("SiH3+ + e- → SiH2 + 1/2 H2", [("SiH3+", -1), ("e-", -1), ("SiH2", 1), ("H2", 0.5)]),
        ("13CH + D (+M) = 13CHD (+M)", [("13CH", -1), ("D", -1), ("13CHD", 1)]),
    ],
)
def test_a_reaction(text, terms):
    assert [(gas.name, count) for gas, count in parse_reaction(text).terms] == terms


@pytest.mark.parametrize(
    ("atom", "lines"), [("C", "2s22p2,3P,0,0\n2s22p(2P°1/2)12s,2[1/2]°,1,89903"), ("Sb", "5p3,4S°,3/2,0")]
)
def test_atomic_levels_with_a_rydberg_shell_or_an_implied_one(atom, lines):
    table = write("t.csv", "Configuration,Term,J,Level (cm-1)\n" + lines)
    assert workbench.check({"molecules": [f"{atom}H"], "model": {"atom": "slater"}}, atoms={atom: table}) == []
