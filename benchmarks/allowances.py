"""Estimates datasets/allowances.csv: how much more than its scatter the model errs for each kind of prediction.

The misses are taken as normal, with the variance base² + Σ (load × allowance)², and the likeliest allowances are found.
Each is then widened by Student's t for the number of misses behind it, so that twice the error is a 95 % interval.
"""

import numpy as np
from scipy import optimize, stats

from benchmarks import atlas_evidence, evidence, heats_evidence
from workbench.readers.sources import bundled

HEAD = """\
# Further errors of some kinds of prediction
# Written by make allowances. Angles are in degrees, r_e in angstrom, dipoles in debye, and the rest in eV, but for
# these fractions: top-term of that term's energy, omega_e and A of their values, and A of Delta of the atom's zeta.
kind,allowance,misses,source
"""


def estimate(misses: list[evidence.Miss]) -> dict[str, tuple[float, int]]:
    """Each kind's allowance, and the number of misses behind it."""
    kinds = sorted({kind for each in misses for kind in each.loads})
    loads = np.array([[each.loads.get(kind, 0.0) for kind in kinds] for each in misses])
    squares, base = np.array([each.miss for each in misses]) ** 2, np.array([each.base for each in misses])
    # On a baseline the misses are few, and their base is mostly priors. So there the whole miss counts.
    base[[any(kind.startswith("baseline") for kind in each.loads) for each in misses]] = 0

    def unlikeliness(logs: np.ndarray) -> float:
        variance = base**2 + loads**2 @ np.exp(2 * logs)
        return float(np.sum(squares / variance + np.log(variance)))

    sizes = np.exp(optimize.minimize(unlikeliness, np.zeros(len(kinds)), bounds=[(-7, 4)] * len(kinds)).x)
    counts = np.count_nonzero(loads, axis=0)
    widened = sizes * stats.t.ppf(0.975, counts) / stats.norm.ppf(0.975)
    return {kind: (float(size), int(count)) for kind, size, count in zip(kinds, widened, counts, strict=True)}


if __name__ == "__main__":
    misses = evidence.valence_model() + atlas_evidence.baselines() + list(heats_evidence.angles())
    lines = [
        f"{kind},{size:.2g},{count},the bundled measurements\n" for kind, (size, count) in estimate(misses).items()
    ]
    bundled("datasets")["allowances"].write_text(HEAD + "".join(lines), encoding="utf-8")
    print("".join(lines), end="")
