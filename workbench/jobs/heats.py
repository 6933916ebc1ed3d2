"""`heats`: the thermochemistry of many molecules."""

from collections.abc import Sequence

from workbench.analysis.overview import Analysis
from workbench.analysis.thermochemistry import Thermochemistry
from workbench.readers.tables.levels.table import spelling
from workbench.readers.text.formulas import parse_molecule
from workbench.records.heats import HeatsRecord


def heats_record(analysis: Analysis, names: Sequence[str], recipe: str, model_only: bool) -> HeatsRecord:
    """The heats of the molecules with these `names`, or of all in the fit if none is named.

    `recipe` is only the name to show.
    """
    thermochemistry, problem = Thermochemistry(analysis.posterior(model_only)), analysis.fitted.problem
    if names:
        header = analysis.header_for([parse_molecule(name) for name in names])
    else:
        in_order = sorted(problem.species, key=lambda molecule: molecule.periodic_order)
        header, names = analysis.header(), [problem.species[each].name for each in in_order]
    rows = [row for name in dict.fromkeys(names) for row in thermochemistry.of(parse_molecule(name), spelling(name))]
    return HeatsRecord(**header, recipe=recipe, model_only=model_only, thermochemistry=rows)
