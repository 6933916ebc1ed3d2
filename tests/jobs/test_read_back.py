"""What `curves --csv` writes reads back, as a baseline, to the same constants."""

import pytest
from helpers import fit, one, predict, write

import workbench

TOLERANCES = {"energy": 1e-3, "T0": 1e-3, "r": 1e-3, "omega_e_cm": 5, "omega_e_x_e_cm": 3}


def test_every_bound_state_of_every_molecule():
    atlas = fit("atlas").states
    atlas = atlas[atlas.molecule.isin(atlas.dropna(subset="omega_e_cm").molecule)]
    for molecule, states in atlas.groupby("molecule"):
        again = workbench.fit({"baseline": write("curves.csv", workbench.curves(molecule, model_only=True).to_csv())})
        assert len(again.states) == len(states)
        assert not any("curves.csv" in text for text in again.warnings)
        for state in states.query("bound").dropna(subset="T0").to_dict("records"):
            found = one(again.states, state=state["state"], root=state["root"])
            for key, tolerance in TOLERANCES.items():
                assert found[key] == pytest.approx(state[key], abs=tolerance, nan_ok=True), (molecule, state["state"])


@pytest.mark.parametrize("molecule", ["OH", "CH", "HCl+"])
def test_the_best_known_curves_too(molecule):
    again = workbench.fit({"baseline": write("curves.csv", workbench.curves(molecule).to_csv())})
    for state in predict(molecule).states.dropna(subset="omega_e_cm").query("measured").to_dict("records"):
        found = one(again.states, state=state["state"], root=state["root"])
        for key in ("energy", "T0", "r"):
            assert found[key] == pytest.approx(state[key], abs=TOLERANCES[key])
        # A table's ω_e may be free of ω_e y_e, so the levels themselves are compared.
        assert found["levels_cm"][:3] == pytest.approx(state["levels_cm"][:3], abs=TOLERANCES["omega_e_cm"])
