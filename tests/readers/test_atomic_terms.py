"""NIST exports as atomic terms. The levels are NIST's for C I, and the centres those of the bundled table."""

import pytest
from helpers import PAIRING, one, warned, write
from pytest import approx

import workbench
from workbench.errors import Problems
from workbench.readers.given import given_sources
from workbench.readers.tables.atoms.terms import read_terms

LEVELS = [
    ("2s2.2p2", "3P", "0", "0.00"), ("", "", "1", "16.40"), ("", "", "2", "43.40"),
    ("2s2.2p2", "1D", "2", "10192.63"), ("2s2.2p2", "1S", "0", "21648.01"), ("2s.2p3", "5S*", "2", "33735.20"),
    ("2s2.2p.3s", "3P*", "0", "60333.43"), ("", "", "1", "60352.63"), ("2s2.2p.(2P*).3p", "1P", "1", "68856.33"),
    ("C II (2s2.2p 2P*<1/2>)", "Limit", "---", "[90820.4]"),
]  # fmt: skip
CENTRES = {"s2p2 3P": 0, "s2p2 1D": 10163.1, "s2p2 1S": 21618.4, "s1p3 5S": 33705.6}
BODY = "".join(f"{'':12}|{'':6}|{'':3}|\n" * bool(row[0]) + " | ".join(row) + " | L7288\n" for row in LEVELS)
ASCII = f"{'-' * 40}\nConfiguration | Term | J | Level (cm-1) | Reference\n-----|----|---|----|---\n{BODY}{'-' * 40}\n"
CSV = "Configuration,Term,J,Prefix,Level (cm-1),Suffix,Uncertainty (cm-1),Reference\n" + "".join(
    ",".join(f'"=""{cell}"""' for cell in [*row[:3], "", row[3], "", "0.01", ""]) + ",\n" for row in LEVELS
)


def centres(name):
    problems, notes = Problems(), []
    (terms,) = read_terms(given_sources(name, problems)[0], problems, notes).values()
    problems.raise_any()
    return {str(term): energy * 8065.543937 for term, energy in terms.energies.items()}


@pytest.mark.parametrize(
    ("content", "name"),
    [(ASCII, "C=c.txt"), (CSV, "C I=c.txt"), (BODY, "C=c.txt:cm-1"), (ASCII.replace("\n2s", "\n1s2.2s"), "C=c.txt")],
)
def test_levels_become_term_centres(content, name):
    write("c.txt", content)
    assert centres(name) == approx(CENTRES, abs=0.06)


def test_half_integer_j_and_brackets():
    write(
        "b.txt",
        "Configuration|Term|J|Level (cm-1)\n2s2.2p|2P*|1/2|0\n||3/2|15\n2s.2p2|4P|1/2,3/2|[28000]+x\n||5/2|28012+x\n",
    )
    assert centres("B=b.txt") == approx({"s2p1 2P": 0, "s1p2 4P": 28006 - 10})


@pytest.mark.parametrize(
    "atoms",
    [{"C": {"file": "c.txt", "unit": "cm-1"}}, ["C=c.txt:cm-1"], {"atom": "C", "file": "c.txt", "unit": "cm-1"}],
)
def test_a_recipe_names_the_atom_and_the_unit(atoms):
    write("c.txt", BODY.replace("10192.63", "12029.6"))
    result = workbench.fit({"molecules": ["CH", "NH"], "model": PAIRING, "atoms": atoms})
    assert one(result.states, state="2Delta")["parent"]["energy"] == approx(12000 / 8065.544, abs=1e-5)
    assert warned(result, "terms of N are the bundled")


@pytest.mark.parametrize(
    ("content", "name", "words"),
    [
        (ASCII, "c.txt", "does not name its atom"),
        (BODY, "C=c.txt", "no unit"),
        (ASCII, "N=c.txt", "has 4 electrons, but N has 5"),
        (ASCII, "Si=c.txt", "no valence terms"),
        (" 0 | 0.00 |\n 1 | 16.40 |\n", "C=c.txt:cm-1", "no Configuration and Term column"),
        (ASCII.replace("| 1D |", "| 2D |"), "C=c.txt", "line 9: s2p2 has no term '2D'"),
        (ASCII.replace("| 1S | 0", "| 1D | 2"), "C=c.txt", "given twice"),
        ("atom,configuration,term,energy\nC,s2p2,1D,1.26\n", "c.txt", "lacks its ground term"),
    ],
)
def test_a_wrong_export_is_named(content, name, words):
    write("c.txt", content)
    (problem,) = workbench.check({"molecules": ["CH"]}, atoms=name)
    assert problem.startswith("c.txt")
    assert words in problem


BORON = "Configuration|Term|J|Level (cm-1)\n2s2.2p|2P*|1/2|0\n||3/2|15\n|||\n"  # rounded; the rest is made up


@pytest.mark.parametrize(
    "rows",
    [
        "2s.2p2|2D|3/2,5/2|48010",
        "2s.2p2|2D|3/2|47980 a\n||5/2|48030?",
        "2s.2p2|2D|3/2 or 5/2|48030\n||3/2|47980",
        "2s.2p2|2D|3/2,5/2|48010\n|||\n||3/2|99000\n||1/2|99001",
        "2s.2p2|2D|3/2,5/2|48010\n|||\n|2D|3/2|99000",
        "2s.2p2|2D|3/2,5/2|48010\n|||\n2s.2p2||1/2|99000",
    ],
)
def test_what_nist_writes_of_doubtful_levels(rows):
    write("b.txt", BORON + rows)
    assert centres("B=b.txt") == approx({"s2p1 2P": 0, "s1p2 2D": 48000})


@pytest.mark.parametrize(
    "content",
    [
        "Configuration|Term|g|Level (cm-1)\n2s2.2p2|3P|1|0\n||3|16.4\n||5|43.4\n2s2.2p2|1D|5|10192.63\n",
        "Configuration,Term,Level (cm-1)\n2s2.2p2,3P,0\n\n,1D,10163.1\n",
        "Configuration,Term,J,Level (cm-1)\n2s2.2p2,3P,0,0\n,,1,16.4\n,,,\n,,2,43.4\n2s2.2p2,1D,2,10192.63\n",
        "Configuration,Term,Level (Ry)\n2s2.2p2,3P,0\n2s2.2p2,1D,0.0926130\n",
        "Configuration  Term  J  Level (cm-1)\n2s2.2p2        3P    0      0\n"
        + "".join(f"{'':21}{row}\n" for row in ("1     16.4", "2     43.4"))
        + "2s2.2p2        1D    2  10192.63\n",
    ],
)
def test_further_forms_of_carbon(content):
    write("c.txt", content)
    assert centres("C=c.txt") == approx({"s2p2 3P": 0, "s2p2 1D": CENTRES["s2p2 1D"]}, abs=0.1)
