"""Which rows of the tables take part: those of the wanted molecules, less what is excluded or replaced."""

from dataclasses import replace

from workbench.core.molecule import Molecule
from workbench.core.notes import Note
from workbench.errors import Problems, RecipeError, TableError, listed
from workbench.problem.study.rows.ground_states import with_their_states
from workbench.problem.study.rows.ion_products import to_our_limits
from workbench.problem.study.rows.repeats import one_heat_of_each_source, weighed_together
from workbench.problem.study.rows.term_centres import to_centres
from workbench.readers.recipe.document import Document
from workbench.readers.sources import Source
from workbench.readers.tables.levels.table import read_levels
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import find_molecule, parse_molecule, usual_name
from workbench.readers.text.labels import Label, parse_label
from workbench.reference.minima import has_bundled_zpe


def _is_named(label: Label, entry: Label | None) -> bool:
    """Whether an `entry` under exclude names the state with this `label`. None stands for every state."""
    if entry is None:
        return True
    is_of_its_symmetry = entry.symbol == label.symbol or (not label.symmetry and entry.letter == "X")
    return is_of_its_symmetry and entry.letter in ("", label.letter) and entry.root in (None, label.root or 1)


class Exclusions:
    """The recipe's `exclude`: a molecule, or a molecule and a state."""

    def __init__(self, document: Document, problems: Problems) -> None:
        self.entries: dict[Molecule, list[tuple[Label | None, str]]] = {}
        self.unused: dict[str, str] = {}
        for index, text in enumerate(document.recipe.exclude):
            with problems.at(document.place("exclude", index), RecipeError):
                name, _, state = text.strip().partition(" ")
                self.entries.setdefault(parse_molecule(name), []).append((parse_label(state) if state else None, text))
                self.unused[text] = document.place("exclude", index)

    def __call__(self, molecule: Molecule, label: Label) -> bool:
        matches = [text for entry, text in self.entries.get(molecule, []) if _is_named(label, entry)]
        for text in matches:
            self.unused.pop(text, None)
        return bool(matches)


def only_molecule(names: list[str]) -> str | None:
    """The one molecule among a recipe's `names`, which its tables then need not name."""
    return names[0] if len(names) == 1 and find_molecule(names[0]) else None


def _read(
    sources: list[Source],
    wanted: set[Molecule] | None,
    excluded: Exclusions,
    has_curves: bool,
    problems: Problems,
    notes: list[Note],
) -> list[Row]:
    rows: list[Row] = []
    only = only_molecule([usual_name(molecule) for molecule in wanted or ()])

    def has_zpe(row: Row) -> bool:
        return has_curves or has_bundled_zpe(row)

    def is_diatomic(molecule: Molecule) -> bool:
        return molecule.diatomic and (molecule.takes_a_baseline if has_curves else molecule.atom.is_treated)

    for source in sources:
        with problems.at(kind=TableError):
            found = read_levels(source, problems, notes, wanted, excluded, has_zpe, only, has_curves)
            rows += [row for row in found if not source.only or is_diatomic(row.molecule)]
    rows = weighed_together(one_heat_of_each_source(with_their_states(rows, notes)), notes)
    return to_centres(to_our_limits(rows, problems, notes), problems, notes)


def without_the_unusable(rows: list[Row], notes: list[Note]) -> list[Row]:
    """The `rows`, less those of unfitted molecules that no valence method has. The `notes` name these."""
    fitted = {row.molecule for row in rows if row.fitted}
    unusable = {
        row.molecule: row.name for row in rows if row.molecule not in fitted and not row.molecule.atom.is_treated
    }
    if unusable:
        text = f"Passed over the rows of {listed(unusable.values())}, which the model does not have."
        notes.append(Note("untreated-molecules", text, list(unusable)))
    return [row for row in rows if row.molecule not in unusable]


def select_rows(
    sources: list[Source],
    wanted: set[Molecule] | None,
    excluded: Exclusions,
    has_curves: bool,
    problems: Problems,
    notes: list[Note],
) -> list[Row]:
    """The rows of the `sources`, for the `wanted` molecules or for all. Those `excluded` are not to be fitted.

    A background is read whole. A model that `has_curves` needs no zpe.
    Faults go into `problems`, and remarks into `notes`.
    """
    own = _read([source for source in sources if not source.background], wanted, excluded, has_curves, problems, notes)
    background = _read([source for source in sources if source.background], None, excluded, has_curves, problems, notes)
    return own + [replace(row, background=True) for row in background]
