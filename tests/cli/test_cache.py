"""The expected answer is always that of the same command with --no-cache."""

import json
import os
import subprocess
import sys
from itertools import islice

import pytest

import workbench
from tests import helpers
from workbench.cli.cache import fill, questions, store
from workbench.cli.cache.questions import FILLED, Question
from workbench.records.lossless import pack, unpack


@pytest.fixture(autouse=True)
def fillings(tmp_path, monkeypatch):
    """Turns the cache on, in a folder of this test's. Lists each time that it would have begun to fill itself."""
    started = []
    monkeypatch.delenv("WORKBENCH_NO_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(questions, "start_filling", lambda: started.append(True))
    return started


@pytest.fixture
def no_fit(monkeypatch):
    return lambda: monkeypatch.setattr(Question, "work_out", lambda _: pytest.fail("the answer was not kept"))


def kept():
    return sorted(store.folder().glob("*.jsonl"))


@pytest.mark.parametrize("command", ["predict SbH", "predict OD CH2", "bands OH --vmax 1 --air", "heats CH3 NH4+"])
def test_a_kept_answer_is_the_fresh_one_in_every_form(run, no_fit, command):
    forms = [[], ["--json"]] + ([] if command.startswith("bands") else [["--unit", "kcal/mol"]])
    fresh = [run(*command.split(), *form, "--no-cache") for form in forms]
    assert not store.folder().exists()
    assert run(*command.split()) == fresh[0]
    no_fit()
    assert [run(*command.split(), *form) for form in forms] == fresh


def test_a_record_comes_back_with_the_fields_of_its_notes():
    record = helpers.predict("SbH")._record
    again = unpack(json.loads(json.dumps(pack(record))))
    assert again == record
    assert any(note.about for note in record.warnings)
    assert [(note.code, note.about) for note in again.warnings] == [(note.code, note.about) for note in record.warnings]


@pytest.mark.parametrize("name", ["os:system", "workbench.core.notes:merged", "workbench.cli.cache.questions:Question"])
def test_nothing_but_a_record_is_built(name):
    with pytest.raises(ValueError, match="no part of a record"):
        unpack({name: {}})


@pytest.mark.parametrize("option", [["--model-only"], ["--max-nm", "0"], ["--vmax", "1"], ["--omega"]])
def test_an_option_makes_another_question(run, option):
    plain = run("bands", "OH")
    assert run("bands", "OH", *option) == run("bands", "OH", *option, "--no-cache") != plain


def test_a_what_if_or_a_recipe_is_fitted_afresh_and_not_kept(run):
    plain = run("heats", "CH3")
    assert run("heats", "CH3", "--exclude", "CH3")[1] not in ("", plain[1])
    assert run("heats", "CH3", "--recipe", "radicals")[1] not in ("", plain[1])
    assert len(kept()) == 1


def test_a_file_named_like_a_molecule_comes_before_the_cache(run):
    run("predict", "CH3")
    helpers.write("CH3", (helpers.ROOT / "recipes" / "stehn-1937.yaml").read_bytes())
    assert run("predict", "CH3")[1] == run("predict", "stehn-1937")[1]


DAMAGE = {
    "emptied": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "a digit changed": lambda content: content.replace(b'"value":1.', b'"value":2.'),
    "not text": lambda content: b"\x80\x04\xff" * 50,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_answer_is_worked_out_again(run, damage):
    fresh = run("heats", "CH3")
    (path,) = kept()
    sound = path.read_bytes()
    assert DAMAGE[damage](sound) != sound
    path.write_bytes(DAMAGE[damage](sound))
    assert run("heats", "CH3") == fresh
    assert path.read_bytes() == sound


def test_a_sound_answer_in_the_place_of_another_is_not_taken(run):
    fresh = [run("heats", name) for name in ("CH3", "NH2")]
    first, second = kept()
    first.write_bytes(second.read_bytes())
    assert [run("heats", name) for name in ("CH3", "NH2")] == fresh


def test_a_cache_that_cannot_be_written_is_passed_over(run, fillings):
    helpers.write("cache", "a file stands where the folder would be")
    assert run("heats", "CH3") == run("heats", "CH3", "--no-cache")
    assert not fillings


def test_the_fingerprint_follows_every_input(monkeypatch, tmp_path):
    assert {"atlas.yaml", "p-block.csv", "ccsd-t-cbs.csv", "hamiltonian.py"} <= {path.name for path in store.inputs()}
    monkeypatch.setattr(store, "inputs", lambda: [tmp_path / "table.csv"])
    prints = set()
    for content, library in (("1.0", "1"), ("1.1", "1"), ("1.1", "2")):
        helpers.write("table.csv", content)
        monkeypatch.setattr(store, "version", lambda _, library=library: library)
        prints.add(store.fingerprint.__wrapped__())
    assert len(prints) == 3


def test_only_the_newest_folders_stay(run):
    root = store.folder().parent
    for age, name in enumerate(["answers-a", "answers-b", "answers-c", "not-ours"], 1):
        (root / name).mkdir(parents=True)
        os.utime(root / name, (1000 - age, 1000 - age))
    run("heats", "CH3")
    assert {path.name for path in root.iterdir()} == {store.folder().name, "answers-a", "answers-b", "not-ours"}


def test_filling_keeps_the_usual_answers_and_is_not_begun_again(run, no_fit, fillings, monkeypatch):
    usual = list(fill.usual_questions())
    assert all(
        Question(job, (name,)) in usual for job, name in [("predict", "H2O"), ("bands", "IH+"), ("heats", "SnH3-")]
    )
    monkeypatch.setattr(fill, "usual_questions", lambda: islice(usual, 3))
    run("heats", "CH3")
    assert len(fillings) == 1
    fill.fill()
    assert store.read(FILLED)
    run("heats", "NH2")
    assert len(fillings) == 1
    no_fit()
    for question in usual[:3]:
        command = question.job, *question.molecules
        assert run(*command) == run(*command, "--no-cache")


def test_a_kept_answer_imports_nothing_that_fits(run):
    run("predict", "SiH")
    program = (
        "import sys\nfrom workbench.cli import app\napp(['predict', 'SiH'], standalone_mode=False)\n"
        "print({'lmfit', 'matplotlib', 'pandas', 'scipy.optimize'} & set(sys.modules))"
    )
    output = subprocess.run([sys.executable, "-c", program], capture_output=True, encoding="utf-8", check=True).stdout
    assert output == workbench.predict("SiH").to_text() + "\nset()\n"


def test_a_user_with_no_home_folder_gets_an_answer(run, monkeypatch, fillings):
    for name in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pwd.getpwuid", lambda uid: {}[uid])  # as for a user whom the system does not know
    status, printed, error = run("heats", "CH3")
    assert (status, error, fillings, os.listdir()) == (0, "", [], [])
    assert "149.88" in printed
