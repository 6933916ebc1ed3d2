"""The command line: arguments in, one call, a report out. Nothing heavy is imported until a command runs."""

import os
import sys

from workbench.cli import analysis, setup  # noqa: F401  (they add their commands to the app)
from workbench.cli.app import app, complain
from workbench.errors import FitError, InputError


def main() -> None:
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):  # before numpy starts threads that would only wait
        os.environ.setdefault(name, "1")
    try:
        app(prog_name="workbench")
    except InputError as error:
        complain(error.problems)
        sys.exit(2)
    except FitError as error:
        complain([f"the fit failed: {error}"])
        sys.exit(1)
