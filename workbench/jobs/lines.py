"""`lines`: the rotational levels of a diatomic, the lines between them, and a summary of each band."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from workbench.analysis.overview import Analysis
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.rotation.band_heads import summaries
from workbench.analysis.rotation.levels import Rotating, rotating
from workbench.analysis.rotation.line_list import LineList, line_list
from workbench.analysis.rotation.measured import matched
from workbench.analysis.rotation.strengths import has_dipoles, predissociates_above
from workbench.analysis.states.state_rows import letters_of
from workbench.analysis.thermal_functions import inner_partition
from workbench.core.air import in_vacuum
from workbench.core.arrays import Array
from workbench.core.diatomic.vibrations import MOST_LEVELS
from workbench.core.molecule import Molecule
from workbench.core.notes import Note
from workbench.core.rotation.angular import N_of, is_e
from workbench.core.thermal import BOLTZMANN
from workbench.errors import InputError, listed
from workbench.jobs.curves import spectrum_with_curves
from workbench.problem.quantities.parts import Line
from workbench.readers.tables.levels.table import spelling
from workbench.readers.text.formulas import isotopes_of, parse_molecule
from workbench.readers.text.reactions import parse_gas
from workbench.readers.text.units import IN_EV, NM_PER_CM
from workbench.records.common import ADJUSTED, MEASURED, PREDICTED
from workbench.records.lines import ConstantsRow, LevelRow, LineRow, LinesRecord
from workbench.reference.masses import mass_number, masses, nuclear_degeneracy, same_isotopologue

CM = IN_EV["cm-1"]
HIGHEST_J, HOTTEST = 100, 10_000.0
MOST_PAIRS = 5e6  # of levels that could have a line. About a tenth do, and each takes 300 bytes
TEMPERATURES = np.geomspace(1, 6000, 120)  # of the partition function


@dataclass(frozen=True)
class WantedLines:
    vmax: int = 2
    jmax: float = 30
    min_nm: float | None = None
    max_nm: float | None = None
    air: bool = False
    T: float = 1000.0
    fwhm: float | None = None
    absorption: bool = False
    model_only: bool = False

    def __post_init__(self) -> None:
        if self.vmax not in range(MOST_LEVELS):
            raise InputError(f"vmax cannot be {self.vmax}. Give a whole number from 0 to {MOST_LEVELS - 1}.")
        if not 1 <= self.jmax <= HIGHEST_J:
            raise InputError(f"jmax cannot be {self.jmax:g}. Give a number from 1 to {HIGHEST_J}.")
        if not 1 <= self.T <= HOTTEST:
            raise InputError(f"T cannot be {self.T:g}. Give it in K, from 1 to {HOTTEST:g}.")
        if self.fwhm is not None and not 0 < self.fwhm < math.inf:
            raise InputError(f"fwhm cannot be {self.fwhm:g}. Give the width of a line in cm-1.")
        if not 0 <= (self.min_nm or 0) < (math.inf if self.max_nm is None else self.max_nm):
            raise InputError(
                f"no wavelength lies from {self.min_nm or 0:g} to {self.max_nm} nm. Give the shorter first."
            )

    def holds(self, wavenumbers: Array) -> Array:
        """Whether each of some `wavenumbers` lies in the range."""
        shortest, longest = (in_vacuum(end) if end and self.air else end for end in (self.min_nm, self.max_nm))
        return (NM_PER_CM / wavenumbers >= (shortest or 0)) & (NM_PER_CM / wavenumbers <= (longest or math.inf))


def _refuse_too_many(system: Rotating, wanted: WantedLines) -> None:
    each_J = sum(each.count * each.state.multiplicity * (2 if each.state.Lambda else 1) for each in system.channels)
    if (pairs := 3 / 4 * each_J**2 * wanted.jmax) > MOST_PAIRS:
        raise InputError(f"up to {pairs:,.0f} lines are too many to hold. Take a lower --vmax or --jmax.")


def _of_a_state(system: Rotating, posterior: Posterior, name: str) -> list[dict[str, Any]]:
    """The fields that name each channel."""
    letters = letters_of(posterior.spectra[parse_molecule(name)])
    return [
        {
            "molecule": name,
            "state": each.label,
            "root": each.level.state.root,
            "letter": letters.get(each.level.state, ""),
        }
        for each in system.states
    ]


def _measured(
    system: Rotating, posterior: Posterior, molecule: Molecule
) -> dict[tuple[float, int, int], tuple[float, float] | None]:
    """Each measured level, with its value and uncertainty. One that only has a measured line has None."""
    found: dict[tuple[float, int, int], tuple[float, float] | None] = {}
    for each in posterior.counting[molecule]:
        if isinstance(each.quantity, Line) and same_isotopologue(molecule, each.row.isotopes, system.isotopes):
            for turning, parity, index in matched(each.quantity, system):
                key = turning.rotation.J, parity, index
                found[key] = found.get(key) if each.quantity.lower else (each.value, each.uncertainty)
    return found


def _level_rows(system: Rotating, posterior: Posterior, every: LineList, name: str) -> Iterator[LevelRow]:
    states, measured = _of_a_state(system, posterior, name), _measured(system, posterior, parse_molecule(name))
    zero, opening = system.lowest.number, predissociates_above(system)
    for block in every.levels:
        for index, (level, energy) in enumerate(zip(block.names, block.energies.tolist(), strict=True)):
            channel, rate, key = (
                system.channels[level.channel],
                every.rates[block.first + index],
                (block.J, block.parity, index),
            )
            known = measured.get(key)
            is_as_measured = known is not None and abs(energy - known[0]) < known[1]
            yield LevelRow(
                **states[level.channel],
                v=level.v,
                J=block.J,
                parity="+" if block.parity > 0 else "-",
                e_or_f="e" if is_e(block.J, block.parity) else "f",
                omega=level.Omega,
                N=N_of(channel.state, block.J, block.parity, level.rank),
                energy_cm=max(0.0, energy / CM),
                error_cm=float(every.errors[block.first + index]) / CM if energy > 1e-9 else 0.0,
                lifetime_s=float(1 / rate) if rate else None,
                standing=MEASURED if is_as_measured else ADJUSTED if key in measured else PREDICTED,
                above_limit=bool(zero + energy > channel.limit),
                may_predissociate=bool(zero + energy > opening),
            )


def _line_rows(every: LineList, levels: list[LevelRow], wanted: WantedLines) -> list[LineRow]:
    """In absorption, the intensity is that of the cross-section, and in emission the rate of photons."""
    lines = every.lines[wanted.holds(every.lines[:, 2] / CM)]
    lines = lines[lines[:, 2].argsort()]
    (upper, lower), (quanta, errors, A) = lines[:, :2].astype(int).T, lines[:, 2:].T
    J, energies = np.array([[row.J, row.energy_cm * CM] for row in levels]).T
    kT = BOLTZMANN * wanted.T
    logs = np.log(A * (2 * J[upper] + 1)) - energies[lower if wanted.absorption else upper] / kT
    logs += np.log(-np.expm1(-quanta / kT) / quanta**2) if wanted.absorption else 0.0
    branches = np.array(["P", "Q", "R"])[np.rint(J[upper] - J[lower]).astype(int) + 1]
    columns = upper, lower, quanta / CM, errors / CM, A, branches, np.exp(logs - logs.max(initial=-np.inf))
    return [LineRow(*each) for each in zip(*(column.tolist() for column in columns), strict=True)]


def _constants_rows(system: Rotating, posterior: Posterior, name: str) -> Iterator[ConstantsRow]:
    for index, state in enumerate(_of_a_state(system, posterior, name)):
        for v in range(system.channels[index].count):
            values, rms = system.constants(index, v)
            if values and index not in system.perturbed:
                values["T"] -= system.lowest
                errors = {key: (error := posterior.error(value)) and error / CM for key, value in values.items()}
                numbers = {f"{key}_cm": float(value.number) / CM for key, value in values.items()}
                yield ConstantsRow(
                    **state,
                    Lambda=system.channels[index].state.Lambda,
                    v=v,
                    **numbers,
                    errors_cm=errors,
                    rms_cm=rms / CM,
                )


def _remarks(system: Rotating, name: str) -> Iterator[Note]:
    about = [parse_molecule(name)]
    if names := listed(str(system.channels[index].state) for index in sorted(system.perturbed)):
        text = (
            f"{name} {names}: mixed so strongly with other states that its levels follow no constants, and are rough."
        )
        yield Note("perturbed", text, about)
    if not has_dipoles(system):
        yield Note("no-dipoles", f"The baseline has no dipoles of {name}, so there are levels but no lines.", about)


def lines_record(analysis: Analysis, name: str, recipe: str, wanted: WantedLines) -> LinesRecord:
    """The levels and the lines of the isotopologue with this `name`. `recipe` is only the name to show."""
    molecule, isotopes, name = parse_molecule(name), isotopes_of(name), spelling(name)
    spectrum_with_curves(analysis.model, name, "lines")
    posterior = analysis.model if wanted.model_only else analysis.with_fine_structure(molecule)
    rows = [each.quantity.vmax for each in posterior.counting[molecule] if isinstance(each.quantity, Line)]
    system = rotating(posterior.spectra[molecule], isotopes, max([wanted.vmax, *rows]))
    _refuse_too_many(system, wanted)
    every = line_list(system, posterior, wanted.jmax)
    levels, constants = (
        list(_level_rows(system, posterior, every, name)),
        list(_constants_rows(system, posterior, name)),
    )
    lines, element = _line_rows(every, levels, wanted), molecule.atom.element
    numbers = mass_number(element, isotopes.atom), mass_number("H", isotopes.hydrogen)
    Q = np.exp(inner_partition(posterior, parse_gas(name), TEMPERATURES).ln_q)
    return LinesRecord(
        **analysis.header_for([molecule], _remarks(system, name)),
        molecule=name,
        recipe=recipe,
        model_only=posterior.is_model_only,
        T=wanted.T,
        absorption=wanted.absorption,
        air=wanted.air,
        fwhm_cm=wanted.fwhm,
        range_nm=[wanted.min_nm, wanted.max_nm],
        levels=levels,
        lines=lines,
        constants=constants,
        bands=summaries(levels, lines, constants),
        isotopologue=[f"{numbers[0]}{element}", f"{numbers[1]}H"],
        charge=molecule.atom.charge,
        mass_u=sum(masses(molecule, isotopes)),
        nuclear_degeneracy=nuclear_degeneracy(element, numbers[0]) * nuclear_degeneracy("H", numbers[1]),
        partition_function=np.column_stack([TEMPERATURES, Q]).tolist(),
    )
