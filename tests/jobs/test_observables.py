"""`trends --of`, and the one line of a shared integral."""

import pytest
from helpers import one
from pytest import approx

import workbench
from workbench.report.figures.style import image

RECIPE = {"baseline": "nevpt2", "data": "p-block", "molecules": ["BH", "AlH", "NH", "PH"], "integrals": {"dK": "free"}}


def test_it_gives_what_predict_gives():
    result, answer = workbench.trends(RECIPE, of="D0"), workbench.predict(RECIPE, "NH")
    row = one(result.values, molecule="NH")
    assert row["measured"]
    assert row["value"] == approx(one(answer.thresholds, kind="D0")["energy"])
    assert "group 15" in result.to_text()
    assert b"period 3" in image(result.plot(), "svg")
    row = one(workbench.trends(RECIPE, of="1Sigma+").values, molecule="NH")
    assert row["value"] == approx(one(answer.states, letter="b")["Te"])


def test_the_gap_is_positive_where_the_triplet_is_lower():
    gaps = workbench.trends(RECIPE, of="singlet-triplet").values.set_index("molecule")
    assert gaps.value["NH"] > 0 > gaps.value["BH"]
    assert not gaps.measured["BH"]


@pytest.mark.parametrize(
    ("of", "words"), [("singlet-tripplet", "Did you mean singlet-triplet"), ("5Pi", "gives no 5Pi")]
)
def test_an_unknown_quantity(of, words):
    with pytest.raises(workbench.InputError, match=words):
        workbench.trends(RECIPE, of=of)


def test_a_shared_integral_has_one_line():
    assert [line.split()[0] for line in workbench.trends("atlas").to_text().splitlines() if "dJ_pi" in line] == [
        "dJ_pi"
    ]
