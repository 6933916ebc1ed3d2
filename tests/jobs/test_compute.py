"""The command `compute`, in a small basis."""

import sys
import threading
from pathlib import Path

import joblib
import pandas as pd
import pytest
from helpers import ROOT, warned, write

import workbench
from workbench.ab_initio import pieces
from workbench.ab_initio.minima import coupled_cluster
from workbench.parallel import as_they_finish

QUICK = {"out": "t.csv", "method": "ccsd-t", "basis": "6-31g"}


def table():
    return pd.read_csv("t.csv", comment="#")


@pytest.fixture
def attempted(monkeypatch):
    """The pieces that are taken up, in order."""
    keys, attempt = [], pieces.attempt

    def noting(piece):
        keys.append(piece.key)
        return attempt(piece)

    monkeypatch.setattr(pieces, "attempt", noting)
    return keys


def test_a_stopped_run_loses_no_finished_piece(attempted):
    def stop_within_oh(done, total):
        if attempted[-1] == ("OH", "ccsd-t/6-31g 2Pi"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        workbench.compute("FH", "OH", **QUICK, progress=stop_within_oh)
    assert set(table().molecule) == {"H", "F", "FH"}
    with open("t.parts.jsonl", "a") as file:
        file.write('{"species": "OH", "pie')  # as a power cut would leave it
    attempted.clear()
    result = workbench.compute("FH", "OH", **QUICK)
    assert attempted == [("OH", "ccsd-t/6-31g 2Sigma+")]
    assert result.molecules.resumed.tolist() == [True, False]
    assert len(pieces.read(Path("t.parts.jsonl"))) == 6
    assert workbench.fit({"baseline": "t.csv", "molecules": ["FH", "OH"]}).states.query("ground").energy.max() < 0


def test_a_failure_is_reported_and_the_rest_go_on(monkeypatch):
    minimum = coupled_cluster.minimum

    def failing(molecule, state, basis):
        if str(molecule) == "OH":
            raise MemoryError("out of memory")
        return minimum(molecule, state, basis)

    monkeypatch.setattr(coupled_cluster, "minimum", failing)
    result = workbench.compute("OH", "FH", **QUICK)
    assert warned(result, "OH could not be computed", "out of memory")
    assert result.molecules.points.tolist() == [0, 1]
    assert set(table().molecule) == {"H", "F", "FH"}


def test_a_piece_does_not_wait_behind_a_slow_one():
    released = threading.Event()

    def work(name):
        return name if name == "quick" or released.wait(20) else "never released"

    with joblib.parallel_config(backend="threading"):
        results = as_they_finish(work, ["slow", "quick"], jobs=2)
        first = next(results)
        released.set()
        assert [first, *results] == ["quick", "slow"]


def test_a_basis_is_the_same_in_any_case_and_with_its_pp(attempted):
    workbench.compute("Br", **QUICK | {"basis": "cc-pVDZ-PP"})
    assert workbench.compute("Br", **QUICK | {"basis": "cc-pvdz"}).molecules.resumed.all()
    assert [species for species, _ in attempted] == ["H", "Br"]
    with pytest.raises(workbench.InputError, match="its basis is cc-pvdz, not cc-pVTZ"):
        workbench.compute("Br", **QUICK | {"basis": "cc-pVTZ"})


def test_a_table_of_version_0_2_0_is_added_to():
    workbench.compute("F", **QUICK)
    old = Path("t.csv").read_text().replace(",doubtful\n", "\n").replace(",\n", "\n")
    write("t.csv", old)
    Path("t.parts.jsonl").unlink()
    workbench.compute("FH", **QUICK)
    assert table().molecule.tolist() == ["H", "F", "FH"]


def test_the_time_left_is_told(run, monkeypatch):
    monkeypatch.setattr(sys.modules["workbench.cli.app"], "QUIET_SECONDS", 0)
    error = run("compute", "F", "--method", "ccsd-t", "--basis", "6-31g", "--out", "t.csv")[2]
    assert error.splitlines()[-1] == "Computing: 100% done, about 0 s left"


def test_another_file_is_left_as_it_is(run):
    status, _, error = run("compute", "OH", "--out", write("mine.csv", "my levels\n"))
    assert (status, Path("mine.csv").read_text()) == (2, "my levels\n")
    assert "Choose another file" in error


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["CH2Cl2"], "hydrides"),
        (["CH2", "--method", "nevpt2"], "ccsd-t"),
        (["CH", "--basis", "none"], "no basis"),
        (["OH", "--basis", "ccecp-cc-pvdz"], "made for a pseudopotential"),
        (["HCl", "--basis", "lanl2dz", "--method", "ccsd-t"], "no functions for the core of Cl"),
        (["CH", "--method", "nevpt2-cbs", "--basis", "cc-pVDZ"], "its own bases"),
        (["NH4", "--method", "ccsd-t-cbs"], "at most an octet"),
        (["Ne"], "2 to 7 valence electrons"),
    ],
)
def test_what_cannot_be_computed_is_refused_at_once(run, arguments, words):
    status, _, error = run("compute", *arguments, "--out", "t.csv")
    assert status == 2
    assert words in error
    assert not Path("t.csv").exists()


def test_without_pyscf_it_says_how_to_install_it(run, monkeypatch):
    monkeypatch.setattr("workbench.jobs.compute.find_spec", lambda name: None)
    assert 'pip install ".[compute]"' in run("compute", "CH", "--out", "t.csv")[2]


def test_the_bundled_curves_and_moments_are_what_their_pieces_give():
    parts = ROOT / "benchmarks" / "parts"
    write("t.parts.jsonl", "".join((parts / f"{name}.parts.jsonl").read_text() for name in ("nevpt2", "nevpt2-cbs")))
    for name in ("OH", "GaH"):  # the second run adds to both tables
        result = workbench.compute(name, out="t.csv", method="nevpt2-cbs")
    assert "t.moments.csv" in result.to_text()
    for suffix in (".csv", ".moments.csv"):
        ours = pd.read_csv(f"t{suffix}", comment="#")
        bundled = pd.read_csv(ROOT / "datasets" / f"nevpt2-cbs{suffix}", comment="#")
        own = bundled[bundled.molecule.isin(ours.molecule)]
        assert {"OH", "GaH"} <= set(ours.molecule)
        pd.testing.assert_frame_equal(ours, own.reset_index(drop=True), check_dtype=False, atol=2e-4, rtol=0)
    assert workbench.predict({"baseline": "t.csv"}, "OH").states.dipole_D.notna().all()
