"""Any text gives a value or one of our errors, and what we print reads back the same."""

from contextlib import suppress

import pytest
from helpers import write
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import workbench
from workbench import InputError
from workbench.core.molecule import ELEMENTS, LIGANDS, Atom, Molecule
from workbench.core.valence.symmetry import BENT_GROUPS, FLAT_GROUPS, group
from workbench.readers.recipe.ties import Tie, parse_tie
from workbench.readers.text.formulas import parse_atom, parse_molecule
from workbench.readers.text.labels import Label, parse_label
from workbench.readers.text.numbers import Number, parse_number
from workbench.report.latex import escaped
from workbench.report.text import chemical, in_ascii, rounded, term_symbol


def texts(*pieces):
    return st.text(max_size=20) | st.lists(st.sampled_from(pieces), max_size=8).map("".join)


@pytest.mark.parametrize(
    ("parse", "kind", "inputs"),
    [
        (parse_label, Label, texts(*"Xa'123²^_ +-/()$gri", "Pi", "Σ", r"\Delta", "A1", "E")),
        (parse_molecule, Molecule, texts(*"CHNODFX234₂+-^ ", "Cl", "Si")),
        (parse_atom, Atom, texts(*"CN2+-^ IV")),
        (parse_number, Number, texts(*"0159.,' -−+eE()[]±~٣", "×10^", "999", "eV")),
        (parse_tie, Tie, texts(*"K+-*/()1.e0 ^[]'\0", "**", "J_pi", "N_pi", "lambda")),
    ],
)
@given(data=st.data())
def test_any_text_gives_a_value_or_our_error(parse, kind, inputs, data):
    with suppress(InputError):
        assert isinstance(parse(data.draw(inputs)), kind)


SYMMETRIES = sorted({s for name in {*BENT_GROUPS.values(), *FLAT_GROUPS.values()} for s in group(name).characters})


@given(
    st.builds(
        Label,
        st.integers(1, 9),
        st.sampled_from(SYMMETRIES),
        st.sampled_from(["", "X", "a", "B", "C'"]),
        st.none() | st.integers(2, 30),
    )
)
def test_labels_read_back(label):
    shown = term_symbol(label.symbol, label.root or 1, label.letter)
    assert (
        parse_label(str(label))
        == parse_label(shown)
        == parse_label(in_ascii(shown))
        == parse_label(escaped(shown))
        == label
    )


@given(
    st.sampled_from([e for e in ELEMENTS if e not in LIGANDS]),
    st.integers(-2, 2),
    st.sampled_from(["H", "H H", "H H H H", "H H Cl Cl", "H F F F"]),
)
def test_formulas_read_back(element, charge, ligands):
    molecule = Molecule(Atom(element, charge), tuple(ligands.split()))
    assert parse_molecule(str(molecule)) == parse_molecule(chemical(str(molecule))) == molecule
    assert parse_atom(str(molecule.atom)) == molecule.atom


@given(st.floats(allow_nan=False, allow_infinity=False), st.floats(-1e4, 1e4), st.floats(1e-3, 1e3))
def test_numbers_read_back(any_value, value, error):
    assert (
        parse_number(repr(any_value)).value == parse_number(repr(any_value).replace(".", ","), ",").value == any_value
    )
    found = parse_number(rounded(value, error, 3))
    assert (found.value, found.error) == approx((value, error), abs=0.06 * error)


TIES = st.recursive(
    st.sampled_from(["K", "J_pi", "2", "0.5", "1e-3"]),
    lambda inner: st.builds("({} {} -{})".format, inner, st.sampled_from(["+", "-", "*", "/", "**"]), inner),
    max_leaves=6,
)


@given(TIES)
def test_ties_read_back_and_agree_with_python(text):
    tie, values = parse_tie(text), {"K": -1.7, "J_pi": 0.8}
    assert str(parse_tie(str(tie))) == str(tie)
    with suppress(InputError):
        assert tie({name: (value, 0.0) for name, value in values.items()})[0] == approx(eval(text, values))


@given(
    st.lists(
        st.sampled_from(
            [*'",;|\t\n\r#=[(', "CH", "2Pi", "X 2Pi", "-4.1", "Te", "molecule", "state", "energy", "\0", "é"]
        ),
        max_size=25,
    )
)
def test_any_table_is_read_or_refused(pieces):
    for head in ("", "molecule,state,energy\n"):
        problems = workbench.check({"data": write("t.csv", head + "".join(pieces)), "model": {"atom": "slater"}})
        assert all(problem.startswith("t.csv") for problem in problems)


KEYS = st.sampled_from(
    [
        "data",
        "atoms",
        "molecules",
        "model",
        "method",
        "integrals",
        "K",
        "expr",
        "free",
        "prior",
        "overrides",
        "CH",
        "angle",
        "exclude",
        "file",
    ]
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | KEYS,
    lambda v: st.lists(v, max_size=2) | st.dictionaries(KEYS, v, max_size=3),
    max_leaves=6,
)


@given(st.dictionaries(KEYS, VALUES, max_size=3))
def test_a_recipe_that_passes_the_check_runs(changes):
    recipe = {"molecules": "CH", "model": {"method": "pairing", "atom": "slater"}} | changes
    assert workbench.check(recipe) or len(workbench.fit(recipe).states)


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("X2Pi", Label(2, "Pi", "X")),
        ("X²Π", Label(2, "Pi", "X")),
        ("X 2Pi_i", Label(2, "Pi", "X")),
        ("a ^4 Sigma^-", Label(4, "Sigma-", "a")),
        (r"$C^{\prime 1}\Delta$", Label(1, "Delta", "C'")),
        (r"$\tilde{X}\,^2A_2''$", Label(2, "A2''", "X")),
        ("ã ¹A₁", Label(1, "A1", "a")),
        ('2A2"', Label(2, "A2''")),
        ("2²Π", Label(2, "Pi", root=2)),
        ("X1 2Pi3/2", Label(2, "Pi", "X", omega="3/2")),
        ("1SIGMA+g", Label(1, "Sigma_g+")),
        (r"A\ ^2\Pi_{1/2}", Label(2, "Pi", "A", omega="1/2")),
    ],
)
def test_spellings_of_labels(text, label):
    assert parse_label(text) == label


def test_spellings_of_molecules():
    assert parse_molecule("HF") == parse_molecule("FH")
    assert parse_molecule("H₂O") == parse_molecule("OH2")
    assert parse_molecule("CH2+") == Molecule(Atom("C", 1), ("H", "H"))
    assert parse_molecule("CH^2+").atom == parse_atom("C III")
