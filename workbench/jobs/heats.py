"""`heats`: the thermochemistry of many molecules."""

from collections.abc import Sequence

from workbench.analysis.overview import Analysis, without_notes_on_states
from workbench.analysis.thermochemistry import Thermochemistry
from workbench.analysis.value import stacked
from workbench.readers.tables.levels.table import spelling
from workbench.readers.text.formulas import isotopes_of, parse_molecule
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
        header, names = analysis.with_own_rows(analysis.header()), [problem.species[each].name for each in in_order]
    rows = [row for name in dict.fromkeys(names) for row in thermochemistry.of(parse_molecule(name), spelling(name))]
    return HeatsRecord(**without_notes_on_states(header), recipe=recipe, model_only=model_only, thermochemistry=rows)


def covariance_of_heats(analysis: Analysis, record: HeatsRecord) -> tuple[list[str], list[list[float]]]:
    """The molecules of a `record` that have a ΔfH(298 K), and the covariance of those heats, in eV²."""
    posterior = analysis.posterior(record.model_only)
    names = [row.molecule for row in record.thermochemistry if row.quantity == "dHf298" and row.model_value is not None]
    values = [Thermochemistry(posterior).value("dHf298", parse_molecule(name), isotopes_of(name)) for name in names]
    root = posterior.root(stacked([each for each in values if each], len(analysis.fitted.solution.x)))
    return names, (root @ root.T).tolist()
