"""The command line, as a user meets it."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest
from helpers import RECIPES, ROOT
from papers import STEHN_LEVELS

import workbench
from workbench.report.pages.formulas import formula

COMMANDS = [
    *(f"fit {recipe}" for recipe in RECIPES),
    "predict voge-1936 CH3", "crossvalidate stehn-smooth --by molecule", "bootstrap stehn-1937 --samples 20",
    "profile stehn-1937 K", "trends stehn-1937", "trends stehn-1937 stehn-smooth voge-1936 second-row",
    "expressions CH3 --method configuration", "expressions CH4", "shape H2O", "shape CH4 --recipe voge-1936",
    "shape CHCl3 --recipe chloromethanes", "shape NH3 --method orbitals", "forces CH2", "list", "check radicals",
    "heats CH3 NH4+", "forces NH3 --on H", "trends second-row --of De", "curves FH --all",
    "predict InH", "bands InH --omega --vmax 1 --air", "trends second-row --of Te",
    "lines NH --vmax 0 --jmax 4", "bands --near 414 --elements Si", "thermo SiH4",
]  # fmt: skip


def refuse(constant):
    raise AssertionError(f"{constant} is not JSON")


def run_only_once(monkeypatch, name):
    """A command is run for its text and again for its JSON. Both may show one result of the job of this `name`."""
    job, results = getattr(workbench, name), {}

    def remembering(*arguments, **options):
        asked = repr([arguments, {key: value for key, value in options.items() if key != "progress"}])
        if asked not in results:
            results[asked] = job(*arguments, **options)
        return results[asked]

    monkeypatch.setitem(vars(workbench), name, remembering)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_fits_80_columns_of_ascii_and_gives_strict_json(run, monkeypatch, command):
    if (name := command.split()[0]) in workbench.__all__:
        run_only_once(monkeypatch, name)
    status, output, _ = run(*command.split(), encoding="ascii")
    assert status == 0
    assert max(map(len, output.splitlines())) <= 80
    assert "?" not in output
    assert "\\" not in output
    status, output, error = run(*command.split(), "--json")
    assert (status, error) == (0, "")
    assert json.loads(output, parse_constant=refuse)["format"] == 1


@pytest.mark.parametrize("unit", ["cm-1", "hartree", "kJ/mol", "kcal/mol"])
@pytest.mark.parametrize(
    "command", ["fit first-row", "fit radicals", "crossvalidate stehn-smooth", "bootstrap stehn-1937 --samples 20"]
)
def test_other_units_fit_too(run, command, unit):
    output = run(*command.split(), "--unit", unit, encoding="ascii")[1]
    assert max(map(len, output.splitlines())) <= 80
    assert f"({unit}" in output


def test_the_fit_reads_like_a_notebook(run):
    output = run("fit", "stehn-1937")[1]
    assert output.splitlines()[1].startswith("Fitted 11 parameters to 14 rows")
    assert output.index("X ²Π") < output.index("Predicted states") < output.index("⁴Σ⁻")
    assert "0.8000 ± 0.0087" in output
    assert "6452 ± 70" in run("fit", "stehn-1937", "--unit", "cm-1")[1]


def test_the_public_json_keys(run):
    record = json.loads(run("fit", "stehn-1937", "--json", "--unit", "cm-1")[1])
    assert {"molecule", "name", "value", "stderr", "status"} <= set(record["integrals"][0])
    assert {"molecule", "state", "root", "energy", "stderr", "Te", "observed", "flags"} <= set(record["states"][0])
    assert {"molecule", "state", "root", "kind", "fit", "observed", "calculated"} <= set(record["observations"][0])
    assert record["observations"][0]["observed"] == -3.59  # JSON is always in eV


def test_expressions_prints_stehns_twelve_formulas(run):
    lines = [
        line
        for line in run("expressions", "NH", "--method", "pairing", "--atom", "anchored", encoding="ascii")[
            1
        ].splitlines()
        if " = " in line
    ]
    assert len(lines) == 12
    for _, label, root, term, *coefficients in (row[:7] for row in STEHN_LEVELS if row[0] == "N"):
        stehn = {f"s2p3 {term}": 1, "K": 1} | dict(zip(["F2", "J_sigma", "J_pi"], map(int, coefficients), strict=True))
        expected = f"{'(2)' * (root == '2')}{label} E = {formula(stehn, configurations=False)}"
        expected = expected.translate(str.maketrans("²⁴\xa0", "24 "))
        assert any(" ".join(line.split()).startswith(expected) for line in lines)


def test_formulas_have_exact_coefficients():
    assert (
        workbench.expressions("CH", method="pairing", atom="anchored")
        .states.formula[0]
        .startswith("E(3P) + K + 3/2 F2 + J_sigma - 1/2 J_pi")
    )
    methane = workbench.expressions("CH4", method="pairing", atom="slater").to_latex()
    for part in (
        r"- \tfrac{13}{16} F_{0ss}",
        r"\tfrac{5}{2} J_{\sigma}",
        r"3\sqrt{3} J_{s\sigma}",
    ):  # Voge's Eqs. 20 and 21
        assert part in methane


def test_a_result_without_tables_has_empty_latex():
    assert workbench.trends("voge-resonance").to_latex() == ""


def test_a_printed_matrix_has_the_fitted_roots():
    integrals = {"K": -2, "J_s": -1.5, "J_sigma": -2.3, "J_pi": 0.7, "J_s_sigma": -1.2, "I_sp": 8, "G1": 2, "F2": 0.2}
    (entry,) = workbench.expressions("CH", atom="slater", state="2Pi").to_dict()["states"]
    matrix = [
        [sum(c * integrals.get(name, 0) for name, c in element.items()) for element in row] for row in entry["matrix"]
    ]
    states = workbench.fit({"molecules": "CH", "model": {"atom": "slater"}, "integrals": integrals}).states
    assert np.linalg.eigvalsh(matrix) == pytest.approx(list(states.query("state == '2Pi'").energy))


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("fit stehn-1973", "Did you mean stehn-1937?"),
        ("fit", "name a recipe"),
        ("fit radicals --unit joule", "not a unit"),
        ("predict radicals CH5", "not a molecule"),
        ("expressions CH --method paring", "Did you mean pairing?"),
        ("expressions CH2 --atom anchored", "no meaning"),
        ("expressions SeH2 --atom slater", "--angle"),
        ("shape CH", "no bond angle"),
        ("shape CH2 --state 2A1", "no state"),
        ("shape PbH4", "known for Pb"),
        ("shape CH2Cl2", "chloromethanes"),
        ("crossvalidate voge-resonance", "needs a fit"),
        ("profile radicals J_z", "no integral"),
        ("trends stehn-1937 --plot t.bmp", ".png"),
        ("trends stehn-1937 --plot no/t.png", "cannot be written"),
        ("predict .", "not an ordinary file"),
        ("bootstrap radicals --jobs 0", "--jobs"),
        ("forces NH3 --r nan", "angstrom"),
    ],
)
def test_bad_input_exits_with_2(run, command, words):
    status, output, error = run(*command.split())
    assert (status, output) == (2, "")
    assert words in error


def test_a_failed_fit_exits_with_1(run, monkeypatch):
    def fail(task, progress):
        raise workbench.FitError("no minimum")

    monkeypatch.setattr("workbench.analysis.fitted.solve", fail)
    assert run("fit", ROOT / "recipes" / "stehn-1937.yaml") == (1, "", "error: the fit failed: no minimum\n")


def python(*arguments, **options):
    return subprocess.run(
        [sys.executable, *arguments], env=os.environ | {"PYTHONPATH": str(ROOT)}, text=True, **options
    )


def test_help_and_version_import_nothing_heavy():
    for flag, words in (("--help", "crossvalidate"), ("--version", workbench.__version__)):
        done = python("-X", "importtime", "-m", "workbench", flag, capture_output=True)
        assert words in done.stdout
        assert not any(name in done.stderr for name in ("numpy", "pydantic", "yaml"))


def test_a_closed_pipe_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = python("-m", "workbench", "list", stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_fit_imports_pandas_and_matplotlib_only_to_use_them():
    program = (
        "import atexit, sys\nfrom workbench.cli import main\n"
        "atexit.register(lambda: print(sorted({'lmfit', 'matplotlib', 'pandas'} & set(sys.modules))))\nmain()"
    )

    def imported(*arguments):
        done = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True, check=True)
        return done.stdout.splitlines()[-1].decode()

    assert imported("fit", "stehn-1937") == "['lmfit']"
    assert imported("trends", "stehn-1937", "--plot", "trends.png") == "['lmfit', 'matplotlib']"


def test_the_same_options_mean_the_same_everywhere(run):
    assert run("predict", "CH", "--recipe", "stehn-1937") == run("predict", "stehn-1937", "CH")
    status, printed, _ = run("fit", "stehn-1937", "--latex", "--plot", "residuals.png")
    assert (status, printed.strip()) == (0, workbench.fit("stehn-1937").to_latex())
    assert os.path.getsize("residuals.png") > 1000
