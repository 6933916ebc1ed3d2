"""Speed as ratios within one run, on one core, with peak memory. The figures go in docs/performance.md."""

import contextlib
import os
import platform
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from statistics import median

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode

import lmfit
import numpy as np

import workbench
from benchmarks import ab_initio
from tests import fci
from tests.papers import VOGE, hydride, state
from workbench.core.geometry import Geometry, directions
from workbench.core.model import Model
from workbench.core.molecule import PERIODS
from workbench.core.valence.hamiltonian import Valence
from workbench.fitting.bootstrap import draw_noise, noisy_objectives, refit
from workbench.fitting.solve import solve
from workbench.problem.build import load_problem

ROUNDS = 7
WORKBENCH = str(Path(sys.executable).with_name("workbench"))
FRESH_FIT = """
import time, workbench.api.fits
from workbench.problem.build import load_problem
from workbench.fitting.solve import solve
start = time.perf_counter()
{}
print(time.perf_counter() - start)
"""
# A child inherits its parent's peak memory, so a small process starts the command and reports on it.
LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
sys.exit(status != 0)
"""


def python(*arguments: str) -> list[float]:
    output = subprocess.run([sys.executable, "-c", *arguments], capture_output=True, text=True, check=True).stdout
    return [float(word) for word in output.split()]


def report(work: str, ours: float, theirs: float, limit: float, megabytes: float, memory_limit: float = np.inf) -> None:
    """A `limit` below 0.25 is a speed-up."""
    ratio = f"{theirs / ours:,.0f}× faster" if limit < 0.25 else f"{ours / theirs:.2f}×"
    target = f"{1 / limit:,.0f}× faster" if limit < 0.25 else f"at most {limit:g}×"
    met = "met" if ours / theirs <= limit and megabytes <= memory_limit else "MISSED"
    print(f"| {work} | {ours:.3g} s | {theirs:.3g} s | {ratio} | {target}: {met} | {megabytes:.3g} MB |", flush=True)


def seconds(work: Callable[[], object], rounds: int = 3) -> float:
    return median(timeit.repeat(work, number=1, repeat=rounds))


def peak(work: Callable[[], object]) -> float:
    """What Python and numpy allocate, in MB."""
    tracemalloc.start()
    work()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most / 2**20


def _timed(lines: dict[str, list[str]], limits: dict[str, float], megabytes: dict[str, float]) -> None:
    lines = lines | {"lmfit": [sys.executable, "-c", "import lmfit"]}
    rounds = [{name: python(LAUNCHER, *line) for name, line in lines.items()} for _ in range(ROUNDS + 1)][1:]
    typical = {name: np.median([each[name] for each in rounds], axis=0) for name in lines}
    for name, limit in limits.items():
        time_taken, memory = typical[name]
        report(f"`workbench {name}`", time_taken, typical["lmfit"][0], limit, memory, megabytes.get(name, np.inf))


def commands() -> None:
    limits = {"--help": 0.3, "fit stehn-1937": 1.5, "fit radicals": 2.0, "crossvalidate first-row": 2.5}
    limits |= {"fit p-block": 2.5, "fit atlas": 3.5, "crossvalidate atlas": 8.0}
    megabytes = {"fit stehn-1937": 250, "fit p-block": 300, "fit atlas": 300}
    _timed({name: [WORKBENCH, *name.split()] for name in limits}, limits, megabytes)


def look_ups() -> None:
    """The first answer, one with the user's data, and then those about other molecules."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"], table = folder, Path(folder) / "mine.csv"
        table.write_text("molecule,state,T0 (cm-1),uncertainty\nSiH,a 4Sigma-,14400,1\n")
        python(LAUNCHER, WORKBENCH, "predict", "OH")
        limits = dict.fromkeys(["predict SiH --no-cache", "predict SiH --data FILE"], 3.5)
        limits |= dict.fromkeys(["predict SiH", "bands SiD --vmax 2", "heats CH3"], 0.6)
        limits |= {"thermo --elements Si": 3.0}
        lines = {
            name: [WORKBENCH, *(str(table) if word == "FILE" else word for word in name.split())] for name in limits
        }
        _timed(lines, limits, dict.fromkeys(limits, 300))


