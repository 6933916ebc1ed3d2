"""The bundled recipes, against the papers and against measurement."""

import json

import jsonschema
import pandas as pd
import pytest
import yaml
from helpers import RECIPES, ROOT, levels, one, stehn_recipe, warned
from papers import STEHN, STEHN_LEVELS
from pytest import approx

import workbench
from workbench.readers.recipe.schema import json_schema


def test_stehn_gives_all_his_levels():
    states = workbench.fit("stehn-1937").states
    assert len(states) == 36
    for element, label, root, *_, printed in (row[:8] for row in STEHN_LEVELS):
        # His NH integrals are not quite the least-squares ones.
        found = one(states, molecule=f"{element}H", state=label, root=int(root))["energy"]
        assert found == approx(float(printed), abs=0.061 if element == "N" else 0.011)


def test_stehns_integrals_and_their_errors():
    # Unweighted least squares on his formulas, molecule by molecule.
    result = workbench.fit("stehn-1937")
    expected = {
        "CH": [(-1.7900, 0.0087), (-2.2650, 0.0164), (0.8000, 0.0087)],
        "NH": [(-1.9900, 0.0693), (-2.2400, 0.0632), (0.9000, 0.0490)],
    }
    for molecule, values in expected.items():
        for name, pair in zip(["K", "J_sigma", "J_pi"], values, strict=True):
            row = one(result.integrals, molecule=molecule, name=name)
            assert (row["value"], row["stderr"]) == approx(pair, abs=6e-5)
    for element in "BOF":
        assert one(result.integrals, molecule=f"{element}H", name="K")["value"] == approx(STEHN[element][0])
    quartet = one(result.states, molecule="CH", state="4Sigma-")
    assert (quartet["energy"], quartet["stderr"], quartet["Te"]) == approx((-3.39, 0.0166, 0.79), abs=6e-5)
    assert not quartet["observed"]
    assert quartet["prediction_error"] > quartet["stderr"]


@pytest.mark.parametrize("j_pi", [0.5, "free"])
def test_stehns_two_intervals_hold_whatever_the_fit(j_pi):
    integrals = {"K": "free", "J_sigma": "free", "J_pi": j_pi, "F2": 0.55 / 3}
    energy = (
        workbench.fit(stehn_recipe("CH", "NH", integrals=integrals))
        .states.set_index(["molecule", "state", "root"])
        .energy
    )
    assert energy["CH", "2Sigma+", 1] - energy["CH", "2Delta", 1] == approx(1.10)  # his Table VI
    assert energy["NH", "1Sigma+", 1] - energy["NH", "1Delta", 1] == approx(1.18)


def test_voge_predicts_the_radicals():
    result = workbench.fit("voge-1936")
    assert one(result.integrals, molecule="CH", name="K")["value"] == approx(-3.68, abs=0.005)
    assert one(result.integrals, molecule="CH", name="J_s_sigma")["value"] == approx(-1.69, abs=0.005)
    grounds = result.states[result.states.ground]
    assert list(grounds.energy) == approx([-4.0, -8.05, -12.12, -17.0], abs=0.03)  # the paper's
    assert list(result.bonds.energy) == approx([4.0, 4.05, 4.07, 4.88], abs=0.03)
    assert warned(result, "exactly determined")
    assert grounds.stderr.isna().all()


def test_voge_with_the_lower_energy_of_ch():
    table = levels("CH", "CH2", "CH4", dataset="voge-1936").replace({-4.0: -3.7})
    result = workbench.fit("voge-1936", data=table)
    assert one(result.integrals, molecule="CH", name="K")["value"] == approx(-3.38, abs=0.005)  # the paper's
    assert one(result.states, molecule="CH2", ground=True)["energy"] == approx(-7.45, abs=0.01)


def test_voges_resonance():
    ground = one(workbench.fit("voge-resonance").states, ground=True)
    assert (ground["energy"], ground["valence_energy"]) == approx((-3.50, 4.02), abs=0.01)  # the paper's
    assert ground["composition"]["s1p3 5S"] ** 0.5 == approx(0.460, abs=0.001)


