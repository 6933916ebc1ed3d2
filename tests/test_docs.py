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


def follow(run, name):
    """Does all that a page says, and gives what each command printed."""
    found, printed, tables = blocks(ROOT / "docs" / f"{name}.md"), {}, iter(["mine.csv", "heats.csv"])
    assert found
    for language, text in found:
        if language == "csv":
            write(next(tables), text)
        elif language == "yaml":
            assert workbench.fit(write("recipe.yaml", text)).summary["rms"] < 0.2
        elif language == "python":
            exec(text, {})
        for line in text.splitlines() if language == "sh" else []:
            status, printed[line.removeprefix("workbench ")], error = run(*shlex.split(line)[1:])
            assert status == 0, error
    return printed


@pytest.mark.parametrize(
    "name",
    ["commands", "python", "curves", "error-bars", "spin-orbit", "heats", "trends", "recipes", "shapes", "forces"],
)
def test_a_pages_examples_run(run, name):
    follow(run, name)


def test_the_tutorial_says_what_happens(run):
    printed = follow(run, "tutorial")
    assert len([line for line in printed["new --data mine.csv"].splitlines() if line and "#" not in line]) < 10
    assert "to 10 rows" in printed["fit mine.yaml"]
    assert re.search(r"Predicted states.*\n.*\n.*\nCH +a ⁴Σ⁻", printed["fit mine.yaml"])
    assert "measurement" in printed["predict mine.yaml CH --unit cm-1"]
    assert re.search(r"a ⁴Σ⁻ .* adjusted", printed["predict CH --data mine.csv"])
    assert "*" not in printed["heats CH2 CH3 --recipe radicals --data heats.csv"].split("Bond")[0]
    assert all(Path(made).exists() for made in ("result/report.html", "trends.png", "ch.pdf"))


def test_the_readme_shows_real_output(run, monkeypatch):
    monkeypatch.chdir(ROOT)
    found = blocks(ROOT / "README.md")
    assert dict(found)["yaml"] == (ROOT / "examples" / "ch.yaml").read_text()
    commands, outputs = ([text for language, text in found if language == kind] for kind in ("sh", "text"))
    assert commands
    for command, output in zip(commands, outputs, strict=True):
        printed = run(*command.split()[1:])[1].splitlines()
        assert [line for line in output.splitlines() if line not in [*printed, "…"]] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in (page.parent / target).read_text("utf-8").lower()


def test_the_citation_names_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == workbench.__version__
