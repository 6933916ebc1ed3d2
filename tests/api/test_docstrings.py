"""Every public function and class explains its parameters, and has an example that runs."""

import doctest
import inspect

import pytest

import workbench

PUBLIC = [name for name in workbench.__all__ if callable(getattr(workbench, name))]


@pytest.mark.parametrize("name", PUBLIC)
def test_its_example_runs(name):
    text = inspect.getdoc(getattr(workbench, name))
    example = doctest.DocTestParser().get_doctest(text, {"workbench": workbench}, name, None, None)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert attempted > 0
    assert failed == 0


@pytest.mark.parametrize("name", [name for name in PUBLIC if name.islower()])
def test_a_function_lists_its_parameters_and_what_it_returns(name):
    function = getattr(workbench, name)
    parameters, _, returns = inspect.getdoc(function).partition("Parameters\n----------\n")[2].partition("Returns\n")
    entries = [line.partition(" : ")[0] for line in parameters.splitlines() if line and not line.startswith(" ")]
    assert ", ".join(entries).replace("*", "").split(", ") == list(inspect.signature(function).parameters)
    assert returns
