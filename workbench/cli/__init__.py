"""The command line: arguments in, one call, a report out. Nothing heavy is imported until a command runs."""

import atexit
import gc
import os
import sys

from workbench.cli import molecules, fits, recipes  # noqa: F401  # isort: skip  (they add their commands, in order)
from workbench.cli.app import app, complain
from workbench.errors import FitError, InputError
from workbench.global_state import UNUSED_BY_LMFIT


def main() -> None:
    """Run the command line, and turn our errors into messages and exit statuses."""
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):  # before numpy starts threads that would only wait
        os.environ.setdefault(name, "1")
    UNUSED_BY_LMFIT.update(["matplotlib", "pandas"])  # a fifth of its time to import
    # Importing scipy and pandas makes many lasting objects. Searching them for garbage, again and again and once more
    # at exit, would take a quarter of a short run.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    try:
        app(prog_name="workbench")
    except InputError as error:
        complain(error.problems)
        sys.exit(2)
    except FitError as error:
        complain([f"the fit failed: {error}"])
        sys.exit(1)
