"""Reading a recipe, and refusing one."""

import os

import pytest
from helpers import one, write

import workbench

START = "data: stehn-1937\nmolecules: [CH]\nmodel: {method: pairing, atom: anchored}\nintegrals:\n  K: free\n"


def test_scalars_mean_what_they_say():
    result = workbench.fit(write("r.yaml", START + "  J_pi: 1e-3\n  J_s: -.5\n  J_sigma: −2.2\ntitle: NO\n"))
    assert list(result.integrals.value[1:4]) == [0.001, -0.5, -2.2]
    assert result.title == "NO"


def test_anchors_merge_keys_and_yes():
    text = START + "  J_pi: &b {free: yes, min: -9}\n  J_sigma: {<<: *b, max: -3}\n"
    assert one(workbench.fit(write("r.yaml", text.encode("utf-16"))).integrals, name="J_sigma")["value"] == -3


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("  J_sigam: free", "Did you mean J_sigma?"),
        ("  N_sigma_sigma: 2.3", "J = -N: write J_sigma"),
        ("  N_ππ: -0.6", "write J_pi"),
        ("  K: 2", "already on line 5"),
        ("  J_pi: {fre: true}", "Did you mean free?"),
        ("  J_pi: {free: true, per: atoms}", "Did you mean atom?"),
        ("  J_pi: {free: true, value: 2, max: 1}", "outside the bounds"),
        ("  J_pi: {free: true, min: 2, max: 1}", "not below"),
        ("  J_pi: {value: 1, prior: {value: 1, sigma: 1}}", "Add free: true"),
        ("  J_pi: {free: true, prior: {value: 1, sigma: 0}}", "sigma"),
        ("  J_pi: {free: true, scatter: 0.1}", "Add trend"),
        ("  J_pi: {free: true, expr: K}", "cannot have free"),
        ("  J_pi: K + 1", "{expr:"),
        ("  J_pi: true", "not a value"),
        ("  J_pi:", "nothing is not a value"),
        ("  J_pi: .nan", "not a value"),
        ("  J_pi: 1e999", "J_pi"),
        ("  J_pi: {expr: J_pi + 1}", "circular: J_pi -> J_pi"),
        ("  J_pi: {expr: e * K}", "'e' is not an integral"),
        ("  J_pi: {expr: K ^ 2}", "**"),
        ("  J_pi: {expr: 1 / J_s}", "divides by 0"),
        ("  J_pi: {expr: 9 ** 9 ** 9 ** 9}", "overflows"),
        ("  J_pi: {expr: J_HH}", "Morse"),
        ("  J_pi: {expr: \"open('made', 'w')\"}", "more than arithmetic"),
        ("  J_pi: {expr: K.__class__}", "more than arithmetic"),
        ("  J_pi: !!python/object/apply:os.mkdir [made]", "plain data"),
        ("  Q_s: 1", "pairing has no Q_s"),
        ("\tJ_pi: 1", "tabs"),
        ("titel: x", "Did you mean title?"),
        ("method: pairing", "belongs under model"),
        ("atoms: nowhere.csv", "neither a file nor"),
        ("atoms: .", "not an ordinary file"),
        ("exclude: [CH 2Delt]", "not a state label"),
        ("exclude: [CH 4Pi]", "no row matches"),
        ("overrides: {NO: {r: 1}}", "'NO' is not a molecule"),
        ("overrides: {CH2: {r: 1}}", "Did you mean CH?"),
        ("overrides: {CH: {method: resonance, promotion: true}}", "cannot have promotion"),
        ("overrides: {CH: {integrals: {K: {free: true, trend: linear}}}}", "cannot have a trend"),
    ],
)
def test_a_fault_is_named_with_its_line(run, line, words):
    status, output, error = run("fit", write("r.yaml", START + line + "\n"), "--json")
    assert (status, output) == (2, "")
    assert error.startswith("error: r.yaml, line 6: ")
    assert words in error
    assert os.listdir() == ["r.yaml"]


def test_a_circle_of_ties_is_named_with_its_lines():
    (problem,) = workbench.check(write("r.yaml", START + "  J_pi: {expr: J_s}\n  J_s: {expr: 2 * J_pi}\n"))
    assert all(words in problem for words in ("line 6", "line 7", "J_pi -> J_s"))


def test_check_lists_every_problem_at_once():
    write("t.csv", "molecule,state,energy\nCH,X 2Pi,oops\nCH,3Pi,1\nNH,X 3Sigma-,4.4\n")
    text = (
        "data: t.csv\ntitel: x\nmodel: {method: paring}\nintegrals:\n  Kk: free\n  J_pi: {min: 1}\n  J_s: {expr: J_s}\n"
    )
    places = sorted(problem.split(":")[0] for problem in workbench.check(write("r.yaml", text)))
    assert places == [f"r.yaml, line {n}" for n in (2, 3, 5, 6, 7)] + [f"t.csv, line {n}" for n in (2, 3, 4)]


@pytest.mark.parametrize(
    ("recipe", "words"),
    [
        ({"molecules": ["CH2"], "model": {"atom": "anchored"}}, "no meaning"),
        ({"molecules": ["CH2"], "model": {"method": "pairing"}, "overrides": {"CH2": {"angle": 80}}}, "90 or more"),
        ({"molecules": ["CH3"], "overrides": {"CH3": {"angle": 130}}}, "30 to 120"),
        ({"molecules": ["CH4"], "overrides": {"CH4": {"angle": 90}}}, "tetrahedral"),
        ({"molecules": ["GeH4"]}, "bond length"),
        ({"molecules": ["TlH"]}, "no atomic terms"),
        ({"molecules": ["H2Se"], "model": {"method": "pairing"}}, "too few terms"),
        ({"title": "nothing"}, "Give data or molecules"),
        ({"data": "levels.csv"}, "Did you mean levels?"),
    ],
)
def test_what_would_not_run_does_not_pass_the_check(recipe, words):
    assert words in workbench.check(recipe)[0]
    with pytest.raises(workbench.RecipeError):
        workbench.fit(recipe)


def test_paths_start_at_the_recipes_folder():
    os.mkdir("sub")
    write("sub/t.csv", "molecule,state,energy\nHF,X 1Sigma+,-6.65\n")
    assert list(workbench.fit(write("sub/r.yaml", "data: t.csv\n")).observations.molecule) == ["HF"]


def test_limits():
    laughs = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40))
    for text, words in [
        ("#" * 2**20 + "\n", "1 MB"),
        ("a: " + "[" * 100_000, "nesting"),
        (laughs, "aliases"),
        ("a: &a [*a]", "alias"),
    ]:
        assert words in workbench.check(write("r.yaml", text))[0]
    names = [
        f"{x}H{n}{q}" for x in ("C", "N", "Si", "P", "Ge", "As", "O", "S") for n in ("", 2) for q in ("", "+", "-")
    ]
    integrals = ["K", "K_s", "K_sigma", "J_s", "J_s_sigma", "J_sigma", "J_pi", "J_HH", "K_HH", "F2", "G1"]
    many = {
        "molecules": names,
        "model": {"atom": "slater"},
        "integrals": {name: {"free": True, "per": "molecule"} for name in integrals},
    }
    assert "500" in workbench.check(many)[0]
