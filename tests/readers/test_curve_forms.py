"""Curves in the forms that people publish give what the same points give in the plainest form."""

import pytest
from ch_curves import ATOMS, BOHR, CM, HARTREE, QUARTET, A, D, R, X, columns, constants_of, fitted, plain, recipe
from helpers import warned

import workbench


def same(found, expected):
    assert set(found) == set(expected)
    for state, values in expected.items():
        assert found[state] == pytest.approx(values, rel=1e-5)


def points(curve, separator=" ", length=1.0, energy=1.0):
    return "".join(f"{r / length}{separator}{value / energy}\n" for r, value in curve.items())


def written_once():
    rows = [f"{'' if k else name},{r},{e}\n" for name, c in (("X 2Pi", X), ("A 2Delta", A)) for k, (r, e) in each(c)]
    return "state,r,energy\n" + "".join(rows)


def each(curve):
    return enumerate(curve.items())


def duo_block(opening, Lambda, curve, units="cm-1 angstroms", length=1.0, energy=CM):
    keys = f'{opening}\nname "a state"\nlambda {Lambda}\nmult 2\nunits {units}\ntype grid\nvalues\n'
    return keys + points(curve, " ", length, energy) + "end\n\n"


DUO = "atoms C H\nnstates 2\n(a comment)\n"
FORMULA = "poten A\nlambda 2\nmult 2\ntype EMO\nvalues\nV0 23000\nRE 1.1\nend\n"
FORMS = {
    "units in a second row": columns(
        ("R", ["bohr", *R / BOHR]), ("X2Pi", ["Eh", *X / HARTREE]), ("A2Delta", ["Eh", *A / HARTREE])
    ),
    "units as a suffix": columns(("r_bohr", R / BOHR), ("X2Pi_cm-1", X / CM), ("A2Delta_cm-1", A / CM)),
    "atomic units in the title": "# All quantities in atomic units\n"
    + columns(("R", R / BOHR), ("X2Pi", X / HARTREE), ("A2Delta", A / HARTREE)),
    "the bond named": plain().replace("r,", "R(C-H),", 1),
    "the bond named without brackets": plain().replace("r,", "RCH,", 1),
    "lengths for each state": columns(("R", R), ("X2Pi", X), ("R", R[::-1]), ("A2Delta", A[::-1])),
    "blocks under headers": f"# r X2Pi\n{points(X)}\n# r A2Delta\n{points(A)}",
    "blocks under names": f"# X 2Pi\nr energy\n{points(X)}\n# state A 2Delta\n{points(A)}",
    "a state written once": written_once(),
    "a repeated row": plain() + plain().split("\n")[5] + "\n",
    "two components": columns(("r", R), ("2Pi_x", X), ("2Pi_y", X), ("2Delta", A), ("2Delta", A)),
    "Cyrillic letters": plain().replace("X2Pi", "Х2П").replace("A2Delta", "А2Δ"),
    "a last row at infinity": plain() + "inf,0,1.3\n",
    "a last row far out": plain() + "200,0,1.3\n",
    "totals with a row at infinity": plain(X + ATOMS * HARTREE, A + ATOMS * HARTREE) + f"inf,{ATOMS * HARTREE},\n",
    "Duo": DUO + duo_block("poten X", 1, X) + duo_block("poten A", 2, A, "bohr hartree", BOHR, HARTREE),
    "Duo with a fitted formula": DUO + duo_block("poten X", 1, X) + FORMULA + duo_block("abinitio poten A", 2, A),
}


@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_form_is_read(form):
    same(fitted(FORMS[form]), fitted(plain()))


@pytest.mark.parametrize(("lower", "upper"), [("X2Pi", "D2Pi"), ("2Π(1)", "2Π(2)"), ("2Π", "2Π(II)"), ("2Pi", "2Pi")])
def test_roots_are_told_by_their_number_or_their_energy(lower, upper):
    expected = fitted(columns(("r", R), ("(1)2Pi", X), ("(2)2Pi", D)))
    assert ("2Pi", 2) in expected
    same(fitted(columns(("r", R), (upper, D), (lower, X))), expected)


def test_a_table_with_no_header_takes_its_columns_from_the_recipe():
    bare = recipe(points(X, " ", BOHR, HARTREE))
    assert "columns: {1: r (angstrom), 2: X 2Pi}" in workbench.check(bare)[0]
    told = {"file": "ch.csv", "columns": {1: "r (bohr)", 2: "X 2Pi"}, "unit": "hartree"}
    same(constants_of(workbench.fit(bare | {"baseline": told})), fitted(columns(("r", R), ("X2Pi", X))))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (plain().replace("X2Pi", "2B1"), "takes Sigma, Pi and Delta"),
        (plain().replace("r,", ",", 1), "no bond length"),
        (plain().replace(f"\n{R[4]},", "\n,"), "no bond length for that of ch.csv, line 6"),
        (plain().replace("X2Pi", "X2Pi_1/2"), "spin-orbit component"),
        ("a line of text\n" * 200 + plain(), "200 lines"),
        (DUO + duo_block("poten X", 1, X) + FORMULA, "only grids are read"),
        (DUO + duo_block("poten X", 1, X).removesuffix("end\n\n"), "no end"),
    ],
    ids=lambda value: value if len(value) < 50 else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(text, words):
    assert words in workbench.check(recipe(text))[0]


def test_a_column_that_may_be_a_curve_is_not_dropped_in_silence():
    assert warned(workbench.fit(recipe(plain().replace("A2Delta", "State 3"))), "'State 3' may hold a curve")


def test_duos_labels_differ_by_case_and_a_grid_for_a_formula_is_a_warning():
    quartet = duo_block("poten a", 0, QUARTET).replace("mult 2", "mult 4\nsymmetry -")
    result = workbench.fit(recipe(FORMS["Duo with a fitted formula"] + quartet))
    assert set(result.states.state) == {"2Pi", "2Delta", "4Sigma-"}
    assert warned(result, "need not share one zero")


def test_a_missing_ground_state_is_a_warning():
    assert warned(workbench.fit(recipe(columns(("r", R), ("A2Delta", A)))), "lacks 2Pi, the ground state")
