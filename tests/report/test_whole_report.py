"""The report of a result folder, in a real browser."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from helpers import levels, stehn_recipe, write

import workbench

NASTY = r"<script>document.title='run'</script> costs $5 \frac{ or $6 & 100% [b]_"
PROBE = """<iframe src="out/report.html" width="WIDTH" onload="
const page = this.contentDocument, all = selector => [...page.querySelectorAll(selector)];
document.body.textContent = JSON.stringify({
    title: page.querySelector('h1').textContent, scripts: all('script').length, text: page.body.innerText,
    widths: all('img').map(image => image.naturalWidth), overflow: page.documentElement.scrollWidth > WIDTH,
    cells: all('nav a').map(link => page.getElementById(link.hash.slice(1))?.innerText ?? ''),
    outside: all('[src], [href]').filter(item => !/^(data:|#)/.test(item.src || item.getAttribute('href'))).length
})"></iframe>"""


@pytest.fixture
def browse(tmp_path):
    browser = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not browser and not os.environ.get("REQUIRE_BROWSER"):
        pytest.skip("Chromium is not installed")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking "
    flags += "disable-component-update disable-sync allow-file-access-from-files"
    command = [browser, *(f"--{flag}" for flag in flags.split()), f"--user-data-dir={tmp_path / 'profile'}"]
    command += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)

    def browse(option, name):
        arguments = [*command, option, (tmp_path / name).as_uri()]
        return subprocess.run(arguments, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout

    return browse


def seen(browse, width):
    dom = browse("--dump-dom", write("probe.html", PROBE.replace("WIDTH", str(width))))
    page = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))
    assert page["scripts"] == page["outside"] == 0
    assert not page["overflow"]
    assert all(page["widths"])
    return page


def test_the_report_of_a_few_molecules(browse, tmp_path):
    table = levels("CH", "NH", dataset="stehn-1937").assign(source=NASTY)
    workbench.fit(stehn_recipe(title=NASTY, note="<img src=x>"), data=table).save("out")
    page = seen(browse, 900)
    assert page["title"] == NASTY
    assert len(page["widths"]) == 5
    assert "<img src=x>" in page["text"]
    order = ["Fitted 6", "Predicted states", "Observed − calculated", "Formulas", "Sources of the data", "References"]
    assert sorted(order, key=page["text"].index) == order
    assert "<i>J</i><sub>σ</sub>" in Path("out/report.html").read_text(encoding="utf-8")
    figures = sorted(path.name for path in Path("out/figures").glob("levels-CH.*"))
    assert figures == ["levels-CH.png", "levels-CH.svg"]
    browse(f"--print-to-pdf={tmp_path / 'report.pdf'}", "out/report.html")
    assert 2 <= len(re.findall(rb"/Type /Page\b", Path("report.pdf").read_bytes())) <= 9


def test_the_atlas_on_a_desk_and_on_a_phone(browse):
    result, steps = workbench.fit("atlas"), []
    result.save("out", progress=lambda done, total: steps.append(done / total))
    assert steps[-1] == 1
    assert len(steps) > 44  # a figure for each molecule that has curves
    assert Path("out/report.html").stat().st_size < 10e6
    for width in (1200, 360):
        cells = seen(browse, width)["cells"]
        assert len(cells) == len(result.molecules)
        assert all("Bound states" in text or "Thermochemistry" in text for text in cells)
    assert "0–0 bands" in next(text for text in cells if text.split()[0] == "SiH")
    bib = Path("out/references.bib").read_text()
    keys = re.findall(r"^@\w+\{(.*),$", bib, re.MULTILINE)
    assert {"stehn1937", "moffitt1951", "huber1979"} <= set(keys)
    assert len(set(keys)) == len(keys)
    assert bib.count("{") == bib.count("}")
