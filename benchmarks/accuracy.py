"""The valence model's figures in docs/accuracy.md. --ab-initio adds those that need PySCF, and take minutes."""

import sys

import numpy as np
import pandas as pd

import workbench
from benchmarks import evidence
from workbench.readers.sources import bundled
from workbench.readers.text.formulas import parse_molecule

LEVELS = pd.read_csv(bundled("datasets")["levels"], comment="#")
ROWS = {"first-row": ["BH", "CH", "NH", "OH", "FH"], "second-row": ["AlH", "SiH", "PH", "SH", "ClH"]}
ION_STATES = {  # a first guess at the bond length, and the bound states
    "C": (1.15, "1Sigma+ 3Pi 1Pi"),
    "N": (1.10, "2Pi 4Sigma- 2Sigma- 2Delta 2Sigma+"),
    "O": (1.07, "3Sigma- 1Delta 1Sigma+ 3Pi 1Pi"),
    "F": (1.08, "2Pi 2Sigma+"),
}


def rows_of(*molecules: str) -> pd.DataFrame:
    return LEVELS[LEVELS.molecule.isin(molecules)]


def score(name: str, result: workbench.Result, kind: str = "Te") -> None:
    s = result.summary[kind]
    print(
        f"  {name:<44}mean {s['mean_error']:.3f}  largest {s['largest_error']:.2f}  median prediction error "
        f"{s['median_prediction_error']:.2f}  within 2: {s['within_two_errors']} of {s['predicted']} ({s['rows']} rows)"
    )


def term_energies() -> None:
    print("Held-out term energies")
    for recipe, molecules in ROWS.items():
        score(recipe, workbench.crossvalidate(recipe))
        score(f"{recipe}, by molecule", workbench.crossvalidate(recipe, by="molecule"))
        score(
            f"stehn-smooth on the data of {recipe}",
            workbench.crossvalidate("stehn-smooth", data=rows_of(*molecules), atoms="atomic-terms"),
        )
        te = workbench.fit(recipe).observations.query("fit and kind != 'De'").observed
        print(f"  {'the mean of the other Te':<44}mean {np.abs(te - (te.sum() - te) / (len(te) - 1)).mean():.3f}")
    for recipe in ("stehn-1937", "stehn-smooth"):
        score(f"{recipe}, on the levels of 1937", workbench.crossvalidate(recipe), "energy")
    score("radicals, on the levels of CH", workbench.crossvalidate("radicals"))
    score("chloromethanes, in degrees", workbench.crossvalidate("chloromethanes"), "angle")


def radicals() -> None:
    print("Radicals: De measured, predicted, and interpolated")
    for family in (["CH", "CH2", "CH3", "CH4"], ["NH", "NH2", "NH3"]):
        fit = workbench.fit("radicals", data=rows_of(*family))
        depths = fit.observations.query("kind == 'De'")
        line = dict(zip(family, np.linspace(*depths.query("fit").observed, len(family)), strict=True))
        for row in depths.query("not fit").itertuples():
            shape = workbench.shape(row.molecule, fit, state=row.state).angles.iloc[0]
            angle = next(r.angle for r in rows_of(row.molecule).itertuples() if r.state.endswith(row.state))
            print(
                f"  {row.molecule} {row.state:<6}{row.observed:.3f}  {row.calculated:.2f} ± {row.prediction_error:.2f} "
                f"(off {-row.residual:+.2f})  interpolation is off {line[row.molecule] - row.observed:+.2f};  "
                f"angle {angle:.1f}, predicted {shape.angle:.1f} ± {shape.prediction_error:.1f}"
            )
    ammonia = workbench.shape("NH3").angles.iloc[0]
    print(
        f"  NH3 angle {rows_of('NH3').angle.item():.1f}, predicted {ammonia.angle:.1f} ± {ammonia.prediction_error:.1f}"
    )
    voge = workbench.fit("voge-1936").states.query("root == 1").set_index(["molecule", "state"]).energy
    print(
        "  Voge 1936:", *(f"{m} {s} {-voge[m, s]:.2f};" for m, s in [("CH2", "1A1"), ("CH2", "3B1"), ("CH3", "2A2''")])
    )


