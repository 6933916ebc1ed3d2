import gc
import importlib
import io
import math
import os
import sys

import pytest
from hypothesis import settings

from workbench.cli import main

os.environ.setdefault("OMP_NUM_THREADS", "1")  # as the command line does: the matrices are small
os.environ["WORKBENCH_NO_CACHE"] = "1"  # only the tests of the cache turn it on, in a folder of their own
gc.set_threshold(1_000_000)  # likewise: a fit makes many small objects, and few cycles
settings.register_profile("seeded", derandomize=True, max_examples=200, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The whole report is the longest test. If it came last, the other workers would wait for it."""
    items.sort(key=lambda item: item.path.name != "test_whole_report.py")


def pytest_collection_finish():
    gc.freeze()  # what has been imported stays, so no later collection need search it


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("LC_ALL", raising=False)


@pytest.fixture
def no_figures(monkeypatch):
    """For a test of a result folder's numbers. Drawing is nine tenths of saving, and has its own tests."""
    monkeypatch.setattr("workbench.report.exports.folder.contents.all_figures", lambda *_: [])


@pytest.fixture
def run(monkeypatch):
    """Runs the command line in this process, and gives its exit status, output and error output."""
    # Lines of progress come after some seconds, and no test may depend on the machine's speed.
    monkeypatch.setattr(importlib.import_module("workbench.cli.app"), "QUIET_SECONDS", math.inf)

    def run(*arguments, encoding="utf-8"):
        out, err = (io.TextIOWrapper(io.BytesIO(), encoding, write_through=True) for _ in range(2))
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as stop:
            for name, value in {"argv": ["workbench", *map(str, arguments)], "stdout": out, "stderr": err}.items():
                patch.setattr(sys, name, value)
            main()
        return stop.value.code, out.buffer.getvalue().decode(encoding), err.buffer.getvalue().decode(encoding)

    return run
