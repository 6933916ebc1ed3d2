"""lmfit makes the fit, and its own report agrees with ours."""

import pickle

import lmfit
import pytest
from helpers import ROOT, THREE, one, stehn_recipe
from pytest import approx

import workbench


@pytest.mark.parametrize(
    ("recipe", "name", "molecule"), [("stehn-1937", "J_pi_C", "CH"), ("radicals", "J_pi_C", "CH4")]
)
def test_lmfits_result_has_our_values_and_errors(recipe, name, molecule):
    result = workbench.fit(recipe)
    ours, theirs = one(result.integrals, molecule=molecule, name="J_pi"), result.lmfit.params[name]
    assert isinstance(result.lmfit, lmfit.minimizer.MinimizerResult)
    assert (theirs.value, theirs.stderr) == approx((ours["value"], ours["stderr"]))
    assert [result.summary[key] for key in ("chi2", "aic", "bic", "rows")] == approx(
        [result.lmfit.chisqr, result.lmfit.aic, result.lmfit.bic, result.lmfit.ndata]
    )
    assert f"{ours['stderr']:.5f}"[:-1] in next(x for x in lmfit.fit_report(result.lmfit).splitlines() if name in x)


def test_lmfits_result_has_the_recipes_start_and_uvars():
    result = workbench.fit(stehn_recipe("CH", integrals=THREE | {"K": {"free": True, "value": -1.25}})).lmfit
    assert result.init_values["K_C"] == -1.25
    assert "(init = -1.25)" in lmfit.fit_report(result)
    K, J = result.uvars["K_C"], result.uvars["J_sigma_C"]
    assert (K.n, K.s) == approx((result.params["K_C"].value, result.params["K_C"].stderr))
    assert (K + J).s ** 2 == approx(K.s**2 + J.s**2 + 2 * K.s * J.s * result.params["K_C"].correl["J_sigma_C"])


def test_an_undetermined_integral_has_no_error_in_lmfit():
    params = workbench.fit(stehn_recipe("BH", "CH")).lmfit.params
    assert params["J_pi_B"].stderr is None
    assert params["J_pi_C"].stderr > 0


def test_without_lmfit_nothing_moves(monkeypatch):
    search, calls = lmfit.Minimizer.least_squares, []

    def stay_at_the_start(self, **options):
        calls.append(options)
        return search(self, **options | {"gtol": 1e300})

    monkeypatch.setattr(lmfit.Minimizer, "least_squares", stay_at_the_start)
    result = workbench.fit(stehn_recipe("CH", fitting={"starts": 1}))
    assert list(result.integrals.value[:3]) == [-2.0, -2.2, 0.7]
    assert callable(calls[0]["jac"])
    calls.clear()
    by_path = ROOT / "recipes" / "first-row.yaml"  # by its name, it would share its fit with other tests
    assert workbench.fit(by_path).summary["starts"] == 8 <= len(calls)


def test_chi2_is_the_sum_of_the_weighted_squares():
    result = workbench.fit(stehn_recipe("NH", fitting={"model_error": 0.05}))
    assert result.summary["chi2"] == approx(((result.observations.residual / 0.05) ** 2).sum())


def test_a_fit_can_be_pickled_and_one_with_nothing_free_has_no_lmfit():
    result = pickle.loads(pickle.dumps(workbench.fit(stehn_recipe("CH"))))
    assert list(result.lmfit.params) == [f"{name}_C" for name in THREE]
    assert workbench.fit("voge-resonance").lmfit is None
