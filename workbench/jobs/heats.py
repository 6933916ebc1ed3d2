"""`heats`: the thermochemistry of many molecules."""

from collections.abc import Sequence

from workbench.analysis.overview import Analysis
from workbench.analysis.thermochemistry import Thermochemistry
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.readers.tables.levels.table import spelling
from workbench.readers.text.formulas import isotopes_of, parse_molecule, usual_name
from workbench.records.heats import HeatRow, HeatsRecord


def heat_rows(thermochemistry: Thermochemistry, name: str) -> list[HeatRow]:
    """The heats and affinities of the molecule with this `name`.

    Those of a deuteride are its parent's, and bear the parent's name.
    """
    molecule = parse_molecule(name)
    return thermochemistry.of(
        molecule, spelling(name) if isotopes_of(name).has_light_hydrogen else usual_name(molecule)
    )


def of_the_parents(names: Sequence[str]) -> list[Note]:
    """A warning, if any of these `names` is that of a deuteride."""
    heavy = {spelling(name): parse_molecule(name) for name in names if not isotopes_of(name).has_light_hydrogen}
    parents = listed(map(usual_name, heavy.values()))
    text = (
        f"{listed(heavy)}: the heats, bond energies and affinities are those of {parents}. The heavier hydrogen would "
        f"lower the zero-point energy, and so change each."
    )
    return [Note("of-the-parent", text, list(heavy.values()))] if heavy else []


def heats_record(analysis: Analysis, names: Sequence[str], recipe: str, model_only: bool) -> HeatsRecord:
    """The heats of the molecules with these `names`, or of all in the fit if none is named.

    `recipe` is only the name to show.
    """
    thermochemistry, problem = Thermochemistry(analysis.posterior(model_only)), analysis.fitted.problem
    if names:
        header = analysis.header_for([parse_molecule(name) for name in names], of_the_parents(names))
    else:
        in_order = sorted(problem.species, key=lambda molecule: molecule.periodic_order)
        header, names = analysis.header(), [problem.species[each].name for each in in_order]
    rows = [row for name in dict.fromkeys(names) for row in heat_rows(thermochemistry, name)]
    return HeatsRecord(**header, recipe=recipe, model_only=model_only, thermochemistry=rows)
