"""What each step of the atlas is worth, under the test of validation.py, and its other figures in docs/accuracy.md."""

import numpy as np

import workbench
from benchmarks import validation
from workbench.problem.build import load_problem
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.units import IN_EV

ONE_SHIFT = {"dK": {"free": True, "per": "all", "prior": {"value": 0, "sigma": 0.1}}}
STEPS = {
    "the baselines alone": {"integrals": {"term_scale": 0}, "minima_integrals": {}},
    "with the atomic terms, and one shift for each bond of a minimum": {"integrals": {}, "minima_integrals": ONE_SHIFT},
}
USABLE = 0.1  # eV


def steps() -> None:
    for name, changes in STEPS.items():
        print(name)
        every = validation.scores(load_problem(workbench.fit("atlas").recipe | changes))
        for class_name in sorted({each.name for each in every}):
            misses = [abs(each.miss) for each in every if each.name == class_name]
            print(f"  {class_name:<36}{len(misses):4}  mean {np.mean(misses):.4f}")


def coverage() -> None:
    """Of the hydrides XH2 to XH4 of groups 13 to 17: the error of the heat at 298 K, which each of them has."""
    rows = workbench.heats().thermochemistry.query("quantity == 'dHf298'")
    larger = rows[[not parse_molecule(name).diatomic for name in rows.molecule]]
    print(f"{len(larger)} heats of XH2 to XH4; above {USABLE} eV: {list(larger[larger.error > USABLE].molecule)}")


def contradicted() -> None:
    for row in workbench.heats().thermochemistry.query("contradicts").itertuples():
        ours, error, theirs = (each / IN_EV["kJ/mol"] for each in (row.value, row.error, row.reference))
        print(f"  {row.molecule} {row.quantity}: {ours:.1f} ± {error:.1f}; {theirs:.1f} in {row.reference_source}")


if __name__ == "__main__":
    steps()
    coverage()
    contradicted()
