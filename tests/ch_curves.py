"""The bundled curves of CH, from its separated atoms, for the tests to respell."""

import pandas as pd
from helpers import ROOT, write
from scipy import constants

import workbench

HARTREE = constants.value("Hartree energy in eV")
BOHR = constants.value("Bohr radius") / constants.angstrom
CM = constants.value("inverse meter-electron volt relationship") * 100

_TABLE = pd.read_csv(ROOT / "datasets" / "nevpt2.csv", comment="#").rename(columns={"energy (hartree)": "energy"})
ATOMS = _TABLE.query("molecule == 'H' or (molecule == 'C' and state == 's2p2 3P')").energy.sum()
_CH = _TABLE.query("molecule == 'CH'")


def curve(state, root=1):
    """Its energies in eV, over r in angstrom."""
    return (_CH[(_CH.state == state) & (_CH.root == root)].set_index("r").energy - ATOMS) * HARTREE


X, A, QUARTET, D = curve("2Pi"), curve("2Delta"), curve("4Sigma-"), curve("2Pi", 2)
R = X.index.to_numpy()


def columns(*pairs, separator=","):
    """A table of (header, cells)."""
    rows = zip(*([header, *map(str, cells)] for header, cells in pairs), strict=True)
    return "".join(separator.join(row) + "\n" for row in rows)


def plain(x=X, a=A):
    return columns(("r", R), ("X2Pi", x), ("A2Delta", a))


def recipe(text, name="ch.csv"):
    return {"baseline": write(name, text), "molecules": ["CH"], "integrals": {"term_scale": 0}}


def constants_of(result):
    """The energy, r_e and omega_e of each state, by its label and root."""
    states = result.to_dict()["states"]
    return {(row["state"], row["root"]): (row["energy"], row["r"], row["omega_e_cm"] or 0) for row in states}


def fitted(text, name="ch.csv"):
    return constants_of(workbench.fit(recipe(text, name)))