@pytest.mark.parametrize(("recipe", "rows"), [("first-row", 10), ("second-row", 6)])
def test_held_out_term_energies(recipe, rows):
    table = workbench.crossvalidate(recipe).observations.query("kind != 'De'")
    misses = (table.observed - table.predicted).abs()
    assert len(misses.dropna()) == rows
    assert misses.mean() <= 0.09
    assert (misses <= 2 * table.prediction_error).mean() >= 0.8
    assert table.prediction_error.median() <= 3 * misses.mean()


@pytest.mark.parametrize(
    ("data", "radicals", "limit"), [(None, ["CH2", "CH2", "CH3"], 0.2), (levels("NH", "NH2", "NH3"), ["NH2"], 0.35)]
)
def test_radicals_are_predicted_and_never_fitted(data, radicals, limit):
    held = workbench.fit("radicals", data=data).observations.query("not fit and kind == 'De'")
    assert list(held.molecule) == radicals
    assert held.residual.abs().max() < limit


def test_the_radicals_own_values_do_not_reach_the_fit():
    with_them = workbench.fit("radicals", data=levels("NH", "NH2", "NH3"))
    without = workbench.fit("radicals", data=levels("NH", "NH3"))
    assert list(with_them.integrals.value) == approx(list(without.integrals.value))
    assert list(without.molecules.molecule) == ["NH", "NH2", "NH3"]


@pytest.mark.parametrize("recipe", ["first-row", "second-row", "stehn-smooth", "radicals"])
@pytest.mark.parametrize("molecules", [["CH+", "NH+", "OH+", "FH+"], ["GaH", "GeH", "AsH", "SeH", "BrH"]])
def test_recipes_work_on_other_atoms_and_ions(recipe, molecules):
    # The levels are the recipe's own, at integrals near its priors.
    text = yaml.safe_load((ROOT / "recipes" / f"{recipe}.yaml").read_text())
    usual = {"K": -2.5, "J_sigma": -2.3, "J_pi": 0.7}
    true = {
        k: v if isinstance(v, float) else v["prior"]["value"] + 0.1 if "prior" in v else usual[k]
        for k, v in text["integrals"].items()
    }
    states = workbench.fit({"molecules": molecules, "model": text["model"], "integrals": true}).states
    table = states[states["flags"].str.len() == 0][["molecule", "state", "root", "energy"]]
    assert workbench.fit(recipe, data=table.assign(r=1.3)).summary["rms"] < 0.02


def test_stehn_smooth_finds_what_stehn_picked_by_eye():
    integrals = workbench.fit("stehn-smooth").integrals
    for element, name, picked in [
        ("B", "J_pi", 0.62),
        ("O", "J_pi", 0.98),
        ("F", "J_pi", 1.10),
        ("F", "J_sigma", -2.06),
    ]:
        row = one(integrals, molecule=f"{element}H", name=name)
        assert abs(row["value"] - picked) < row["stderr"] + 0.05
        assert row["status"] == "free"
    assert one(integrals, molecule="FH", name="J_pi")["basis"] == "extrapolated"


@pytest.fixture(scope="module")
def validator():
    schema = json.loads((ROOT / "recipes" / "recipe.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


@pytest.mark.parametrize("recipe", RECIPES)
def test_each_recipe_obeys_the_shipped_schema(validator, recipe):
    text = yaml.safe_load((ROOT / "recipes" / f"{recipe}.yaml").read_text())
    validator.validate(text)
    with pytest.raises(jsonschema.ValidationError):
        validator.validate(text | {"integrals": {"J_sigam": "free"}})


def test_the_shipped_schema_has_the_keys_of_today():
    def keys(schema):
        return {name: list(part.get("properties", [])) for name, part in ({"": schema} | schema["$defs"]).items()}

    shipped = json.loads((ROOT / "recipes" / "recipe.schema.json").read_text())
    assert keys(shipped) == keys(json.loads(json_schema())), "run: workbench schema > recipes/recipe.schema.json"


def test_every_bundled_row_names_its_source():
    for path in (ROOT / "datasets").glob("*.csv"):
        computed = "# Written by workbench compute with PySCF" in path.read_text(encoding="utf-8")
        assert computed or pd.read_csv(path, comment="#").source.notna().all(), path.name
