"""Small tables of CH. Its constants are Huber & Herzberg's, as in the bundled data; uncertainties are made up."""

from helpers import write

from workbench.errors import Problems
from workbench.readers.given import given_sources
from workbench.readers.tables.levels.table import read_levels

CM = 8065.543937  # in an eV, by CODATA 2018
TE = {"X 2Pi": 0, "A 2Delta": 23189.8, "B 2Sigma-": 26044, "C 2Sigma+": 31801.5}


def table(header, *columns, end=""):
    """The four states of CH, and further columns."""
    rows = [",".join(["CH", state, *map(str, cells)]) for state, *cells in zip(TE, *columns, strict=True)]
    return "\n".join([f"Molecule,State,{header}", *rows, end])


def read(content, name="t.csv"):
    """The rows and the notes. With no content, the file is already there."""
    problems, notes = Problems(), []
    if content is not None:
        write(name.rpartition("=")[2], content)
    rows = read_levels(given_sources(name, problems)[0], problems, notes)
    problems.raise_any()
    return rows, " ".join(note.text for note in notes)


def heights(rows):
    return {str(row.label): round(row.value * CM, 1) for row in rows if row.fitted and str(row.molecule) == "CH"}
