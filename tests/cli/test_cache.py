"""The expected answer is always that of the same command with --no-cache."""

import os
import pickle
import subprocess
import sys

import pytest

import workbench
from tests import helpers
from workbench.api import cache, choosing, opening


@pytest.fixture(autouse=True)
def turned_on(tmp_path, monkeypatch):
    """Turns the cache on, in a folder of this test's."""
    monkeypatch.delenv("WORKBENCH_NO_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def no_fit(monkeypatch):
    """From then on, an answer must come from the file."""

    def forbid():
        choosing._atlas.cache_clear()
        monkeypatch.setattr(choosing, "analysis_of", lambda *_: pytest.fail("the atlas was not kept"))

    return forbid


def kept():
    return list(cache.path().parent.glob("*"))


def test_any_answer_from_the_kept_atlas_is_the_fresh_one(run, no_fit):
    commands = [
        "predict SbH --all",
        "predict OD CH2 --json",
        "predict SiH --model-only",
        "bands OH --vmax 1 --omega",
        "curves SiD",
        "heats CH3 NH4+ --json",
    ]
    fresh = [run(*command.split(), "--no-cache") for command in commands]
    assert not kept()
    run("heats", "PH2")
    no_fit()
    assert [run(*command.split()) for command in commands] == fresh
    assert workbench.predict("SbH").to_text(everything=True) + "\n" == fresh[0][1]
    assert kept() == [cache.path()]


def test_a_what_if_or_another_recipe_is_fitted_afresh_and_not_kept(run):
    assert run("heats", "CH3", "--exclude", "CH3")[0] == run("heats", "CH3", "--recipe", "radicals")[0] == 0
    assert not kept()


def test_a_fit_of_the_atlas_still_has_its_lmfit_result(run):
    run("heats", "CH3")
    assert workbench.fit("atlas").lmfit.success


def test_a_damaged_file_is_worked_out_again(run):
    fresh, path = run("heats", "CH3"), cache.path()
    sound = path.read_bytes()
    middle = len(sound) // 2
    for damaged in (b"", sound[:middle], sound[:middle] + bytes([sound[middle] ^ 1]) + sound[middle + 1 :]):
        path.write_bytes(damaged)
        assert cache._read(path) is None
    choosing._atlas.cache_clear()
    assert run("heats", "CH3") == fresh
    assert cache._read(path)


@pytest.mark.parametrize("named", [os.getcwd, opening.problem_of, subprocess.CompletedProcess])
def test_a_file_may_name_nothing_but_the_parts_of_a_fit(named, tmp_path):
    content = pickle.dumps(named)
    (tmp_path / "file").write_bytes(cache._checksum(content) + b"\n" + content)
    assert cache._read(tmp_path / "file") is None


def test_a_cache_that_cannot_be_written_is_passed_over(run):
    helpers.write("cache", "a file stands where the folder would be")
    assert run("heats", "CH3") == run("heats", "CH3", "--no-cache")


def test_the_fingerprint_follows_every_input(monkeypatch, tmp_path):
    assert {"atlas.yaml", "measurements.csv", "hamiltonian.py"} <= {path.name for path in cache.inputs()}
    monkeypatch.setattr(cache, "inputs", lambda: [tmp_path / "table.csv"])
    prints = set()
    for content, library in (("1.0", "1"), ("1.1", "1"), ("1.1", "2")):
        helpers.write("table.csv", content)
        monkeypatch.setattr(cache, "version", lambda _, library=library: library)
        prints.add(cache.fingerprint.__wrapped__())
    assert len(prints) == 3


def test_only_the_newest_files_stay(run):
    folder = cache.path().parent
    folder.mkdir(parents=True)
    for age, name in enumerate(["atlas-a.pickle", "atlas-b.pickle", "atlas-c.pickle", "not-ours"], 1):
        (folder / name).touch()
        os.utime(folder / name, (1000 - age, 1000 - age))
    run("heats", "CH3")
    assert {path.name for path in kept()} == {cache.path().name, "atlas-a.pickle", "atlas-b.pickle", "not-ours"}


def test_another_process_answers_from_the_file_and_imports_nothing_that_fits(run):
    fresh = run("predict", "SiH")[1]
    program = (
        "import sys\nfrom workbench.cli import app\napp(['predict', 'SiH'], standalone_mode=False)\n"
        "print({'lmfit', 'matplotlib', 'pandas'} & set(sys.modules))"
    )
    output = subprocess.run([sys.executable, "-c", program], capture_output=True, encoding="utf-8", check=True).stdout
    assert output == fresh + "set()\n"


def test_a_user_with_no_home_folder_gets_an_answer(run, monkeypatch):
    for name in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pwd.getpwuid", lambda uid: {}[uid])  # as for a user whom the system does not know
    status, printed, error = run("heats", "CH3")
    assert (status, error, os.listdir()) == (0, "", [])
    assert "149.88" in printed
