from functools import cache
from pathlib import Path

import pandas as pd

import workbench

ROOT = Path(__file__).parents[1]
PAIRING = {"method": "pairing", "atom": "anchored"}
THREE = dict.fromkeys(["K", "J_sigma", "J_pi"], "free")
RECIPES = sorted(path.stem for path in (ROOT / "recipes").glob("*.yaml"))
# Shared by all tests of a process, so they must not change what these return.
fit, predict, bands = cache(workbench.fit), cache(workbench.predict), cache(workbench.bands)


def write(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def levels(*molecules, dataset="levels"):
    table = pd.read_csv(ROOT / "datasets" / f"{dataset}.csv", comment="#")
    return table[table.molecule.isin(molecules)].reset_index(drop=True)


def stehn_recipe(*molecules, **changes):
    recipe = {"data": "stehn-1937", "atoms": "stehn-1937-atoms", "molecules": molecules, "model": PAIRING}
    return recipe | {"integrals": THREE} | changes


def one(table, **keys):
    """The only row with these values, as a dict."""
    (row,) = [row for row in table.to_dict("records") if all(row[key] == value for key, value in keys.items())]
    return row


def warned(result, *words):
    return any(all(word in warning for word in words) for warning in result.warnings)
