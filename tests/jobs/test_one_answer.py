"""Every command gives the same value, error and standing, and a new row can only add to what is known."""

import csv
import io
import random

import pytest
from helpers import bands, fit, one, predict, write
from pytest import approx

import workbench
from workbench.api.molecule_reports import molecule_reports
from workbench.readers.text.units import IN_EV

CM, KJ = IN_EV["cm-1"], IN_EV["kJ/mol"]
SAME = {"rel": 1e-6, "abs": 1e-9}


def told(row, value="value", error="error"):
    return approx(row[value], **SAME), approx(row[error], **SAME), row["standing"]


def rows_of(result, table):
    return result.to_dict()[table]


def test_heats_trends_and_the_csv_agree_with_predict():
    heats = workbench.heats()
    table = {(row["molecule"], row["quantity"]): row for row in rows_of(heats, "thermochemistry")}
    names = list(dict.fromkeys(name for name, _ in table))
    assert len(names) == 156
    for name in names:
        answer = predict("atlas", name)
        for row in rows_of(answer, "thermochemistry"):
            assert told(row) == told(table[name, row["quantity"]]), (name, row["quantity"])
        for row in rows_of(answer, "thresholds"):
            if same := table.get((name, {"D0": "BDE0", "ionization": "IE"}[row["kind"]])):
                assert told(row, "energy", "prediction_error") == told(same), (name, row["kind"])
    for quantity in ("dHf298", "BDE0", "IE", "zpe"):
        for row in rows_of(workbench.trends("atlas", of=quantity), "values"):
            assert told(row) == told(table[row["molecule"], quantity])
    for line in csv.DictReader(io.StringIO(heats.to_csv())):
        row, unit = table[line["molecule"], line["quantity"]], IN_EV[line["unit"]]
        assert (float(line["value"]), line["standing"]) == (approx(row["value"] / unit, abs=1e-3), row["standing"])


def test_bands_curves_trends_and_the_report_agree_with_predict():
    reports = {part.answer.molecules[0].molecule: part for part in molecule_reports(fit("atlas")._analysis)}
    lowest = {row["molecule"]: row for row in rows_of(workbench.trends("atlas", of="Te"), "values")}
    assert sum(bool(part.curves) for part in reports.values()) == 44
    for name, part in reports.items():
        answer = predict("atlas", name)._record
        assert (part.answer.states, part.answer.thermochemistry) == (answer.states, answer.thermochemistry)
        states = {(row.state, row.root): row for row in answer.states}
        for band in part.bands.bands if part.bands else []:
            upper = states[band.upper, band.upper_root]
            if states[band.lower, band.lower_root].ground and upper.T0 is not None and not band.v_upper:
                assert (band.origin, band.prediction_error) == approx((upper.T0, upper.T0_prediction_error)), name
                assert band.measured == upper.measured
        for curve in part.curves.curves if part.curves else []:
            state = states[curve.state, curve.root]
            assert (curve.bound, curve.measured) == (state.bound, state.measured), (name, curve.state)
        if trend := lowest.get(name):
            state = next(row for row in answer.states if row.state == trend["state"] and not row.ground)
            assert told(trend) == (state.Te, state.Te_prediction_error, state.standing)


def known(result):
    """Each error of an answer, by its quantity."""
    errors = {(row["molecule"], row["quantity"]): row["error"] for row in rows_of(result, "thermochemistry")}
    for row in rows_of(result, "states"):
        for key in ("Te_prediction_error", "T0_prediction_error", "r_error", "omega_e_error_cm"):
            errors[row["molecule"], row["state"], row["root"], key] = row[key]
    return {key: error for key, error in errors.items() if error}


