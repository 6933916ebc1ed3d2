"""The commands, code and recipes in the docs are run as they stand."""

import re
import shlex
from pathlib import Path

import pytest
import yaml
from helpers import ROOT, write

import workbench

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "name", ["tutorial", "commands", "python", "curves", "best-values", "recipes", "shapes", "forces"]
)
def test_a_pages_examples_run(run, name):
    found = blocks(ROOT / "docs" / f"{name}.md")
    assert found
    for language, text in found:
        if language == "csv":
            write("mine.csv", text)
        elif language == "yaml":
            assert workbench.fit(write("recipe.yaml", text)).summary["rms"] < 0.2
        elif language == "python":
            exec(text, {})
        else:
            assert all(run(*shlex.split(line)[1:])[0] == 0 for line in text.splitlines())
    assert name != "tutorial" or all(Path(made).exists() for made in ("result/report.html", "trends.png", "ch.pdf"))


def test_the_readme_shows_real_output(run):
    shown = dict(reversed(blocks(ROOT / "README.md")))
    assert shown["yaml"] == (ROOT / "examples" / "ch.yaml").read_text()
    printed = run(*shown["sh"].split()[1:])[1].splitlines()
    assert [line for line in shown["text"].splitlines() if line not in [*printed, "…"]] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in (page.parent / target).read_text("utf-8").lower()


def test_the_citation_names_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == workbench.__version__
