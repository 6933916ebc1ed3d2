"""Tables as they are printed, pasted or exported."""

import json

import openpyxl
import pandas as pd
import pytest
from ch_tables import CM, TE, heights, read, table
from helpers import write
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from pytest import approx

import workbench
from workbench.errors import InputError, Problems
from workbench.readers.given import given_sources
from workbench.readers.tables.curves.points import read_points

PLAIN = table("Te (cm-1)", TE.values())
FRAME = pd.DataFrame({"Molecule": "CH", "State": list(TE), "Te (cm-1)": list(TE.values())})
WEBBOOK = """Diatomic constants for 12CH
State\tTe\tωe\tωexe\tBe\tαe\tDe\tre\tTrans.\tν00
G\t[74373]\t\t\t\t\t\t\tG ← X\t74373
↳Herzberg and Johns, 1969
C 2Σ+\t31801.5\t2840.2 Z\t125.9 5\t14.603\t0.72\t[15.5E-4] 6\t1.1143\tC ↔ X V\t31778.1 Z
B 2Σ-\t(26044) 3\t[1794.9] Z\t\t[12.645]\t\t[22.2E-4]\t[1.1975]\tB ↔ X R\t25698.2 Z
A 2Δ\t23189.8 12\t2930.7 Z\t96.65\t14.934\t0.697\t15.4E-4\t1.1019\tA ↔ X V\t23217.5 Z
X 2Πr\t0 14\t2858.5 Z\t63.0\t14.457\t0.534\t14.5E-4\t1.1199
"""
LATEX = r"""\documentclass{article}
\begin{table}[ht]
\caption{Term values of CH, in cm$^{-1}$}\label{tab:ch}
\begin{tabular}{@{}llS[table-format=5.1]c@{}} \toprule
\textbf{Molecule} & \textbf{State} & \multicolumn{1}{c}{$T_\mathrm{e}$} & Ref. \\ \midrule
\multirow{4}{*}{\ce{CH}} & $X\,^2\Pi$ & 0 & \cite{hh} \\
 & A$^2\Delta$ & 23\,189.8$^a$ & Huber \& Herzberg \\[2pt]  % checked
% & a$^4\Sigma^-$ & 5844 & \\
 & $\mathrm{B}\,{}^{2}\Sigma^{-}$ &
   \num{26044} & \dots \\ \cmidrule(lr){2-3}
 & C~$^2\Sigma^+$ & $31801.5$\tnote{b} & --
\end{tabular}
\end{table}
"""
FORMS = {
    "WebBook": WEBBOOK,
    "LaTeX": LATEX,
    "bare LaTeX": PLAIN.replace(",", " & ").replace("\n", " \\\\\n"),
    "single spaces": PLAIN.replace(",", " "),
    "double spaces": PLAIN.replace(",", "  "),
    "spaces under a comment": "# Levels, by state\n# " + PLAIN.replace(",", " ") + "Source: Huber and Herzberg 1979\n",
    "printed frame": FRAME.to_string(index=False),
    "fixed width": """Molecule name   Electronic state       re     Te   Note
                                     [AA]  [cm-1]
--------------------------------------------------
CH              X ^2 Pi_r          1.1199      0   the ground state
                A ^2 Delta                23189.8
                B ^2 Sigma^-            .  26044   see  text
                a ^4 Sigma^-        1.085
                C ^2 Sigma^+       1.1143 31801.5
END
""",
    **{f"JSON {form}": FRAME.to_json(orient=form) for form in ("records", "columns", "split")},
    "JSON lines": FRAME.to_json(orient="records", lines=True),
    "JSON in a key": json.dumps({"molecule": "CH", "levels": FRAME.drop(columns="Molecule").to_dict("records")}),
    "Markdown": PLAIN.replace("CH", "**CH**").replace(",", " | "),
    "a stray byte": PLAIN.replace("Sigma", "Σ").replace("Pi", "Π").encode() + b"# M\xfcller\n",
    "molecule once": PLAIN.replace("\nCH", "\n").replace("\n,X", "\nCH,X"),
    "molecule as a heading": PLAIN.replace("Molecule,", "").replace("CH,X", "CH\nX").replace("CH,", ""),
    "blanks": PLAIN + "".join(f"CH,a 4Sigma-,{blank}\n" for blank in ("NaN", ".", "...", "#N/A", "…")),
    "thousands": PLAIN.replace("26044", '"26,044"'),
    "brackets in what is not used": table("Te (cm-1),T0 (cm-1),fit", TE.values(), [0, "[1]", "x", ""], ["y"] * 4)
    + "CH,D 2Pi,[60394],,no\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_levels(form):
    assert heights(read(FORMS[form])[0]) == TE


def test_what_is_assumed_of_a_pasted_table_is_said():
    rows, notes = read(WEBBOOK.replace("(26044) 3", "[25698.2]"))
    assert rows[1].kind == "T0"
    assert rows[1].r is None
    assert all(words in notes for words in ("in cm-1", "of 12CH", "'De' (centrifugal)", "state G", "footnote", "as T0"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Molecule State Te re unc\nCH 2Delta 2.875\n", "line 2: .* does not line up"),
        ('[{"Molecule": "CH",\n"State" "2Pi"}]', "line 2: this is not sound JSON"),
        ('[{"Molecule": "CH", "State": "2Delta", "TBE": 2.9}]', "JSON record 1: .* columns: {'TBE'"),
        (LATEX.replace("26044", "2x6"), "line 9: .* not a number"),
        (PLAIN + 'CH,X 2Pi_3/2,"27,950"\n', "ambiguous"),
    ],
)
def test_a_fault_in_any_form_has_its_place(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@given(
    st.sampled_from(["Molecule  State  Te  Note\n", '[{"State": ', "\\begin{tabular}{l}\nState & Te \\\\\n", "{"]),
    st.lists(st.sampled_from([*' \n"{}[]&%:,#0', "  ", "CH", "X 2Pi", "1.5", "eV", "\\\\", '"Te"']), max_size=20),
)
def test_any_text_in_these_forms_is_read_or_refused(start, pieces):
    problems = workbench.check({"data": write("t.txt", start + "".join(pieces)), "model": {"atom": "slater"}})
    assert all(problem.startswith("t.txt") for problem in problems)


def test_a_workbooks_formats_are_heeded():
    book, raised = openpyxl.Workbook(), InlineFont(vertAlign="superscript")
    sheet = book.active
    for row in [list(FRAME), *FRAME.values.tolist()]:
        sheet.append(row)
    sheet.merge_cells("A2:A5")
    sheet["B3"] = CellRichText("A ", TextBlock(raised, "2"), "Δ")
    sheet["C3"], sheet["C4"] = (
        CellRichText("23189.8", TextBlock(raised, "a")),
        CellRichText("26044", TextBlock(raised, "9")),
    )
    sheet.row_dimensions[3].hidden, sheet["C5"].font = True, Font(strike=True)
    book.save("t.xlsx")
    rows, notes = read(None, "t.xlsx")
    assert heights(rows) == TE
    assert "hidden or struck through (3 and 5)" in notes


CURVES = pd.DataFrame({"r": [1.0, 1.1, 1.2], "X 2Pi": [-3.0, -3.5, -3.25], "A 2Delta": [-0.25, -0.75, -0.5]})  # made up
LONG = CURVES.melt("r", var_name="state", value_name="energy")


@pytest.mark.parametrize("frame", [CURVES, LONG], ids=["wide", "long"])
@pytest.mark.parametrize(
    "form",
    [
        lambda frame: frame.to_string(index=False),
        lambda frame: "# " + frame.to_csv(index=False).replace(",", " ") + "END\n",
        lambda frame: frame.to_json(orient="records"),
        lambda frame: frame.to_latex(index=False),
    ],
    ids=["aligned", "spaces", "JSON", "LaTeX"],
)
def test_a_baseline_comes_in_every_form(frame, form):
    problems = Problems()
    points = read_points(given_sources(write("b.txt", form(frame)), problems)[0], "CH", None, problems)
    assert not problems.found
    assert {(p.r, p.state.label, p.energy) for p in points} == {(r, s[2:], e) for r, s, e in LONG.values.tolist()}


def test_a_baseline_takes_its_units_from_a_comment_and_its_states_from_the_recipe():
    write("b.txt", "# R in bohr, energies in cm-1\nR  E1  E2\n2.0  -28000  1\n")
    recipe = {"molecules": "CH", "baseline": {"file": "b.txt", "columns": {"E1": "X 2Pi", "E2": "ignore"}}}
    (state,) = workbench.fit(recipe).states.query("ground").to_dict("records")
    assert (state["state"], state["energy"], state["r"]) == ("2Pi", approx(-28000 / CM), approx(2 * 0.529177))
