"""Rotational levels and lines: what the model gives, and what measured ones do to it."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import one, warned, write
from pytest import approx

import workbench
from workbench.errors import InputError


@cache
def lines(molecule, **options):
    return workbench.lines(molecule, vmax=1, jmax=6, **options)


@pytest.mark.parametrize(("molecule", "q"), [("OH", -0.038676), ("CH", 0.038667)])  # datasets/measurements.csv
def test_the_model_alone_gives_the_lambda_doubling(molecule, q):
    assert one(lines(molecule, model_only=True).constants, letter="X", v=0)["q_cm"] == approx(q, rel=0.1)


def test_measured_constants_come_back():
    found = one(lines("CH").constants, letter="X", v=0)  # datasets/measurements.csv
    assert [found["B_cm"], found["A_cm"]] == approx([14.19234, 28.14675], abs=1e-3)
    assert [found["gamma_cm"], found["p_cm"], found["q_cm"]] == approx([-0.026133, 0.033358, 0.038667], rel=0.01)


@pytest.mark.parametrize(
    ("molecule", "state", "measured"),
    [("OH", "2Sigma+", 686e-9), ("CH", "2Delta", 537.5e-9)],  # JCP 87, 4665 (1987), and CPL 71, 242 (1980)
)
def test_a_lifetime_meets_its_measurement_in_every_command(molecule, state, measured):
    lifetime = one(workbench.predict(molecule).states, state=state, root=1)["lifetime_s"]
    assert lifetime == approx(measured, rel=0.15)
    levels = lines(molecule).levels.query("state == @state and root == 1 and v == 0")
    assert levels.sort_values(["J", "energy_cm"]).lifetime_s.iloc[0] == approx(lifetime, rel=0.01)
    band = one(workbench.bands(molecule).bands, upper=state, upper_root=1, lower="2Pi")
    assert band["A_s"] == approx(1 / lifetime, rel=0.03)  # both systems are nearly diagonal


def test_every_line_obeys_the_rules_of_the_dipole():
    result = lines("NH")
    upper, lower = (result.levels.iloc[result.lines[side]].reset_index() for side in ("upper", "lower"))
    assert (upper.parity != lower.parity).all()
    assert (upper.J - lower.J).map({-1: "P", 0: "Q", 1: "R"}).tolist() == result.lines.branch.tolist()
    assert (upper.energy_cm - lower.energy_cm).to_numpy() == approx(result.lines.wavenumber_cm.to_numpy())
    assert {("1Sigma+", "3Sigma-"), ("3Sigma-", "3Sigma-")} <= set(zip(upper.state, lower.state, strict=True))


def with_a_moved_state(shift):
    """Levels of SiH a ⁴Σ⁻ as if they had been measured, a little off the prediction."""
    levels = lines("SiH").levels.query("state == '4Sigma-' and v == 0 and J < 4")
    table = levels[["molecule", "state", "v", "J", "N"]].assign(**{"energy (cm-1)": levels.energy_cm + shift})
    return write("levels.csv", table.assign(uncertainty=0.01).to_csv(index=False))


def test_measured_levels_come_back_and_carry_their_neighbours_and_isotopologues():
    data = with_a_moved_state(60.0)
    before, after = (
        each.levels.query("state == '4Sigma-' and v == 0").set_index(["J", "N"])
        for each in (lines("SiH"), workbench.lines("SiH", vmax=1, jmax=6, data=data))
    )
    seen = after.index.get_level_values("J") < 4
    assert (after.energy_cm - before.energy_cm).to_numpy() == approx(60, abs=0.05)
    assert (after.standing == "predicted").tolist() == (~seen).tolist()
    assert after.error_cm[~seen].max() < 1 < 50 < before.error_cm.min()
    band = one(workbench.bands("SiD", data=data).bands, upper="4Sigma-")
    assert band["origin_cm"] - one(workbench.bands("SiD").bands, upper="4Sigma-")["origin_cm"] == approx(60, abs=10)


def test_a_measured_line_comes_back():
    header = "molecule,state,v,J,parity,lower,v_lower,J_lower,wavenumber (cm-1),uncertainty\n"
    result = lines("FH")
    line = result.lines[(result.levels.v[result.lines.upper].to_numpy() == 1) & (result.lines.lower == 0)].iloc[0]
    data = write("line.csv", f"{header}FH,X 1Sigma+,1,1,-,X 1Sigma+,0,0,{line.wavenumber_cm + 1:.3f},0.001\n")
    found = one(workbench.lines("FH", vmax=1, jmax=6, data=data).lines, upper=line.upper, lower=0)
    assert found["wavenumber_cm"] == approx(line.wavenumber_cm + 1, abs=0.01)


def test_a_level_that_no_curve_holds_is_named():
    data = write("high.csv", "molecule,state,v,J,energy (cm-1),uncertainty\nAlH,A 1Pi,9,3,29000,0.1\n")
    assert warned(workbench.predict("AlH", data=data), "1 row with a J not used", "v = 9")


def test_levels_that_would_destroy_a_shallow_well_are_given_up_and_its_lowest_stay():
    levels = workbench.lines("CH", vmax=1, jmax=10.5).levels.query("letter == 'B'")
    moved = levels.energy_cm + 0.5 - levels.v * 0.15 * levels.N * (levels.N + 1)  # as if v = 1 lay on the barrier
    table = levels[["molecule", "state", "v", "J", "parity"]].assign(**{"energy (cm-1)": moved, "uncertainty": 0.005})
    result = workbench.lines("CH", vmax=0, jmax=2, data=write("levels.csv", table.to_csv(index=False)))
    assert warned(result, "with a J not used", "v = 1")
    assert result.levels.query("letter == 'B' and v == 0").energy_cm.min() == approx(moved.min(), abs=0.2)


def test_a_table_with_only_its_header_is_not_blamed_on_a_bundled_row():
    with pytest.raises(InputError, match="It has no row below its header"):
        workbench.predict("FH", data=write("levels.csv", "molecule,state,v,J,energy (cm-1)\n"))


def test_the_exomol_files_hold_every_line():
    result = lines("OH")
    result.save_exomol("list")
    (states,), (trans,) = (list(Path("list").rglob(f"*.{kind}*")) for kind in ("states", "trans"))
    levels, pairs = (pd.read_csv(path, sep=r"\s+", header=None) for path in (states, trans))
    assert (levels[2] == 2 * (2 * levels[3] + 1)).all()  # the proton's spin doubles every weight
    energies = levels.set_index(0)[1]
    found = energies[pairs[0]].to_numpy() - energies[pairs[1]].to_numpy()
    assert np.sort(found) == approx(result.lines.wavenumber_cm.to_numpy(), abs=1e-5)
    assert len(result.to_csv().splitlines()) == len(result.lines) + 1


@pytest.mark.parametrize("columns", [{}, {2: "T0 (cm-1)", 4: "J", 8: "state", 9: "v"}])
def test_a_states_file_is_read_with_or_without_its_columns(columns):
    rows = ["1 0.0 4 0 0.001 + e X1Sigma+ 0 0 0.0 0.0", "2 3961.4 4 0 0.001 + e X1Sigma+ 1 0 0.0 0.0"]
    rows.append("3 41.111 12 1 0.001 - e X1Sigma+ 0 0 0.0 0.0")
    data = {"file": write("mine.states", "\n".join(rows)), "molecule": "FH", "columns": columns}
    recipe = {"baseline": "nevpt2-cbs", "molecules": ["FH"], "data": [data]}
    assert warned(workbench.lines("FH", recipe, vmax=1, jmax=1), "nothing else is fitted")
    depth = write("depth.csv", "molecule,state,De (eV)\nFH,X 1Sigma+,6.1\n")
    found = workbench.lines("FH", recipe | {"data": [data, depth]}, vmax=1, jmax=1).levels
    assert one(found, v=1, J=0)["energy_cm"] == approx(3961.4, abs=0.05)


def test_a_range_in_air_keeps_its_lines_and_draws_them():
    result = lines("OH", min_nm=306, max_nm=310, air=True)
    assert (1e7 / result.lines.wavenumber_cm).between(306.08, 310.1).all()
    assert "air" in result.plot().axes[0].get_xlabel()


@pytest.mark.parametrize(
    ("options", "words"), [({"jmax": 0}, "jmax cannot"), ({"T": -3}, "T cannot"), ({"fwhm": 0}, "fwhm cannot")]
)
def test_a_wrong_option_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        workbench.lines("OH", **options)


def test_a_search_puts_the_known_band_first_and_names_a_companion():
    best = workbench.bands(near=414, elements="Si,P,N").bands.iloc[0]
    assert (best.molecule, best.upper, best.lower) == ("SiH", "2Delta", "2Pi")  # Huber & Herzberg: at 413.6 nm
    assert (best.companion, round(best.companion_nm)) == ("1-0", 387)


def test_a_band_that_is_split_beyond_its_window_gives_its_sub_bands():
    found = workbench.bands("HBr+").sub_bands.query("upper_letter == 'A'")
    assert np.ptp(found.origin_cm) == approx(2651.45, abs=15)  # Huber & Herzberg's A of DBr⁺
    assert "look here" in workbench.bands("HBr+", min_nm=340, max_nm=345).to_text()
    best = workbench.bands(near=found.wavelength_nm.min(), elements="Br").bands.iloc[0]
    assert (best.upper_letter, best.lower_omega) == ("A", "3/2")


def test_a_search_includes_states_outside_the_model():
    assert "B 1Sigma+" in workbench.bands("BH", near=191).seen.upper.tolist()  # Huber & Herzberg: Te is 52335.8 cm⁻¹


def test_bands_come_by_strength_with_the_fundamental_and_a_word_on_predissociation():
    bands = workbench.bands(["CH", "OH"]).bands
    assert bands.A_s.dropna().is_monotonic_decreasing
    assert one(bands, molecule="OH", upper="2Pi", lower="2Pi")["origin_cm"] == approx(3737.76 - 2 * 84.88, abs=5)
    # W. Ubachs et al., J. Chem. Phys. 84, 3032 (1986): CH C predissociates from v = 0.
    assert one(bands, molecule="CH", upper="2Sigma+", upper_root=1, lower="2Pi", lower_root=1)["may_predissociate"]
    assert not one(bands, molecule="OH", upper="2Sigma+", lower="2Pi")["may_predissociate"]
