"""Runs the notebooks among the examples, and stores their output in them. `make notebooks` runs it."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient

WIDGET = "application/vnd.jupyter.widget-view+json"

if __name__ == "__main__":
    for path in sorted((Path(__file__).parents[1] / "examples").glob("*.ipynb")):
        notebook = nbformat.read(path, as_version=4)
        NotebookClient(notebook, record_timing=False, store_widget_state=False).execute()
        for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
            if WIDGET in output.get("data", {}):
                output.data = {"text/plain": "The sliders appear here when the notebook is run."}
        nbformat.write(notebook, path)
