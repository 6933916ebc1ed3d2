"""The fitter that knows of molecules, until the jobs use the one on arrays."""
