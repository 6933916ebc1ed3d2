"""How often each 95 % interval holds the truth, when the data are drawn from known integrals with noise of 0.1 eV."""

import sys

import numpy as np
import pandas as pd
from scipy import stats

import workbench

NOISE = 0.1
TRUE = {"K": -1.8, "J_sigma": -2.3, "J_pi": 0.8}
MODELS = {
    "linear": ({"method": "pairing", "atom": "anchored"}, {}),
    "nonlinear": ({"method": "resonance"}, {"J_s": -1.5, "J_s_sigma": -1.5}),
}
FOUR = ["CH 2Pi", "CH 2Delta", "CH 2Sigma-", "CH 2Sigma+"]
NINE = [f"NH {s}" for s in ("3Sigma-", "1Delta", "1Sigma+", "3Pi", "1Pi")]
NINE += ["OH 2Pi", "OH 2Sigma+", "BH 1Sigma+", "BH 1Pi"]
FITTED = {1: FOUR, 10: FOUR + NINE}  # by degrees of freedom
PREDICTED = "CH 4Sigma-"
INTERVALS = ("stderr", "prediction_error", "profile", "bootstrap")


def _trial(recipe: dict, data: pd.DataFrame, seed: int, intervals: tuple[str, ...]) -> dict[str, bool]:
    fit, truth = workbench.fit(recipe, data=data), TRUE["J_pi"]
    row, left_out = fit.integrals.query("name == 'J_pi'").iloc[0], fit.observations.query("not fit").iloc[0]
    held = {
        "stderr": abs(row.value - truth) <= stats.t.ppf(0.975, row.degrees_of_freedom) * row.stderr,
        "prediction_error": abs(left_out.residual) <= 2 * left_out.prediction_error,
    }
    if "profile" in intervals:
        row = workbench.profile(recipe, "J_pi", molecule="CH", data=data).integrals.iloc[0]
        held["profile"] = not (truth < row.low_95 or truth > row.high_95)  # a side with no limit is NaN
    if "bootstrap" in intervals:
        rows = workbench.bootstrap(recipe, samples=200, seed=seed, data=data).integrals
        held["bootstrap"] = rows.query("name == 'J_pi'").eval("low <= @truth <= high").iloc[0]
    return held


def coverage(model: str, freedom: int, trials: int, intervals: tuple[str, ...] = INTERVALS) -> pd.Series:
    """The share of trials in which each interval held J_pi, or for `prediction_error` the energy of CH 4Sigma-."""
    choice, held = MODELS[model]
    exact = workbench.fit({"molecules": ["BH", "CH", "NH", "OH"], "model": choice, "integrals": TRUE | held}).states
    names = exact.molecule + " " + exact.state
    exact = exact.assign(fit=names != PREDICTED)[(exact.root == 1) & names.isin([*FITTED[freedom], PREDICTED])]
    free = {name: {"free": True, "per": "all"} for name in TRUE}
    recipe, random = {"model": choice, "integrals": free | held, "fitting": {"starts": 1}}, np.random.default_rng(0)
    found = []
    for seed in range(trials):
        data = exact[["molecule", "state", "fit"]].assign(energy=exact.energy + random.normal(0, NOISE, len(exact)))
        found.append(_trial(recipe, data, seed, intervals))
    return pd.DataFrame(found).mean()


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 400
    print(f"Coverage of the 95 % intervals in {count} trials")
    for model in MODELS:
        for freedom in FITTED:
            shares = coverage(model, freedom, count)
            print(f"  {model}, {freedom} spare:", *(f"{name} {shares[name]:.1%};" for name in INTERVALS), flush=True)