def what_came_later() -> None:
    print("Te of states that were not fitted: measured or computed later, stehn-1937, and the modern recipe")
    old = workbench.fit("stehn-1937").predictions.set_index(["molecule", "state", "root"])
    for recipe in ROWS:
        for row in workbench.fit(recipe).observations.query("kind != 'De'").itertuples():
            key = row.molecule, row.state, row.root
            if key in old.index or not row.fit:
                stehn = f"{old.Te[key]:.2f} ± {old.Te_prediction_error[key]:.2f}" if key in old.index else "-"
                modern = "fitted" if row.fit else f"{row.calculated:.1f} ± {row.prediction_error:.1f} {row.flags}"
                print(f"  {row.molecule} {row.state:<9}{row.observed:.2f}  {stehn:<13}{modern}")


def whole_block() -> None:
    print("p-block, held out")
    rows = workbench.crossvalidate("p-block").observations.dropna(subset="residual")
    atoms = [parse_molecule(name).atom for name in rows.molecule]
    classes = ["ions" if atom.charge else "periods 2-3" if atom.period < 4 else "periods 4-5" for atom in atoms]
    rows = rows.assign(miss=rows.residual.abs(), within=rows.residual.abs() < 2 * rows.prediction_error, group=classes)
    heights = rows.query("kind != 'D0'")
    for name, own in [("all Te", heights), *heights.groupby("group"), ("D0", rows.query("kind == 'D0'"))]:
        print(
            f"  {name:<14}{len(own):3}  mean {own.miss.mean():.3f}  largest {own.miss.max():.2f}  median prediction "
            f"error {own.prediction_error.median():.2f}  within 2: {own.within.sum()}"
        )


def by_class() -> None:
    print("Every bundled measurement, by the class of prediction")
    classes: dict[str, list[evidence.Miss]] = {}
    for miss in evidence.valence_model():
        classes.setdefault(miss.group, []).append(miss)
    for name, own in classes.items():
        sizes, errors = np.abs([each.miss for each in own]), np.array([each.error for each in own])
        print(
            f"  {name:<28}{len(own):3}  mean {sizes.mean():.2f}  largest {sizes.max():.2f}  median prediction error "
            f"{np.median(errors):.2f}  within 2: {sum(sizes < 2 * errors)}"
        )


def against_ab_initio() -> None:
    from benchmarks.ab_initio import coupled_cluster, nevpt2

    print("High-spin states: CCSD(T) at the ground state's length, and predicted")
    for element, state, recipe in [
        ("B", "3Pi", "first-row"),
        ("Al", "3Pi", "second-row"),
        ("Si", "4Sigma-", "second-row"),
    ]:
        r, spin = rows_of(f"{element}H").r.iloc[0], int(state[0])
        te = coupled_cluster(element, r, spin - 2, spin) - coupled_cluster(element, r, spin - 3, spin - 2)
        row = workbench.predict(recipe, f"{element}H").states.query(f"state == '{state}'").iloc[0]
        print(f"  {element}H {state:<9}{te:.2f}  {row.Te:.2f} ± {row.Te_prediction_error:.2f}")
    rows = []
    for element, (r, states) in ION_STATES.items():
        for state in states.split():
            lengths = r * np.array([0.92, 1, 1.08, 1.17])
            curve = np.polyfit(lengths, [nevpt2(element, x, int(state[0]), state[1:], charge=1) for x in lengths], 3)
            rows.append((f"{element}H+", state, np.polyval(curve, np.linspace(lengths[0], lengths[-1], 200)).min()))
    ions = pd.DataFrame(rows, columns=["molecule", "state", "Te"])
    ions["Te"] -= ions.groupby("molecule").Te.transform("min")
    score("first-row on NEVPT2 levels of CH+ to FH+", workbench.crossvalidate("first-row", data=ions))


if __name__ == "__main__":
    term_energies()
    radicals()
    what_came_later()
    whole_block()
    by_class()
    if "--ab-initio" in sys.argv:
        against_ab_initio()
