"""The figures of docs/accuracy.md on the corrected baselines.

With the name of another baseline table, it only compares that with the bundled one.
"""

import sys
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

import workbench
from benchmarks import atlas_evidence, evidence
from benchmarks.evidence import Miss
from workbench.analysis.overview import analyse
from workbench.problem.build import load_problem
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.units import IN_EV

STEPS = {"alone": {"term_scale": 0}, "with atomic terms": {}, "with shifts": None}
RELATIVE = ("omega_e", "A of", "splittings")
X_DOUBLET_PI = [["X", "2Pi_1/2"], ["X", "2Pi_3/2"]]
LARGE = 100 * IN_EV["cm-1"]


def _recipe(name: str, integrals: dict | None) -> object:
    return name if integrals is None else workbench.fit(name).recipe | {"integrals": integrals}


def class_of(miss: Miss) -> str:
    period = parse_molecule(miss.name.split()[0]).atom.period
    if miss.group == "splittings":
        return "splittings above 100 cm-1" if miss.measured > LARGE else "splittings, small"
    if miss.group.startswith("Te"):
        return f"Te, period {period}" if period > 3 else "Te, periods 2-3 with cations"
    return f"{miss.group}, period 5" if period == 5 else miss.group


def _is_of_a_doublet_pi_ground_state(miss: Miss) -> bool:
    return miss.group == "splittings" and miss.measured > LARGE and miss.name.split()[1:3] in X_DOUBLET_PI


def by_state(misses: Iterable[Miss]) -> list[Miss]:
    """The components of a state share most of their miss, and so count as one."""
    states: dict[tuple[str, str], list[Miss]] = {}
    for miss in misses:
        states.setdefault((miss.group, miss.name.partition("_")[0]), []).append(miss)
    return [
        replace(own[0], predicted=own[0].measured - np.mean([abs(each.miss) for each in own]))
        for own in states.values()
    ]


def show(misses: Iterable[Miss]) -> None:
    classes: dict[str, list[Miss]] = {}
    for miss in by_state(misses):
        classes.setdefault(class_of(miss), []).append(miss)
    for name, own in sorted(classes.items()):
        scale = np.array([abs(each.measured) if name.startswith(RELATIVE) else 1 for each in own])
        sizes, errors = np.abs([each.miss for each in own]) / scale, np.array([each.error for each in own]) / scale
        print(
            f"    {name:<38}{len(own):3}  mean {sizes.mean():.4f}  largest {sizes.max():.3f} "
            f"({own[sizes.argmax()].name})  median error {np.median(errors):.3f}  within 2: {sum(sizes < 2 * errors)}"
        )


def diatomics() -> None:
    for step, integrals in STEPS.items():
        print(f"  atlas, {step}")
        recipe = _recipe("atlas", integrals)
        analysis = analyse(load_problem(recipe))
        misses = [*evidence.misses(recipe), *atlas_evidence.constants(analysis)]
        misses += atlas_evidence.rydberg_roots(analysis.spectra.values())
        show(misses)
    show(replace(miss, group="splittings of X 2Pi") for miss in misses if _is_of_a_doublet_pi_ground_state(miss))
    light = [miss for miss in misses if parse_molecule(miss.name.split()[0]).atom.period < 4]
    show(replace(miss, group=f"{miss.group}, periods 2-3") for miss in light if miss.group in ("r_e", "omega_e"))
    sizes = [abs(miss.miss) for miss in misses if miss.group == "dipoles of ground states"]
    print(f"    all {len(sizes)} dipoles of ground states: mean {np.mean(sizes):.3f}")
    in_errors = [miss.miss / miss.error for miss in light if miss.group.startswith("Te")]
    print(f"    Te of periods 2 and 3, in their errors: rms {np.sqrt(np.mean(np.square(in_errors))):.2f}")
    for miss in (each for each in misses if each.group == "A of Delta"):
        print(f"    A of {miss.name}: {miss.predicted:.1f} +- {miss.error:.1f}, measured {miss.measured:.1f} cm-1")
    rows = workbench.crossvalidate("atlas").observations
    known = workbench.fit("atlas").observations.query("fit").uncertainty.to_numpy()
    light = rows.assign(known=known)[[parse_molecule(name).atom.period < 4 for name in rows.molecule]]
    for name, own in (
        ("Te to 10 cm-1", light.query("kind == 'Te' and known < 0.00125")),
        ("D0 to 0.02 eV", light.query("kind == 'D0' and known < 0.0201")),
    ):
        mean, median = own.residual.abs().mean(), own.prediction_error.median()
        print(f"  periods 2 and 3, {name}: {len(own)}  mean {mean:.4f}  median error {median:.3f}")
    first_row = workbench.fit("atlas").predictions.query("molecule in ['BH', 'CH', 'NH', 'OH', 'FH']")
    print(f"  BH to FH: {(first_row.Te_prediction_error <= 0.3).sum()} of {len(first_row)} predictions within 0.3 eV")


def ionization_energies() -> None:
    names = workbench.fit("atlas").molecules.molecule
    rows = (
        workbench.predict("atlas", *names, model_only=True)
        .thresholds.query("kind == 'ionization'")
        .dropna(subset="reference")
    )
    misses = (rows.energy - rows.reference).abs()
    print(
        f"  {len(rows)} ionization energies: mean {misses.mean():.3f}, largest {misses.max():.3f} "
        f"({rows.molecule[misses.idxmax()]}), within 2: {(misses < 2 * rows.prediction_error).sum()}"
    )


def another_baseline(table: str) -> None:
    names = workbench.fit({"baseline": table}).molecules.molecule.tolist()
    for baseline in ("nevpt2", table):
        for step in ("alone", "with atomic terms"):
            print(f"  {baseline}, {step}")
            recipe = {"baseline": baseline, "data": "p-block", "molecules": names, "integrals": STEPS[step]}
            show([*evidence.misses(recipe), *atlas_evidence.constants(analyse(load_problem(recipe)))])


if __name__ == "__main__":
    if len(sys.argv) > 1:
        another_baseline(sys.argv[1])
    else:
        diatomics()
        ionization_energies()