@pytest.mark.parametrize(("seed", "names"), [(1, ("SiH", "SiH+", "SiH2")), (2, ("GeH", "GeH3", "GeH2"))])
def test_consistent_new_rows_remove_nothing_and_widen_nothing_in_any_order(seed, names):
    before, rng = predict(*names), random.Random(seed)
    unknown = before.thermochemistry.query("not measured and quantity != 'zpe'")
    heats = [(row.molecule, "", row.quantity, row.value, row.error) for row in unknown.itertuples()]
    unknown = before.states.query("bound == True and root == 1 and Te > 0 and not measured")
    levels = [(row.molecule, row.state, "Te", row.Te, row.Te_prediction_error) for row in unknown.itertuples()]
    lines = [
        f"{name},{state},{kind},{value + 0.2 * error * rng.gauss(0, 1)},{error * rng.uniform(0.1, 1)},eV\n"
        for name, state, kind, value, error in rng.sample(heats, 2) + rng.sample(levels, 2)
    ]
    header = "molecule,state,kind,value,uncertainty,unit\n"
    after, reversed_ = (
        known(workbench.predict(*names, data=write("t.csv", header + "".join(each)))) for each in (lines, lines[::-1])
    )
    assert after == approx(reversed_, rel=1e-4)
    assert after.keys() == known(before).keys()
    # The curves are linearized about a slightly different mean, which changes an error by up to a hundredth.
    assert [key for key, error in known(before).items() if after[key] > 1.01 * error] == []
    assert sum(after[key] < 0.9 * error for key, error in known(before).items()) >= 4


def test_a_what_if_on_another_element_changes_next_to_nothing():
    before, after = known(predict("SiH")), known(workbench.predict("SiH", exclude=["OH A 2Sigma+"]))
    assert after == approx(before, rel=0.1)  # the row had a share in the estimate of the variances


def test_a_users_electron_affinity_counts_in_predict_and_in_heats():
    table = write("t.csv", "molecule,EA (eV),uncertainty\nSiH,1.2800,0.0002\n")
    for result in (workbench.predict("SiH", data=table), workbench.heats("SiH", data=table)):
        assert one(result.thermochemistry, quantity="EA")["value"] == approx(1.28, abs=2e-4)


@pytest.mark.parametrize(("name", "quantity", "theirs"), [("SnH", "BDE0", 259.5), ("AlH", "BDE0", 284.5)])
def test_a_value_that_the_model_has_moved_is_adjusted_and_shows_its_source(name, quantity, theirs):
    row = one(predict(name).thermochemistry, quantity=quantity)  # `theirs` is from Luo 2007, in kJ/mol
    assert (row["standing"], row["source_value"] / KJ) == ("adjusted", approx(theirs, abs=0.1))
    assert f"adjusted ({theirs})" in predict(name).to_text()


def test_the_isotopologue_that_was_measured_is_the_better_known():
    errors = [one(bands(name).bands, upper_letter="A", lower_letter="X")["prediction_error"] for name in ("AsD", "AsH")]
    assert errors[0] < errors[1]


@pytest.mark.parametrize("name", ["GeH", "SeH", "SiH", "OH", "NH", "NH+"])
def test_the_sign_of_a_is_the_order_of_the_components(name):
    answer = predict(name)
    for state in answer.states.dropna(subset="A_cm").query("abs(A_cm) > 1").to_dict("records"):
        own = answer.omega_levels.query(f"state == '{state['state']}' and root == {state['root']}").sort_values("Te")
        assert own.omega.iloc[0].rstrip("+-") == next(iter(state["components_cm"]))


def test_each_error_is_explained():
    answer = predict("SiH")
    row = one(answer.states, state="4Sigma-")
    assert sum(part**2 for part in row["error_budget"].values()) == approx(row["Te_prediction_error"] ** 2, rel=1e-3)
    assert "What each error is made of" in answer.to_text(everything=True)


def test_a_deuteride_of_a_well_that_had_a_shoulder_scales_with_its_mass():
    ours, heavy = (one(predict(name).states, letter="a") for name in ("InH", "InD"))
    assert ours["alpha_e_cm"] > 0
    assert heavy["omega_e_cm"] / ours["omega_e_cm"] == approx(0.7105, rel=0.015)  # √(μ/μ′), with AME2020's masses