def reports() -> None:
    with tempfile.TemporaryDirectory() as folder:
        ours, memory = python(LAUNCHER, WORKBENCH, "fit", "atlas", "--out", folder)
        size = (Path(folder) / "report.html").stat().st_size / 1e6
    report(f"`workbench fit atlas --out`, a report of {size:.1f} MB", ours, 60, 1, memory)


def _with_levels(folder: Path, count: int) -> list[str]:
    """The command that fits so many levels of CH. They are its own predictions, a little moved."""
    levels = workbench.lines("CH").levels.query("not above_limit").sort_values("J")[1 : count + 1]
    table = levels[["molecule", "state", "v", "J", "parity", "N"]].assign(uncertainty=0.01)
    table.assign(**{"energy (cm-1)": levels.energy_cm * 1.00001}).to_csv(folder / f"{count}.csv", index=False)
    return [WORKBENCH, "predict", "CH", "--data", str(folder / f"{count}.csv")]


def line_lists() -> None:
    """Duo's program is named by the variable DUO. It is stopped once it has taken twice as long as is asked."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (few, _), (many, memory) = (python(LAUNCHER, *_with_levels(folder, count)) for count in (100, 1000))
        report("A fit of 1,000 levels", many, python(LAUNCHER, sys.executable, "-c", "import lmfit")[0], 10, memory)
        report("The same, against 100", many, few, 12, memory)
        if duo := os.environ.get("DUO"):
            ours, memory = python(LAUNCHER, WORKBENCH, "lines", "OH", "--vmax", "12", "--jmax", "40", "--exomol", name)
            text, start = workbench.curves("OH").to_duo().replace("J 0.5, 10.5", "J 0.5, 39.5"), time.perf_counter()
            with contextlib.suppress(subprocess.TimeoutExpired):
                subprocess.run([duo], input=text.encode(), cwd=name, capture_output=True, check=True, timeout=20 * ours)
            report("The lines of OH to v = 12 and J = 40", ours, time.perf_counter() - start, 1 / 10, memory, 500)


def methane() -> None:
    integrals = VOGE | {"K": 0, "K_s": 0, "K_sigma": 0, "J_HH": -1.06, "K_HH": 0}
    system = Valence(hydride("C", 4), Model(atom="slater"))
    block, values = system.block(state("1A1"), Geometry()), system.values(integrals)
    assert abs(block.level(values, 1)[0] - fci.lowest_level(integrals, 4, directions((4,)))) < 1e-7
    ours = seconds(lambda: [block.level(values, 1) for _ in range(2000)], ROUNDS) / 2000
    theirs = seconds(lambda: fci.lowest_level(integrals, 4, directions((4,))), ROUNDS)
    report("Methane's lowest level and gradient", ours, theirs, 1 / 1000, peak(lambda: block.level(values, 1)))


def first_row() -> None:
    rows = [o.row for o in load_problem("first-row").fitted if o.row.name != "FH"]
    start = time.perf_counter()
    levels = [ab_initio.nevpt2(r.molecule.atom.element, r.r or 0, r.state.multiplicity, r.state.symmetry) for r in rows]
    theirs = time.perf_counter() - start
    ground = {row.name: level for row, level in zip(rows, levels, strict=True) if row.kind == "De"}
    misses = [abs(e - ground[r.name] - (r.value or 0)) for r, e in zip(rows, levels, strict=True) if r.kind == "Te"]
    for name, work in {
        "Reading, building and fitting `first-row`": "solve(load_problem('first-row').task)",
        "The same, with all 120 states and their errors": "workbench.fit('first-row')",
    }.items():
        ours = median(python(FRESH_FIT.format(work))[0] for _ in range(ROUNDS))
        memory = python(
            "import tracemalloc\n"
            + FRESH_FIT.format(f"tracemalloc.start(); {work}; print(tracemalloc.get_traced_memory()[1])")
        )[0]
        report(name, ours, theirs, 1 / 100, memory / 2**20)
    held_out = workbench.crossvalidate("first-row").summary["Te"]["mean_error"]
    print(
        f"| Mean error of those {len(misses)} levels | {held_out:.3f} eV, held out | {np.mean(misses):.3f} eV | | | |"
    )


def bootstrap() -> None:
    task = load_problem("first-row").task
    solution, noise = solve(task), draw_noise(task, 1000, seed=0)
    start = lmfit.create_params(**dict(zip(task.unknowns.names, solution.x, strict=True)))

    def plain(draw: np.ndarray) -> list[float]:
        (goal,) = noisy_objectives(task, solution, draw[None])
        result = lmfit.minimize(lambda p: goal(np.array(list(p.valuesdict().values())))[0], start)
        return list(result.params.valuesdict().values())

    apart = np.array([plain(draw) for draw in noise[:50]]) - refit(task, solution, noise[:50])
    assert np.abs(apart).max() < 0.02, "the two loops must find the same minima"
    theirs = seconds(lambda: [plain(draw) for draw in noise], 1)
    ours = seconds(lambda: workbench.bootstrap("first-row", samples=1000))
    report("1,000 bootstrap refits", ours, theirs, 1 / 5, peak(lambda: workbench.bootstrap("first-row", samples=1000)))

    def tenfold() -> object:
        return workbench.bootstrap("first-row", samples=10_000)

    report("Ten times the refits", seconds(tenfold, 1), ours, 12, peak(tenfold))


def _scaling(name: str, small: Callable[[], object], large: Callable[[], object]) -> None:
    pairs = [(seconds(large, 1), seconds(small, 3)) for _ in range(6)][1:]  # in turn, as a machine's pace drifts
    ours, theirs = np.median(pairs, axis=0)
    report(name, ours, theirs, 12, peak(large))


def more_rows(folder: Path) -> None:
    # Levels that the model itself gives, for as many atoms and ions as it takes.
    molecules = [f"{row[n + q - 1]}H{'+' * q}" for q in (0, 1) for row in PERIODS for n in (4, 5, 6)]
    recipe = {"model": {"atom": "slater"}, "integrals": {"I_sp": 8, "G1": 2, "F2": 0.2, "J_s": -1.5, "J_s_sigma": -1.2}}
    true = {"K": -3, "J_sigma": -2.3, "J_pi": 0.8}
    states = workbench.fit(recipe | {"molecules": molecules, "integrals": recipe["integrals"] | true}).states
    table = states.groupby("molecule", sort=False).head(5)[["molecule", "state", "root", "energy"]]
    table["energy"] += np.random.default_rng(0).normal(0, 0.05, len(table))
    recipe["integrals"] |= dict.fromkeys(true, "free")
    _scaling("150 fitted rows, against 15", *(lambda n=n: workbench.fit(recipe, data=table[:n]) for n in (15, 150)))

    # A molecule has few states, so a table can be long only by rows that are listed but not fitted.
    def long_table(rows: int) -> Callable[[], object]:
        path = folder / f"{rows}.csv"
        lines = [f"CH,2Delta,{-1.3 + i * 1e-7},no\n" for i in range(rows - 1)]
        path.write_text("molecule,state,energy,fit\nCH,X 2Pi,-4.18,yes\n" + "".join(lines))
        return lambda: workbench.fit("first-row", data=path)

    _scaling("A table of 100,000 rows, against 10,000", long_table(10_000), long_table(100_000))


def main() -> None:
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, numpy {np.__version__}\n")
    print("| Work | Time | Against | Ratio | Target | Peak memory |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for measure in (
            commands,
            look_ups,
            reports,
            line_lists,
            methane,
            first_row,
            bootstrap,
            lambda: more_rows(Path(folder)),
        ):
            if len(sys.argv) == 1 or measure.__name__ in sys.argv:
                measure()


if __name__ == "__main__":
    main()
