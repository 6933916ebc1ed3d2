"""The figures of docs/accuracy.md on thermodynamic functions, against tables that are not bundled.

    python -m benchmarks.thermo_accuracy FUNCTIONS.csv PARTITION-FUNCTIONS.csv

The first has the columns species, T, Cp, S and source, of which NASA Glenn's rows are taken.
The second has species, T and Q.
"""

import sys

import numpy as np
import pandas as pd

import workbench
from workbench.core import nasa_polynomials
from workbench.readers.text.formulas import find_molecule
from workbench.reference.minima import minima


def _beside_ours(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of neutral bundled hydrides, each with ours."""
    molecules = table.species.map(find_molecule)
    table = table[[bool(each and minima(each) and not each.atom.charge) for each in molecules]]
    table = table[table["T"].between(100, 6000)].assign(molecule=table.species)
    ours = workbench.thermo(*table.species.unique(), T=table["T"].unique()).species
    both = table.merge(ours, on=["molecule", "T"], suffixes=("", "_ours"))
    return both.assign(diatomic=[find_molecule(name).diatomic for name in both.species])


def _show(name: str, rows: pd.DataFrame, key: str, relative: bool) -> None:
    misses = (rows[f"{key}_J_mol_K"] - rows[key]).abs()
    sizes, is_within = misses / (rows[key] / 100 if relative else 1), misses < 2 * rows[f"{key}_error_J_mol_K"]
    outside = ", ".join(
        f"{each} {size:.2f}" for each, size in zip(rows.species[~is_within], sizes[~is_within], strict=True)
    )
    print(f"{name:<24}{len(rows):3}  mean {sizes.mean():.3f}  within 2: {is_within.mean():4.0%}  outside: {outside}")


def functions(path: str) -> None:
    table = pd.read_csv(path)
    rows = _beside_ours(table[table.source.str.startswith("NASA")].drop_duplicates(["species", "T"]))
    at_room = rows[rows["T"] == 298.15]
    _show("S(298) of XH", at_room[at_room.diatomic], "S", False)
    _show("S(298) of XH2 to XH4", at_room[~at_room.diatomic], "S", False)
    for T in (1000, 2000):
        _show(f"Cp({T}), in %", rows[rows["T"] == T], "Cp", True)


def partition_functions(path: str) -> None:
    rows = _beside_ours(pd.read_csv(path).query("T == 3000"))
    misses = (100 * (rows.Q_ours / rows.Q - 1)).set_axis(rows.species)
    print(f"Q(3000), in %: {len(rows)}  mean {misses.abs().mean():.2f}  median {misses.abs().median():.2f}")
    print("  beyond 2:", misses[misses.abs() > 2].round(1).to_dict())


def polynomials() -> None:
    names = workbench.thermo(elements="Be,B,C,N,O,F,Mg,Al,Si,P,S,Cl,Ga,Ge,As,Se,Br,In,Sn,Sb,Te,I", T=300).asked
    result = workbench.thermo(*names, T=np.arange(nasa_polynomials.LOWEST, nasa_polynomials.HIGHEST, 290))
    by_name, worst = result.polynomials.set_index("molecule"), {}
    for row in result.species.itertuples():
        own, t = by_name.loc[row.molecule], row.T
        a = own.low if t <= own.ranges[1] else own.high
        Cp = 8.314462618 * np.polyval(a[4::-1], t)
        H = 8.314462618e-3 * (
            a[5] + sum(a[k] * t ** (k + 1) / (k + 1) for k in range(5))
        ) + 6.1974 * own.composition.get("E", 0)
        misses = 100 * abs(Cp / row.Cp_J_mol_K - 1), abs(H - row.H_kJ_mol)
        worst[row.molecule] = np.maximum(worst.get(row.molecule, 0), misses)
    beyond = {name: each.round(2).tolist() for name, each in worst.items() if each[0] > 1 or each[1] > 0.2}
    print(f"polynomials of {len(worst)} species; beyond 1 % in Cp or 0.2 kJ/mol in H: {beyond}")


if __name__ == "__main__":
    functions(sys.argv[1])
    partition_functions(sys.argv[2])
    polynomials()
