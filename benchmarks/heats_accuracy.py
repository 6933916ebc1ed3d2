"""The figures of docs/accuracy.md on heats and affinities."""

from pathlib import Path

import numpy as np
import yaml

import workbench
from benchmarks import heats_evidence
from benchmarks.evidence import Miss
from workbench.readers.sources import bundled
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.units import IN_EV

RECIPE = yaml.safe_load(Path(bundled("recipes")["radical-atlas"]).read_text(encoding="utf-8"))
FORMS = {
    "the baseline alone": {},
    "one shift for each bond": {"dK": RECIPE["integrals"]["dK"]},
    "radical-atlas": RECIPE["integrals"],
}
USABLE = 0.1  # eV


def show(misses: list[Miss]) -> None:
    for group in sorted({miss.group for miss in misses}):
        own = [miss for miss in misses if miss.group == group]
        sizes, errors = np.abs([each.miss for each in own]), np.array([each.error for each in own])
        print(
            f"  {group:<40}{len(own):3}  mean {sizes.mean():.4f}  largest {sizes.max():.3f} "
            f"({own[sizes.argmax()].name})  median error {np.median(errors):.3f}  within 2: {sum(sizes < 2 * errors)}"
        )


def coverage() -> None:
    """Of the hydrides XH2 to XH4 of groups 13 to 17: the error of the heat at 298 K, which each of them has."""
    for model_only in (True, False):
        rows = workbench.heats(model_only=model_only).thermochemistry.query("quantity == 'dHf298'")
        larger = rows[[not parse_molecule(name).diatomic for name in rows.molecule]]
        poor = larger[larger.error > USABLE]
        print(f"model_only={model_only}: {len(larger)} answered, {len(poor)} above {USABLE} eV: {list(poor.molecule)}")


def contradicted() -> None:
    for row in workbench.heats().thermochemistry.query("contradicts").itertuples():
        ours, error, theirs = (each / IN_EV["kJ/mol"] for each in (row.value, row.error, row.reference))
        print(f"  {row.molecule} {row.quantity}: {ours:.1f} ± {error:.1f}; {theirs:.1f} in {row.reference_source}")


if __name__ == "__main__":
    for name, integrals in FORMS.items():
        print(name)
        show(list(heats_evidence.held_out(RECIPE | {"integrals": integrals})))
    show(list(heats_evidence.angles()))
    coverage()
    contradicted()
