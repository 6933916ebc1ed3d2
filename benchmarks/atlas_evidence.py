"""Every bundled measurement, beside what the corrected baselines give for it without having fitted it."""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

import workbench
from benchmarks.evidence import TABLE, Miss, misses
from workbench.analysis.errors.flags import energy_loads
from workbench.analysis.fitted import fit_rows
from workbench.analysis.overview import Analysis, analyse
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import (
    dipole,
    dipole_loads,
    is_strongly_coupled,
    shape_loads,
    spin_orbit_constant,
    spin_orbit_loads,
    vibrational_constants,
)
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.molecule_states import spectrum as spectrum_of
from workbench.api.opening import problem_of
from workbench.core.molecule import Isotopes, Molecule
from workbench.errors import Problems
from workbench.problem.build import load_problem
from workbench.readers.sources import open_source
from workbench.readers.tables.levels.table import read_levels
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.units import in_wavenumbers

# What a transcribed constant is itself good to: Å, and fractions of ω_e and A.
OWN_ERRORS = {"r_e": 0.001, "omega_e": 0.002, "A": 0.01}
DIPOLES = read_levels(open_source("dipoles", None, "datasets"), Problems(), [])

_SHIFT = {"free": True, "prior": {"value": 0, "sigma": 0.1}, "surface": {}, "scatter": 0.03}
ON_PLAIN_CCSD_T = {
    "data": "p-block",
    "baseline": "ccsd-t",
    "atoms": "atomic-levels",
    "radicals": "predict",
    "integrals": {
        "dK": _SHIFT | {"prior": {"value": 0, "sigma": 0.3}, "scatter": 0.09},
        **dict.fromkeys(["dK_s", "dK_sigma", "dJ_s", "dJ_s_sigma", "dJ_sigma"], _SHIFT),
        "dJ_pi": _SHIFT | {"prior": {"value": 0, "sigma": 0.05}, "scatter": 0.015},
    },
    "fitting": {"starts": 1},
}


def _constants(row: Row, state: Calculated, spectrum: Spectrum) -> Iterator[Miss]:
    """Those of ω_e and A are in cm⁻¹."""
    omega_e, A = vibrational_constants(state, Isotopes())[0], spin_orbit_constant(state)
    if row.r and state.r and not row.computed:
        yield Miss("r_e", str(row), row.r, state.r, OWN_ERRORS["r_e"], shape_loads("r_e", state, spectrum.ground))
    if row.well.omega_e and omega_e:
        measured, ours = in_wavenumbers(row.well.omega_e), in_wavenumbers(omega_e)
        loads = {kind: load * ours for kind, load in shape_loads("omega_e", state, spectrum.ground).items()}
        yield Miss("omega_e", str(row), measured, ours, OWN_ERRORS["omega_e"] * measured, loads)
    if row.A and A is not None and not row.A_computed:
        loads = spin_orbit_loads(state, A, is_strongly_coupled(state, spectrum))
        loads, measured = {kind: in_wavenumbers(load) for kind, load in loads.items()}, in_wavenumbers(row.A)
        is_the_x_state = state.level == spectrum.ground.level and row.state.label == "2Pi"
        group = "A of X 2Pi" if is_the_x_state else f"A of {row.state.symmetry}"
        yield Miss(group, str(row), measured, in_wavenumbers(A), OWN_ERRORS["A"] * abs(measured), loads)


def _without_its_rows(analysis: Analysis, molecule: Molecule) -> Spectrum:
    """The states of a `molecule`, from a fit that has seen none of its rows."""
    problem = analysis.fitted.problem
    if all(o.row.molecule != molecule for o in problem.fitted):
        return analysis.spectra[molecule]
    others = np.array([o.row.molecule != molecule for o in problem.fitted])
    return spectrum_of(fit_rows(problem, others), problem.species[molecule])


def constants_of(spectrum: Spectrum) -> Iterator[Miss]:
    """r_e, ω_e and A of each bound state, from the first row that gives them; and the measured dipoles, in debye."""
    found: dict[tuple[object, str], Miss] = {}
    for row, level in spectrum.ground.species.rows:
        if level and not level.vertical and not row.doubtful and spectrum.at[level].vibrations(Isotopes()):
            for miss in _constants(row, spectrum.at[level], spectrum):
                found.setdefault((level, miss.group), miss)
    yield from found.values()
    for row, state in product(DIPOLES, spectrum.states):
        is_its_own = (row.molecule, row.state) == (state.level.molecule, state.level.state)
        if is_its_own and (ours := dipole(state, row.isotopes)) is not None:
            group = "dipoles of ground states" if state is spectrum.ground else "dipoles of excited states"
            yield Miss(group, str(row), row.dipole, abs(ours), 0.0, dipole_loads(state, spectrum.ground))


def constants(analysis: Analysis) -> Iterator[Miss]:
    """The constants of each molecule, which is held out as a whole."""
    for molecule in analysis.spectra:
        yield from constants_of(_without_its_rows(analysis, molecule))


def rydberg_roots(spectra: Iterable[Spectrum]) -> Iterator[Miss]:
    """A Rydberg state that lies below our second root is the true second root, which the baseline has missed."""
    for spectrum in spectra:
        heights = [row for row, _ in spectrum.ground.species.rows if not row.valence and row.is_height and row.value]
        for state in (state for state in spectrum.states if state.level.state.root == 2):
            ours = state.energy.number - spectrum.ground.energy.number
            below = [row for row in heights if row.state.label == state.label and row.value < ours]
            if row := min(below, key=lambda row: row.value, default=None):
                yield Miss("higher roots against Rydberg states", str(row), row.value, ours, 0.0, energy_loads(state))


def larger_hydrides() -> Iterator[Miss]:
    """The plain CCSD(T), as a user's baseline may be, fitted to the ends of each ladder and to XH alone."""
    larger = [not molecule.diatomic for molecule in TABLE.parsed]
    for data in (None, TABLE.assign(fit=TABLE.fit.mask(larger, "no"))):
        found = misses(ON_PLAIN_CCSD_T, data, held_out=False)
        yield from (each for each in found if not parse_molecule(each.name.split()[0]).diatomic)


def baselines() -> list[Miss]:
    analysis = analyse(load_problem("atlas"))
    untilted = constants(analyse(problem_of("atlas", {"integrals": {"tilt": 0}})))
    of_the_wells = [miss for miss in untilted if miss.group in ("r_e", "omega_e")]
    without_moments = constants(analyse(load_problem(workbench.fit("atlas").recipe | {"baseline": "nevpt2"})))
    of_the_model = [miss for miss in without_moments if miss.group.startswith("A of")]
    of_the_atlas = [*misses("atlas"), *rydberg_roots(analysis.spectra.values()), *constants(analysis)]
    return [*of_the_atlas, *of_the_wells, *of_the_model, *larger_hydrides()]
