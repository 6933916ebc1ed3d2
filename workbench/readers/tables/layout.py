"""What one kind of table must have, what a recipe says of its columns, and which line is its header."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from workbench.errors import InputError, listed, nearest, quoted
from workbench.readers.tables import headers
from workbench.readers.tables.headers import CONSTANTS, VALUE_FIELDS, Column, squeezed
from workbench.readers.text.typography import plain

IGNORE = "ignore"
OF_A_STATE = "of a state"  # the field of a column that the recipe gives to one state


@dataclass(frozen=True)
class Layout:
    synonyms: Mapping[str, str] = field(hash=False)
    required: tuple[str, ...]
    headerless: Callable[[list[str]], list[str] | None] = lambda cells: None  # the header that a first row implies
    by_state: bool = False  # whether a state's label may head a column
    told: tuple[tuple[str, str], ...] = ()  # the recipe's `columns`

    def _meant(self, index: int, header: str, meaning: str) -> Column | None:
        if meaning.strip().lower() == IGNORE:
            return Column(index, header, IGNORE, "", told=True)
        if self.by_state and headers.state_column(index, meaning):
            return Column(index, meaning, OF_A_STATE, "", told=True)
        found = headers.column(index, meaning, self.synonyms)
        return replace(found, header=header, told=True) if found and found.understood else None

    def columns(self, cells: list[str]) -> list[Column]:
        """The columns whose headers are known, or which the recipe explains."""
        found = {column.index: column for column in headers.columns(cells, self.synonyms)}
        for name, meaning in self.told:
            for index in _indices(name, cells):
                if column := self._meant(index, cells[index], meaning):
                    found[index] = column
        return [found[index] for index in sorted(found)]

    def missing(self, cells: list[str]) -> list[str]:
        """The required fields that a header's `cells` lack."""
        found = self.columns(cells)
        fields = {column.field for column in found}
        values = [column for column in found if column.field in VALUE_FIELDS]
        if len(values) > 1 and any(squeezed(column.header) == "level" for column in values):
            fields.add("state")  # beside Te, the column Level may hold the labels
        return [name for name in self.required if name not in fields]

    def known(self, cells: list[str]) -> int:
        """How many of a header's `cells` are wholly understood."""
        states = [cell for cell in cells[:100] if self.by_state and headers.state_column(0, cell)]
        return len({column.field for column in self.columns(cells) if column.understood}) + len(states)

    def is_header(self, cells: list[str]) -> bool:
        """Whether these `cells` are beyond doubt a header, and no title."""
        return not self.missing(cells) and self.known(cells) > 1

    def check_told(self, cells: list[str], place: str) -> None:
        """Each of the recipe's `columns` must be among a header's `cells`, which stand at `place`."""
        fields = [name for name in self.synonyms.values() if name not in (*CONSTANTS.values(), "projection")]
        for name, meaning in self.told:
            if not _indices(name, cells):
                swapped = f"Write the header first: {{{quoted(meaning)}: {name}}}." if _indices(meaning, cells) else ""
                raise InputError(
                    f"{place}: under columns, the recipe names {quoted(name)}, but no column is headed so. "
                    f"{swapped or nearest(name, filter(None, cells))}"
                )
            if not self._meant(0, name, meaning):
                raise InputError(
                    f"{place}: the recipe says that {quoted(name)} is {quoted(meaning)}, which is not understood. "
                    f"Write one of {listed([IGNORE, *fields], 'or', most=30)}; a unit may follow, as in energy (eV)."
                )


def _indices(name: str, cells: list[str]) -> list[int]:
    """Where the columns are that a recipe calls `name`: by their header as it is, in any case, or by their number."""
    exact = [index for index, cell in enumerate(cells) if plain(cell) == plain(name)]
    alike = [index for index, cell in enumerate(cells) if squeezed(name) and squeezed(cell) == squeezed(name)]
    numbered = [index for index in range(len(cells)) if str(index + 1) == name]
    return exact or alike or numbered


def lacking(place: str, missing: list[str], cells: list[str]) -> InputError:
    """The error for a header at `place` whose `cells` lack the `missing` fields."""
    return InputError(
        f"{place}: the table has no {listed(map(str.capitalize, missing))} column (the header reads "
        f"{quoted(', '.join(cells))}). Name the columns in a header, or export the table again with them, or say in "
        f"the recipe which is which, as in {{file: …, columns: {{HEADER: {missing[0]}}}}}."
    )
