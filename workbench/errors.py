"""The exceptions that the workbench raises on purpose, and the wording they share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import SequenceMatcher, get_close_matches
from typing import Any

NEAR = 0.6  # difflib's likeness of two names: at 0.5, Water is near TeH


class WorkbenchError(Exception):
    """The base of every error that the workbench raises on purpose.

    Examples
    --------
    >>> try:
    ...     workbench.fit("no-such-recipe")
    ... except workbench.WorkbenchError as error:
    ...     print(type(error).__name__)
    RecipeError
    """


class InputError(WorkbenchError, ValueError):
    """Bad input.

    Parameters
    ----------
    *problems : str
        One message for each fault: its place, its cause and its remedy. They are kept as the list `problems`.

    Examples
    --------
    >>> workbench.predict("FeH")
    Traceback (most recent call last):
    workbench.errors.InputError: FeH is beyond the model: ...
    """

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = list(problems)

    def __str__(self) -> str:
        return "\n".join(self.problems)


class RecipeError(InputError):
    """A fault in a recipe. It has the `problems` of any InputError.

    Examples
    --------
    >>> workbench.fit({"molecule": "CH"})
    Traceback (most recent call last):
    workbench.errors.RecipeError: the recipe: 'molecule' is an unknown key here. ...
    """


class TableError(InputError):
    """A fault in a table. It has the `problems` of any InputError.

    Examples
    --------
    >>> workbench.fit("stehn-1937", data="missing.csv")
    Traceback (most recent call last):
    workbench.errors.TableError: missing.csv is neither a file nor ...
    """


class ModelError(InputError):
    """A molecule, geometry and model that have no meaning together. It has the `problems` of any InputError.

    Examples
    --------
    >>> workbench.Centre("Fe", (0, 0, 0))
    Traceback (most recent call last):
    workbench.errors.ModelError: forces are built on orbitals from 1s to 3p, ...
    """


class FitError(WorkbenchError):
    """The input is sound, but no minimum was found. Its message says why.

    Examples
    --------
    >>> try:
    ...     result = workbench.fit("stehn-1937")
    ... except workbench.FitError as error:
    ...     print(f"Try other starting values: {error}")
    """


class Problems:
    """Gathers faults, so that a user sees all of them at once."""

    def __init__(self) -> None:
        self.found: dict[str, type[InputError]] = {}
        self.readings: list[Any] = []  # how each of the user's tables was read, which `check` shows beside the faults
        self.curves: list[Any] = []  # and each of the user's computed states

    def add(self, kind: type[InputError], place: str, message: str) -> None:
        """Note a fault of this `kind`, with its `place` and its `message`."""
        self.found.setdefault(f"{place}: {message}" if place else message, kind)

    @contextmanager
    def at(self, place: str = "", kind: type[InputError] | None = None) -> Iterator[None]:
        """Note a fault raised inside the block as lying at `place`, and carry on after the block."""
        try:
            yield
        except InputError as error:
            for message in error.problems:
                self.add(kind or type(error), place, message)

    def raise_any(self) -> None:
        """Raise all the faults as one error, of the kind of the first."""
        if self.found:
            raise next(iter(self.found.values()))(*self.found)


def nearest(name: str, valid: Iterable[str]) -> str:
    """The remedy for a wrong name: the nearest valid ones if any is near, or else the choice."""
    by_lower, wrong = {choice.lower(): choice for choice in valid}, name[:80].lower()
    close = get_close_matches(wrong, by_lower, n=4, cutoff=NEAR)
    likeness = {choice: SequenceMatcher(None, choice, wrong).ratio() for choice in close}
    if best := [by_lower[choice] for choice in close if likeness[choice] == likeness[close[0]]]:
        return f"Did you mean {listed(sorted(best), 'or')}?"
    return f"Choose from {listed(list(by_lower.values()), 'or', most=20)}."


def listed(names: Iterable[str], last: str = "and", most: int = 8) -> str:
    """'a, b and c'."""
    unique = list(dict.fromkeys(names))
    if len(unique) > most:
        unique = [*unique[: most - 1], f"{len(unique) - most + 1} more"]
    return f"{', '.join(unique[:-1])} {last} {unique[-1]}" if len(unique) > 1 else "".join(unique)


def quoted(text: object) -> str:
    """A user's text, cut short and with control characters escaped."""
    text = str(text)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def counted(number: int, noun: str) -> str:
    """A `number` with its `noun`: 1 row, 2 rows."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
