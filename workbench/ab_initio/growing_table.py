"""A table as it grows: what is left to compute for it, and what goes into it as each piece comes back."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from workbench.ab_initio import pieces, table
from workbench.ab_initio.methods import Method, Species, name_of
from workbench.ab_initio.molecules import Parts
from workbench.ab_initio.pieces import Key, Outcome, Piece
from workbench.core.molecule import Atom, Molecule
from workbench.core.moments import MOMENTS_SUFFIX


class GrowingTable:
    """The table at `path`, with the pieces and any moments that are kept beside it."""

    def __init__(self, path: Path, method: Method, wanted: list[Molecule | Atom]) -> None:
        self.path, self.method = path, method
        self.lines = table.read(path, method, table.baseline(method))
        self._moments_path = path.with_suffix(MOMENTS_SUFFIX)
        self._moments = table.read(self._moments_path, method, table.MOMENTS) if method.gives_moments else []
        self.at_first = {line["molecule"] for line in self.lines}
        self.failures: dict[str, str] = {}  # by species
        self._failed: set[Key] = set()
        self._waiting = [species for species in wanted if str(species) not in self.at_first]
        self._done = pieces.read(pieces.file_beside(path))
        self._add_finished()
        self._write()  # a place that cannot be written should fail now, not after an hour

    def _pieces(self, species: Molecule | Atom) -> list[Piece]:
        return [piece for each in self.method.needs(species) for piece in self.method.pieces(each)]

    def to_do(self) -> list[Piece]:
        """The pieces that are not done, each once, in the order of the species."""
        by_key = {piece.key: piece for species in self._waiting for piece in self._pieces(species)}
        return [piece for key, piece in by_key.items() if key not in self._done and key not in self._failed]

    def ready(self) -> list[Piece]:
        """Those of the pieces to do that wait for no other, each with the parts that it builds on."""
        found = []
        for piece in self.to_do():
            if not piece.after:
                found.append(piece)
            elif earlier := self._done.get((piece.species, piece.after)):
                found.append(replace(piece, work=partial(piece.work, earlier.parts)))
        return found

    def _parts_of(self, species: Species) -> list[Parts]:
        return [parts for piece in self.method.pieces(species) for parts in self._done[piece.key].parts]

    def _add_finished(self) -> bool:
        """Add the lines of each species that has all its pieces, and say whether there was any."""
        before = len(self._waiting)
        for species in list(self._waiting):
            if all(piece.key in self._done for piece in self._pieces(species)):
                self._waiting.remove(species)
                present = {line["molecule"] for line in self.lines}
                for each in self.method.needs(species):
                    if name_of(each) not in present:
                        self.lines += map(table.line_of, self.method.lines(each, self._parts_of))
                if isinstance(species, Molecule):
                    others = [line for line in self._moments if line["molecule"] != str(species)]
                    self._moments = others + self.method.moments(species, self._parts_of)
        return len(self._waiting) < before

    def _write(self) -> None:
        if self.method.gives_moments:  # first, as it is the other table that says what is done
            table.write(self._moments_path, self.method, table.MOMENTS, self._moments)
        table.write(self.path, self.method, table.baseline(self.method), self.lines)

    def take(self, outcome: Outcome) -> None:
        """Keep a piece that has come back, and add to the table whatever it completes."""
        if outcome.failure:
            self.failures[outcome.key[0]] = outcome.failure
            self._failed.add(outcome.key)
            return
        pieces.append(pieces.file_beside(self.path), outcome)
        self._done[outcome.key] = outcome
        if self._add_finished():
            self._write()
