"""Thermodynamic functions for other programs: Cantera's YAML, Chemkin's thermo file, and a table in JANAF's manner."""

import math
import textwrap

import yaml
from scipy import constants

from workbench.errors import InputError
from workbench.records.thermo import PolynomialRow, ThermoRecord
from workbench.report.exports.spreadsheet import as_csv
from workbench.report.text import in_ascii, printable

ELECTRON = "Ions count the electron as an element and a gas, as in the tables of NASA and JANAF."
LONGEST_NAME = 18  # of a species in Chemkin's file


def _note(row: PolynomialRow) -> str:
    error = "" if row.dHf298_error_kJ_mol is None else f" +/- {row.dHf298_error_kJ_mol:.2f}"
    at_rest = " with the electron at rest" if "E" in row.composition else ""
    sources = f" ({'; '.join(row.sources)})" if row.sources else ""
    text = f"dHf(298 K) = {row.dHf298_kJ_mol:.2f}{error} kJ/mol{at_rest}, {row.standing}{sources}"
    return " ".join(in_ascii(printable(text)).split())


def _origin(record: ThermoRecord) -> str:
    return " ".join(in_ascii(printable(f"From valence-workbench {record.version}, recipe {record.recipe}.")).split())


def _name(row: PolynomialRow) -> str:
    """Both programs call the electron E."""
    if row.mass_number:
        raise InputError(
            f"a mechanism has no element for the isotope in {row.molecule}. Name it without its mass number."
        )
    return "E" if row.composition == {"E": 1} else row.molecule


def cantera_yaml(record: ThermoRecord) -> str:
    """An ideal-gas phase with every species of a `record`, at 1 bar."""
    species = [
        {
            "name": _name(row),
            "composition": {"Tr" if element == "T" else element: count for element, count in row.composition.items()},
            "thermo": {
                "model": "NASA7",
                "reference-pressure": constants.bar,
                "temperature-ranges": row.ranges,
                "data": [row.low, row.high],
                "note": _note(row),
            },
        }
        for row in record.polynomials
    ]
    phase = {"name": "gas", "thermo": "ideal-gas", "species": "all", "state": {"T": 300.0, "P": constants.bar}}
    whole = {"description": f"{_origin(record)} {ELECTRON}", "phases": [phase], "species": species}
    return yaml.safe_dump(whole, sort_keys=False, default_flow_style=None, width=100)


def _entry(row: PolynomialRow) -> list[str]:
    """Four lines with fixed columns. The upper range comes first."""
    to_atmospheres = math.log(constants.atm / constants.bar)
    numbers = [each for own in (row.high, row.low) for each in (*own[:6], own[6] - to_atmospheres)]
    elements = "".join(f"{element.upper():<2}{count:>3}" for element, count in row.composition.items())
    lowest, middle, highest = row.ranges
    lines = [f"{_name(row):<{LONGEST_NAME}}{'':6}{elements:<20}G{lowest:10.2f}{highest:10.2f}{middle:8.2f}"]
    lines += ["".join(f"{each:15.8E}" for each in numbers[first : first + 5]) for first in (0, 5, 10)]
    comments = [f"! {line}" for line in textwrap.wrap(_note(row), 78)]
    return comments + [f"{line:<79}{number}" for number, line in enumerate(lines, 1)]


def chemkin_thermo(record: ThermoRecord) -> str:
    """A thermo file with every species of a `record`. Its format has no field for the pressure, and means 1 atm."""
    remarks = f"{_origin(record)} Entropies are at 1 atm, as Chemkin takes them. {ELECTRON}"
    lines = [*(f"! {line}" for line in textwrap.wrap(remarks, 78)), "THERMO ALL", "   200.000  1000.000  6000.000"]
    return "\n".join([*lines, *(line for row in record.polynomials for line in _entry(row)), "END", ""])


def thermo_csv(record: ThermoRecord) -> str:
    """All species of a `record` in JANAF's manner, or its reactions if only those were asked for."""
    if not record.asked:
        return as_csv(record.reactions).decode()
    heats, lines = {row.molecule: row.dHf298_kJ_mol for row in record.polynomials}, []
    for row in record.species:
        above_298 = row.H_kJ_mol - heats[row.molecule]
        columns = {
            "T (K)": row.T,
            "Cp (J/(mol K))": row.Cp_J_mol_K,
            "S (J/(mol K))": row.S_J_mol_K,
            "[H(298)-G]/T (J/(mol K))": row.S_J_mol_K - 1000 * above_298 / row.T,
            "H-H(298) (kJ/mol)": above_298,
            "dHf(298) (kJ/mol)": heats[row.molecule],
            "error of Cp": row.Cp_error_J_mol_K,
            "error of S": row.S_error_J_mol_K,
            "error of H": row.H_error_kJ_mol,
        }
        lines.append({"molecule": row.molecule} | {name: each and round(each, 4) for name, each in columns.items()})
    return as_csv(lines).decode()
